/* What the programs that run the system share. They also use the base commands' helpers. */
#ifndef SYSTEM_H
#define SYSTEM_H

#include "utils.h"

#include <pwd.h>
#include <signal.h>
#include <sys/wait.h>
#include <syslog.h>
#include <termios.h>
#include <utmpx.h>

#define DEVICES "/dev/"
#define CONSOLE "/dev/console"
#define LOGIN "/usr/bin/login"
#define DEFAULT_SHELL "/usr/bin/sh"
#define INITTAB "/etc/inittab"

/* Init reads requests from this FIFO, a byte each: a run level, a, b, c, q or one of these. */
#define INIT_FIFO "/dev/initctl"
enum { REQUEST_REBOOT = 'R', REQUEST_POWER_FAILED = 'P' };

/* Sets, and prints with "%.*s", a member of a record that has no NUL when it is full. */
#define SET_TEXT(member, text) set_text(member, sizeof(member), text)
#define TEXT(member) (int)sizeof(member), (member)

/* Each program's own beginning, which main.c calls. */
int run(char **argv);

/* process.c */
enum { SECOND = 1000 };
long long milliseconds(void);
void catch_signal(int sig, void (*handler)(int));
void reset_signals(void);
void use_as_streams(int fd);
void close_on_exec(int fd);
void set_blocking(int fd, bool blocking);
void require_superuser(void);
bool become_user(const struct passwd *user);
bool tell_init(char request);

/* daemon.c */
pid_t running_daemon(const char *pid_file);
void start_daemon(const char *pid_file);
void daemon_is_ready(void);
pid_t signal_daemon(const char *pid_file, int sig);
int stop_daemon(const char *pid_file);
int signal_pipe(const int *signals, size_t count);

/* config.c: a file of lines, each of which a final backslash continues. */
typedef struct {
    const char *path;
    void (*say)(const char *message); /* of mistakes; NULL keeps quiet */
    FILE *file;
    int line, lines_read; /* `line` is where the latest entry began */
    int mistakes;
    Text text;
} Config;

bool open_config(Config *config);
char *next_entry(Config *config, size_t longest);
bool is_remark(const char *entry);
bool mistake(Config *config, const char *format, ...) __attribute__((format(printf, 2, 3)));
void close_config(Config *config);
void say_on_stderr(const char *message);
char *next_word(char **rest);
bool show_file(const char *path);

/* records.c */
void set_text(char *member, size_t size, const char *text);
bool find_own_record(struct utmpx *record);
void name_line(struct utmpx *record, const char *line);
void put_record(struct utmpx *record);
void append_record(const char *path, const struct utmpx *record);
void record_exit(pid_t pid, int status);
void write_to_users(const char *user, const char *message);
const char *own_line(void);

/* terminal.c */
void make_sane(struct termios *modes);
long baud_rate(speed_t speed);
char *type_of_line(const char *line);

/* password.c */
typedef struct {
    bool applies;
    int most, least; /* weeks between changes */
    long changed;    /* the week of the last, counted from 1970 */
} Age;

Age parse_age(const char *text);
char *format_age(Age age);
char *salt_from(long bits);
long this_week(void);
bool has_expired(Age age);
bool ask_password(const char *prompt, const char *hash);
const char *shell_of(const struct passwd *user);
struct passwd *keep_user(const struct passwd *user);

#endif
