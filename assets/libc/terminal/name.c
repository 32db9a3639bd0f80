/* The names of terminals, and the slave side of a pseudo-terminal. */
#include "internal/libc.h"

#include <dirent.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

static int find_device(const char *folder, dev_t device, char path[TTY_NAME_MAX])
{
    DIR *directory = opendir(folder);
    int found = 0;

    for (struct dirent *entry; directory && !found && (entry = readdir(directory));) {
        struct stat status;
        found = snprintf(path, TTY_NAME_MAX, "%s/%s", folder, entry->d_name) < TTY_NAME_MAX &&
                lstat(path, &status) == 0 && S_ISCHR(status.st_mode) && status.st_rdev == device;
    }
    if (directory)
        closedir(directory);
    return found;
}

int ttyname_r(int fd, char *name, size_t size)
{
    static const char *const folders[] = {"/dev/pts", "/dev", "/dev/pty", "/dev/ptym"};
    char path[TTY_NAME_MAX];
    struct stat status;

    if (!isatty(fd) || fstat(fd, &status) < 0)
        return errno == EBADF ? EBADF : ENOTTY;
    for (size_t i = 0; i < COUNT(folders); i++) {
        if (find_device(folders[i], status.st_rdev, path))
            return strlcpy(name, path, size) < size ? 0 : ERANGE;
    }
    return ENODEV;
}
ALIAS(ttyname_r, __ttyname_r_posix);

int LIBC1(ttyname_r)(int fd, char *name, int size)
{
    int error = ttyname_r(fd, name, size);
    return error ? fail(error) : 0;
}

char *ttyname(int fd)
{
    static char name[TTY_NAME_MAX];
    int error = ttyname_r(fd, name, sizeof name);
    return error ? fail_null(error) : name;
}

char *ctermid(char *name)
{
    static char own[L_ctermid];
    return strcpy(name ? name : own, "/dev/tty");
}

int posix_openpt(int flags)
{
    return open("/dev/ptmx", flags);
}

int ptsname_r(int master, char *name, int size)
{
    int device = ioctl(master, ISPTM, 0);
    if (device == -1)
        return -1;
    return snprintf(name, size, "/dev/pts/%d", minor(device)) < size ? 0 : fail(ERANGE);
}

char *ptsname(int master)
{
    static char name[TTY_NAME_MAX];
    return ptsname_r(master, name, sizeof name) < 0 ? NULL : name;
}

/* The kernel gives the slave to whoever opens the master; this only checks that it has. */
int grantpt(int master)
{
    char name[TTY_NAME_MAX];
    if (ptsname_r(master, name, sizeof name) < 0)
        return errno == EBADF ? -1 : fail(EINVAL);
    return access(name, R_OK | W_OK);
}

int unlockpt(int master)
{
    return ioctl(master, UNLKPT, 0) < 0 ? (errno == EBADF ? -1 : fail(EINVAL)) : 0;
}
