/* The resolver's settings, and the names that its search list makes; see resolver(4). */
#include "resolver.h"

#include <arpa/inet.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <time.h>
#include <unistd.h>

#define BLANKS " \t\r\n"

enum { DEFAULT_ROUNDS = 4, MOST_DOTS = 15 };

/* A program from HP-UX 8 or 9 has its own _res, which ends before ndots. */
static struct __res_state whole_state;
extern struct __res_state _res __attribute__((alias("whole_state")));

/* The domains lie in defdname, which therefore reads as the first of them. */
static void set_search_list(const char *text, int most)
{
    char *rest = _res.defdname;

    strlcpy(rest, text + strspn(text, BLANKS), sizeof _res.defdname);
    for (int i = 0; i <= MAXDNSRCH; i++)
        _res.dnsrch[i] = i < most ? strtok_r(NULL, BLANKS, &rest) : NULL;
}

static void set_options(const char *text)
{
    const char *dots = strstr(text, "ndots:");

    if (dots)
        whole_state.ndots = MIN(strtoul(dots + strlen("ndots:"), NULL, 10), MOST_DOTS);
}

static void add_server(const char *text)
{
    struct sockaddr_in server = {.sin_family = AF_INET, .sin_port = htons(NAMESERVER_PORT)};

    if (text && _res.nscount < MAXNS && inet_aton(text, &server.sin_addr))
        _res.nsaddr_list[_res.nscount++] = server;
}

static void read_file(void)
{
    FILE *file = fopen(_PATH_RESCONF, "re");
    char line[1024];

    if (!file)
        return;
    while (fgets(line, sizeof line, file)) {
        line[strcspn(line, "#;")] = '\0';
        size_t length = strcspn(line, BLANKS);
        char *rest = line + length + (line[length] != '\0');

        line[length] = '\0';
        if (strcmp(line, "nameserver") == 0)
            add_server(strtok_r(NULL, BLANKS, &rest));
        else if (strcmp(line, "domain") == 0)
            set_search_list(rest, 1);
        else if (strcmp(line, "search") == 0)
            set_search_list(rest, MAXDNSRCH);
        else if (strcmp(line, "options") == 0)
            set_options(rest);
    }
    fclose(file);
}

/* A program may have chosen its timeout, rounds and options beforehand. */
int res_init(void)
{
    char host[MAXHOSTNAMELEN + 1] = "";
    const char *domains = getenv("LOCALDOMAIN"), *options = getenv("RES_OPTIONS");

    _res.retrans = _res.retrans ? _res.retrans : RES_TIMEOUT;
    _res.retry = _res.retry ? _res.retry : DEFAULT_ROUNDS;
    _res.id = getpid() ^ time(NULL);
    _res.nscount = 0;
    whole_state.ndots = 1;
    gethostname(host, sizeof host - 1);
    set_search_list(strchr(host, '.') ? strchr(host, '.') + 1 : "", 1);
    read_file();
    if (domains)
        set_search_list(domains, MAXDNSRCH);
    if (options)
        set_options(options);
    if (!_res.nscount)
        add_server("127.0.0.1");
    _res.options |= _res.options & RES_INIT ? 0 : RES_DEFAULT | RES_INIT;
    return 0;
}

struct __res_state *__resolver(void)
{
    static struct lock lock;

    lock_acquire(&lock);
    if (!(_res.options & RES_INIT))
        res_init();
    lock_release(&lock);
    return &_res;
}

/* A name with enough dots is tried as it is first, and any other last. A final dot makes it whole.
 */
int __search_name(const char *name, int turn, char full[MAXDNAME])
{
    const struct __res_state *settings = __resolver();
    size_t length = strlen(name);
    int dots = 0, domains = 0;

    for (const char *c = name; *c; c++)
        dots += *c == '.';
    int most =
        settings->options & RES_DNSRCH ? MAXDNSRCH : !dots && settings->options & RES_DEFNAMES;
    while (length && name[length - 1] != '.' && domains < most && settings->dnsrch[domains])
        domains++;
    if (turn > domains)
        return 0;
    int domain = turn - (dots >= whole_state.ndots), bare = domain < 0 || domain == domains;
    /* One that is too long becomes a name that no host has. */
    if (snprintf(full, MAXDNAME, bare ? "%s" : "%s.%s", name,
                 bare ? "" : settings->dnsrch[domain]) >= MAXDNAME)
        strcpy(full, "..");
    return 1;
}
