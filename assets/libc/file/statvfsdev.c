/* The status of the file system on a device, which must be mounted; see statvfsdev(3C). */
#include "internal/libc.h"

#include <mntent.h>
#include <sys/stat.h>
#include <sys/statvfs.h>

/* Gives `query` the directory on which the device is mounted. */
static int ask_mounted(const struct stat *device, int (*query)(), void *status)
{
    char line[2048];
    struct mntent entry;
    struct stat source;
    FILE *table = setmntent(MNT_MNTTAB, "r");
    int found = 0;

    while (table && !found && getmntent_r(table, &entry, line, sizeof line) == 0) {
        found = stat(entry.mnt_fsname, &source) == 0 && !S_ISDIR(source.st_mode) &&
                (S_ISBLK(source.st_mode) && S_ISBLK(device->st_mode)
                     ? source.st_rdev == device->st_rdev
                     : source.st_dev == device->st_dev && source.st_ino == device->st_ino);
    }
    if (table)
        endmntent(table);
    return found ? query(entry.mnt_dir, status) : fail(EINVAL);
}

#define BY_DEVICE(name, parameter, examine, type)                                                  \
    int name(parameter device, struct type *status)                                                \
    {                                                                                              \
        struct stat node;                                                                          \
        return examine(device, &node) < 0 ? -1 : ask_mounted(&node, type, status);                 \
    }

BY_DEVICE(statvfsdev, const char *, stat, statvfs)
BY_DEVICE(fstatvfsdev, int, fstat, statvfs)
BY_DEVICE(statvfsdev64, const char *, stat, statvfs64)
BY_DEVICE(fstatvfsdev64, int, fstat, statvfs64)
ALIAS(__statvfsdev64, statvfsdev64);
ALIAS(__fstatvfsdev64, fstatvfsdev64);
