/* What sources from BSD expect and HP-UX lacks. It ends with err, after printing each kind of
 * message. */
#include <endian.h>
#include <err.h>
#include <features.h>
#include <paths.h>
#include <sys/cdefs.h>
#include <sys/file.h>
#include <sys/wait.h>
#include <termios.h>

#include "check.h"

__BEGIN_DECLS
static int lock_in_child __P((int));
__END_DECLS

extern char *__progname;

/* Returns the error that another process gets. */
static int lock_in_child(int operation)
{
    int status;
    if (fork() == 0)
        _exit(flock(open(_PATH_TMP "locked", O_RDWR), operation | LOCK_NB) == 0 ? 0 : errno);
    wait(&status);
    return WEXITSTATUS(status);
}

int main(void)
{
    int file = open(_PATH_TMP "locked", O_RDWR | O_CREAT, 0666);
    CHECK_EQ(flock(file, LOCK_SH), 0);
    CHECK_EQ(lock_in_child(LOCK_SH), 0);
    CHECK_EQ(lock_in_child(LOCK_EX), EWOULDBLOCK);
    CHECK_EQ(flock(file, LOCK_EX), 0);
    CHECK_EQ(lock_in_child(LOCK_SH), EWOULDBLOCK);
    CHECK_EQ(flock(file, LOCK_UN), 0);
    CHECK_EQ(lock_in_child(LOCK_EX), 0);
    CHECK_EQ(lock_in_child(LOCK_SH | LOCK_EX), EINVAL);

    unsigned int big = htobe32(0x01020304), little = htole32(0x01020304);
    CHECK(memcmp(&big, "\1\2\3\4", 4) == 0 && memcmp(&little, "\4\3\2\1", 4) == 0);
    CHECK_EQ(XTABS, TAB3);
    CHECK_EQ(access(_PATH_BSHELL, X_OK), 0);
    CHECK_STR(__progname, "a.out");

    errno = ENOENT;
    warn("file %d", 1);
    warnx("no %s", "reason");
    err(3, NULL);
}
