/* The user database; see passwd(4). */
#ifndef _PWD_H
#define _PWD_H

#include <stdio.h>
#include <sys/types.h>

struct passwd {
    char *pw_name;
    char *pw_passwd;
    uid_t pw_uid;
    gid_t pw_gid;
    char *pw_age; /* what follows a comma in the password field */
    char *pw_comment;
    char *pw_gecos;
    char *pw_dir;
    char *pw_shell;
    aid_t pw_audid;
    int pw_audflg;
};

/* A line of /.secure/etc/passwd, where older trusted systems keep passwords. */
struct s_passwd {
    char *pw_name;
    char *pw_passwd;
    char *pw_age;
    aid_t pw_audid;
    int pw_audflg;
};

struct s_passwd *getspwnam(const char *);
struct s_passwd *getspwuid(uid_t);
struct s_passwd *getspwaid(aid_t);
struct s_passwd *getspwent(void);
struct s_passwd *fgetspwent(FILE *);
void setspwent(void);
void endspwent(void);

struct passwd *getpwnam(const char *);
struct passwd *getpwuid(uid_t);
int getpwnam_r(const char *, struct passwd *, char *, size_t, struct passwd **)
    __POSIX_FORM(getpwnam_r);
int getpwuid_r(uid_t, struct passwd *, char *, size_t, struct passwd **) __POSIX_FORM(getpwuid_r);
struct passwd *getpwent(void);
struct passwd *fgetpwent(FILE *);
void setpwent(void);
void endpwent(void);
int putpwent(const struct passwd *, FILE *);
int getpw(uid_t, char *);

#endif
