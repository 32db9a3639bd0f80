/* syslogd and logger: file the messages of syslog(3C) as /etc/syslog.conf says, and send one. */
#include "system.h"

#include <poll.h>

#define PID_FILE "/var/run/syslog.pid"
#define LOG_FIFO "/dev/log"

enum { FACILITIES = 24, FACILITY_SHIFT = 3, NONE = -1 };

static const char *const facilities[FACILITIES] = {
    [LOG_KERN >> 3] = "kern",     [LOG_USER >> 3] = "user",     [LOG_MAIL >> 3] = "mail",
    [LOG_DAEMON >> 3] = "daemon", [LOG_AUTH >> 3] = "auth",     [LOG_SYSLOG >> 3] = "syslog",
    [LOG_LPR >> 3] = "lpr",       [LOG_NEWS >> 3] = "news",     [LOG_UUCP >> 3] = "uucp",
    [LOG_CRON >> 3] = "cron",     [LOG_LOCAL0 >> 3] = "local0", [LOG_LOCAL1 >> 3] = "local1",
    [LOG_LOCAL2 >> 3] = "local2", [LOG_LOCAL3 >> 3] = "local3", [LOG_LOCAL4 >> 3] = "local4",
    [LOG_LOCAL5 >> 3] = "local5", [LOG_LOCAL6 >> 3] = "local6", [LOG_LOCAL7 >> 3] = "local7"};
static const char *const levels[] = {"emerg",   "alert",  "crit", "err",
                                     "warning", "notice", "info", "debug"};

static struct Rule {
    signed char mildest[FACILITIES]; /* the last level that it takes of each, or NONE */
    char *action;
} * rules;
static size_t rule_count;

static int index_of(const char *name, const char *const *names, int count)
{
    while (--count >= 0 && !(names[count] && strcasecmp(name, names[count]) == 0))
        continue;
    return count;
}

/* Applies one `facility,facility.level`. */
static bool parse_selector(Config *config, char *selector, struct Rule *rule)
{
    char *names = strsep(&selector, ".");

    if (!selector)
        return mistake(config, "write facility.level, and not \"%s\"", names);
    int level = strcmp(selector, "*") == 0 ? LOG_DEBUG : index_of(selector, levels, COUNT(levels));
    if (level < 0 && strcmp(selector, "none") != 0)
        return mistake(config, "\"%s\" is not a level", selector);
    for (const char *name; (name = strsep(&names, ","));) {
        int facility = index_of(name, facilities, FACILITIES);
        if (strcmp(name, "*") == 0)
            memset(rule->mildest, level, sizeof rule->mildest);
        else if (facility >= 0)
            rule->mildest[facility] = level;
        else
            return mistake(config, "\"%s\" is not a facility", name);
    }
    return true;
}

static void read_rules(void (*say)(const char *))
{
    Config config = {.path = "/etc/syslog.conf", .say = say};

    if (!open_config(&config))
        return;
    while (rule_count)
        free(rules[--rule_count].action);
    for (char *rest; (rest = next_entry(&config, LINE_MAX));) {
        if (is_remark(rest))
            continue;
        char *selectors = next_word(&rest), *action = next_word(&rest);
        bool valid =
            action ? *action != '@' || mistake(&config, "messages cannot be sent to another host")
                   : mistake(&config, "there is no file or user to send to");
        struct Rule rule;
        memset(rule.mildest, NONE, sizeof rule.mildest);
        for (char *selector; valid && (selector = strsep(&selectors, ";"));)
            valid = parse_selector(&config, selector, &rule);
        if (valid) {
            rule.action = copy_string(action);
            rules = resize(rules, rule_count + 1, sizeof *rules);
            rules[rule_count++] = rule;
        }
    }
    close_config(&config);
}

static void say_in_log(const char *message)
{
    syslog(LOG_SYSLOG | LOG_ALERT, "%s", message);
}

static void deliver(const char *action, const char *text)
{
    if (*action == '/') {
        int fd = open(action, O_WRONLY | O_APPEND | O_CREAT | O_NOCTTY | O_NONBLOCK, 0644);
        write(fd, text, strlen(text));
        close(fd);
        return;
    }
    char *users = copy_string(action), *rest = users;
    for (const char *user; (user = strsep(&rest, ","));)
        write_to_users(strcmp(user, "*") == 0 ? NULL : user, text);
    free(users);
}

/* A message is `<priority>Mmm dd hh:mm:ss text`. It is filed under the time of its arrival. */
static void file_message(char *message)
{
    enum { STAMP_LENGTH = 16 };
    unsigned long priority = LOG_USER | LOG_NOTICE;
    char host[MAXHOSTNAMELEN + 1] = "", *end;

    if (*message == '<') {
        unsigned long given = strtoul(message + 1, &end, 10);
        if (*end == '>' && given >> FACILITY_SHIFT < FACILITIES) {
            priority = given;
            message = end + 1;
        }
    }
    if (strlen(message) > STAMP_LENGTH && message[9] == ':' && message[12] == ':')
        message += STAMP_LENGTH;
    for (char *c = message; *c; c++)
        if (iscntrl((unsigned char)*c))
            *c = ' ';
    gethostname(host, sizeof host - 1);
    char *text =
        format_string("%s %s %s\n", format_time("%b %e %H:%M:%S", time(NULL)), host, message);
    for (size_t i = 0; i < rule_count && *message; i++)
        if ((int)(priority & LOG_PRIMASK) <= rules[i].mildest[priority >> FACILITY_SHIFT])
            deliver(rules[i].action, text);
    free(text);
}

static void read_messages(int fifo)
{
    static char message[LINE_MAX];
    static size_t length;
    char buffer[BUFSIZ];

    for (ssize_t i = 0, count = read(fifo, buffer, sizeof buffer); i < count; i++) {
        if (buffer[i] == '\n' || buffer[i] == '\0') {
            message[length] = '\0';
            file_message(message);
            length = 0;
        } else if (length < sizeof message - 1) {
            message[length++] = buffer[i];
        }
    }
}

static int logger(char **argv)
{
    char **words =
        parse_options(argv, "ip:t:", 0, "[-i] [-p facility.level] [-t tag] [message ...]");
    char *level = copy_string(option('p') ? option('p') : "notice");
    const char *facility = strchr(level, '.') ? strsep(&level, ".") : "user";
    int facility_index = index_of(facility, facilities, FACILITIES),
        level_index = index_of(level, levels, COUNT(levels));
    Text text = {0};

    if (facility_index < 0 || level_index < 0)
        die("%s is not a priority", option('p'));
    openlog(option('t') ? option('t') : user_name(getuid()), option('i') ? LOG_PID : 0,
            facility_index << FACILITY_SHIFT);
    for (char **word = words; *word; word++) {
        text_append(&text, " ", word > words);
        text_append(&text, *word, strlen(*word));
    }
    if (*words)
        syslog(level_index, "%s", text.data);
    while (!*words && read_line(stdin, &text))
        syslog(level_index, "%s", text.data);
    return 0;
}

int run(char **argv)
{
    static const int heeded[] = {SIGHUP, SIGTERM};

    if (named("logger"))
        return logger(argv);
    if (*parse_options(argv, "Dk", 0, "[-Dk]"))
        usage();
    require_superuser();
    if (option('k'))
        return stop_daemon(PID_FILE);
    start_daemon(PID_FILE);
    openlog("syslogd", 0, LOG_SYSLOG);
    unlink(LOG_FIFO);
    int fifo = mkfifo(LOG_FIFO, 0) < 0 ? -1 : open(LOG_FIFO, O_RDWR | O_NONBLOCK);
    if (fifo < 0 || fchmod(fifo, 0622) < 0)
        die_of(LOG_FIFO);
    int signals = signal_pipe(heeded, COUNT(heeded));
    read_rules(say_on_stderr);
    daemon_is_ready();
    for (char sig = 0; sig != SIGTERM;) {
        struct pollfd waits[] = {{fifo, POLLIN, 0}, {signals, POLLIN, 0}};
        poll(waits, COUNT(waits), -1);
        read_messages(fifo);
        if (read(signals, &sig, 1) == 1 && sig == SIGHUP)
            read_rules(say_in_log);
    }
    return 0;
}
