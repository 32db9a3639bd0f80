/* What programs ask of libsec on a system that is not in trusted mode. */
#include <prot.h>
#include <string.h>
#include <unistd.h>

enum { SALT = 2, SEGMENT = 8, SEGMENT_HASH = 11, MAX_SEGMENTS = 10 };

/* A trusted system is one that has the protected password database; see iscomsec(2). */
int iscomsec(void)
{
    return access("/tcb/files/auth/system/default", F_OK) == 0;
}

/* Hashes a long password eight characters at a time, each salted by the hash before it. */
char *bigcrypt(const char *password, const char *salt)
{
    static char hash[SALT + MAX_SEGMENTS * SEGMENT_HASH + 1];
    size_t length = strnlen(password, MAX_SEGMENTS * SEGMENT);
    char *end = stpcpy(hash, crypt(password, salt));

    for (size_t done = SEGMENT; done < length; done += SEGMENT)
        end = stpcpy(end, crypt(password + done, end - SEGMENT_HASH) + SALT);
    return hash;
}

/* The database has no entries, so a search fails as reading its first entry does. */
struct pr_passwd *getprpwnam(const char *name)
{
    (void)name;
    return getprpwent();
}

struct pr_passwd *getprpwuid(uid_t id)
{
    (void)id;
    return getprpwent();
}
