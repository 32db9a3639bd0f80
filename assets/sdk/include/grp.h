/* The group database; see group(4). */
#ifndef _GRP_H
#define _GRP_H

#include <stdio.h>
#include <sys/types.h>

struct group {
    char *gr_name;
    char *gr_passwd;
    gid_t gr_gid;
    char **gr_mem;
};

struct group *getgrnam(const char *);
struct group *getgrgid(gid_t);
int getgrnam_r(const char *, struct group *, char *, size_t, struct group **)
    __POSIX_FORM(getgrnam_r);
int getgrgid_r(gid_t, struct group *, char *, size_t, struct group **) __POSIX_FORM(getgrgid_r);
struct group *getgrent(void);
struct group *fgetgrent(FILE *);
void setgrent(void);
void endgrent(void);
int initgroups(const char *, gid_t);
int setgroups(int, const gid_t *);

#endif
