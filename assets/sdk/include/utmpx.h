/* Who is logged in, with longer names; see utmpx(4). */
#ifndef _UTMPX_H
#define _UTMPX_H

#include <sys/_login_record.h>
#include <sys/time.h>

#define UTMPX_FILE "/etc/utmpx"

struct utmpx {
    char ut_user[24];
    char ut_id[4];
    char ut_line[12];
    pid_t ut_pid;
    short ut_type;
    struct exit_status ut_exit;
    unsigned short ut_reserved1;
    struct timeval ut_tv;
    char ut_host[64];
    unsigned long ut_addr;
    char ut_reserved2[12];
};

struct utmpx *getutxent(void);
struct utmpx *getutxid(const struct utmpx *);
struct utmpx *getutxline(const struct utmpx *);
struct utmpx *pututxline(const struct utmpx *);
void setutxent(void);
void endutxent(void);

struct utmp;
void getutmp(const struct utmpx *, struct utmp *);
void getutmpx(const struct utmp *, struct utmpx *);

#endif
