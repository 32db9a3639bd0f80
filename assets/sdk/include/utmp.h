/* Who is logged in; see utmp(4). */
#ifndef _UTMP_H
#define _UTMP_H

#include <sys/_login_record.h>
#include <sys/types.h>

#define UTMP_FILE "/etc/utmp"
#define WTMP_FILE "/var/adm/wtmp"
#define BTMP_FILE "/var/adm/btmp"
#define ut_name ut_user

/* What ut_line holds in a record that is not of a process. */
#define RUNLVL_MSG "run-level %c"
#define BOOT_MSG "system boot"
#define OTIME_MSG "old time"
#define NTIME_MSG "new time"

struct utmp {
    char ut_user[8];
    char ut_id[4];
    char ut_line[12];
    pid_t ut_pid;
    short ut_type;
    struct exit_status ut_exit;
    unsigned short ut_reserved1;
    time_t ut_time;
    char ut_host[16];
    unsigned long ut_addr;
};

struct utmp *getutent(void);
struct utmp *getutid(const struct utmp *);
struct utmp *getutline(const struct utmp *);
struct utmp *pututline(const struct utmp *);
void setutent(void);
void endutent(void);
int utmpname(const char *);

#endif
