/* What the parts of init share. */
#ifndef INIT_H
#define INIT_H

#include "system.h"

enum { SINGLE_USER = 'S' };

typedef enum {
    BOOT,
    BOOTWAIT,
    INITDEFAULT,
    OFF,
    ONCE,
    ONDEMAND,
    POWERFAIL,
    POWERWAIT,
    RESPAWN,
    SYSINIT,
    WAIT,
} Action;

/* A line of inittab, and its process. Times are of milliseconds(), and 0 where there is none. */
typedef struct Entry {
    struct Entry *next;
    char id[5];
    char *levels, *command;
    Action action;
    bool deleted; /* the line has gone, and the entry stays until its process has too */

    pid_t pid;
    bool demanded; /* started by a request for a, b or c */
    bool ran;      /* in this run level */
    long long kill_at, resume_at;
    long long counting_since;
    int starts;
} Entry;

/* table.c */
extern Entry *entries;
void read_table(void);
bool runs_in(const Entry *entry, char level);
char default_level(void);

/* children.c */
void say(const char *format, ...) PRINTF_LIKE;
void start(Entry *entry);
void respawn(Entry *entry);
void stop(Entry *entry);
bool start_single_user_shell(Entry *entry);
int tend_children(Entry *shell);
void end_all_processes(void);

/* requests.c */
void listen_for_requests(void);
void await_event(int timeout, int other_fd);
bool take_request(char request);
char take_level_request(void);
char level_requested(void);

#endif
