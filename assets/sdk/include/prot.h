/* What libsec offers on a system that is not in trusted mode. */
#ifndef _PROT_H
#define _PROT_H

#include <crypt.h>
#include <shadow.h>
#include <sys/types.h>

struct pr_passwd;

struct pr_passwd *getprpwnam(const char *);
struct pr_passwd *getprpwuid(uid_t);
struct pr_passwd *getprpwent(void);
void setprpwent(void);
void endprpwent(void);
int iscomsec(void);
char *bigcrypt(const char *, const char *);

#endif
