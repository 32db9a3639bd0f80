/* Reading directories. */
#include "internal/syscall.h"

#include <dirent.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

struct directory {
    DIR visible;
    long position;    /* the kernel's cookie for the next entry */
    int next, filled; /* offsets in `records` */
    char records[4096] __attribute__((aligned(8)));
    /* Programs copy a whole struct dirent from the last record, however short its name. */
    char overhang[sizeof(struct dirent)];
};

/* The tail of the kernel's record is a struct dirent, so entries need no copying. */
#define ENTRY_OFFSET offsetof(struct __dirent, __d_ino)
_Static_assert(sizeof(struct __dirent) - ENTRY_OFFSET == offsetof(struct dirent, d_name),
               "the name follows the kernel's header");

DIR *opendir(const char *path)
{
    struct stat64 status;

    /* Looked at first, since opening a FIFO or a device could block or have effects. */
    if (stat64(path, &status) < 0)
        return NULL;
    if (!S_ISDIR(status.st_mode))
        return fail_null(ENOTDIR);
    int fd = open(path, O_RDONLY);
    if (fd < 0)
        return NULL;
    struct directory *directory = malloc(sizeof *directory);
    if (!directory) {
        close(fd);
        return NULL;
    }
    fcntl(fd, F_SETFD, FD_CLOEXEC);
    directory->visible.dd_fd = fd;
    directory->position = directory->next = directory->filled = 0;
    return &directory->visible;
}

int closedir(DIR *handle)
{
    if (!handle)
        return fail(EBADF);
    int fd = handle->dd_fd;
    free(handle);
    return close(fd);
}

struct dirent *readdir(DIR *handle)
{
    struct directory *directory = (struct directory *)handle;

    if (!handle)
        return fail_null(EBADF);
    if (directory->next >= directory->filled) {
        directory->next = 0;
        directory->filled =
            __sys_getdents(handle->dd_fd, directory->records, sizeof directory->records);
        if (directory->filled <= 0)
            return NULL;
    }
    struct __dirent *record = (struct __dirent *)(directory->records + directory->next);
    directory->next += record->__d_reclen;
    directory->position = record->__d_off;
    record->__d_reclen -= ENTRY_OFFSET;
    return (struct dirent *)((char *)record + ENTRY_OFFSET);
}

static size_t entry_size(const struct dirent *entry)
{
    return offsetof(struct dirent, d_name) + entry->d_namlen + 1;
}

int readdir_r(DIR *handle, struct dirent *space, struct dirent **result)
{
    int saved = errno;
    errno = 0;
    struct dirent *entry = readdir(handle);
    int error = errno;
    errno = saved;
    *result = entry ? memcpy(space, entry, entry_size(entry)) : NULL;
    return error;
}
ALIAS(readdir_r, __readdir_r_posix);

int LIBC1(readdir_r)(DIR *handle, struct dirent *space)
{
    struct dirent *entry = readdir(handle);
    if (entry)
        memcpy(space, entry, entry_size(entry));
    return entry ? 0 : -1;
}

long telldir(DIR *handle)
{
    return ((struct directory *)handle)->position;
}

void seekdir(DIR *handle, long position)
{
    struct directory *directory = (struct directory *)handle;
    lseek(handle->dd_fd, position, SEEK_SET);
    directory->position = position;
    directory->next = directory->filled = 0;
}

void rewinddir(DIR *handle)
{
    seekdir(handle, 0);
}

int dirfd(DIR *handle)
{
    return handle->dd_fd;
}

int alphasort(const struct dirent **first, const struct dirent **second)
{
    return strcoll((*first)->d_name, (*second)->d_name);
}

int scandir(const char *path, struct dirent ***result, int (*wanted)(const struct dirent *),
            int (*compare)(const struct dirent **, const struct dirent **))
{
    struct dirent **list = NULL, *entry, space;
    size_t count = 0, capacity = 0;
    int error;

    DIR *handle = opendir(path);
    if (!handle)
        return -1;
    while ((error = readdir_r(handle, &space, &entry)) == 0 && entry) {
        if (wanted && !wanted(entry))
            continue;
        error = ENOMEM;
        if (count == capacity) {
            struct dirent **longer = reallocarray(list, capacity = 2 * capacity + 16, sizeof *list);
            if (!longer)
                break;
            list = longer;
        }
        if (!(list[count] = malloc(entry->d_reclen)))
            break;
        memcpy(list[count++], entry, entry_size(entry));
    }
    closedir(handle);
    if (error) {
        while (count > 0)
            free(list[--count]);
        free(list);
        return fail(error);
    }
    if (compare)
        qsort(list, count, sizeof *list, (int (*)(const void *, const void *))compare);
    *result = list;
    return count;
}
