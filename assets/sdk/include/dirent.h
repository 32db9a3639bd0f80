/* Reading directories. */
#ifndef _DIRENT_H
#define _DIRENT_H

#include <abi/dirent.h>
#include <sys/types.h>

#define d_fileno d_ino

/* Programs with no dirfd() read dd_fd; the rest is private to the library. */
typedef struct __dirdesc {
    int dd_fd;
} DIR;

DIR *opendir(const char *);
int closedir(DIR *);
struct dirent *readdir(DIR *);
int readdir_r(DIR *, struct dirent *, struct dirent **) __POSIX_FORM(readdir_r);
void rewinddir(DIR *);
void seekdir(DIR *, long);
long telldir(DIR *);
int dirfd(DIR *);
int scandir(const char *, struct dirent ***, int (*)(const struct dirent *),
            int (*)(const struct dirent **, const struct dirent **));
int alphasort(const struct dirent **, const struct dirent **);

#endif
