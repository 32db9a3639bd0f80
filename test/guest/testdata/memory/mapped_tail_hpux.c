/* Bytes stored beyond a file's end reach neither the file nor a later mapping; mapping is an
 * access. */
/* pages: mmap */
#include "check.h"
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <utime.h>

static char *map(int fd, int flags)
{
    char *pages = mmap(NULL, 3, PROT_READ | PROT_WRITE, flags, fd, 0);
    CHECK(pages != MAP_FAILED);
    return pages;
}

enum way { SHARED, PRIVATE, PWRITE, SEEK, NEXT_PAGE, TRUNCATE, WAYS };

static int byte_100_after(enum way way, int fd)
{
    char byte = -1;
    if (way == SHARED || way == PRIVATE)
        return map(fd, way == SHARED ? MAP_SHARED : MAP_PRIVATE)[100];
    if (way == TRUNCATE)
        CHECK_EQ(ftruncate(fd, 200), 0);
    else if (way == SEEK)
        CHECK(lseek(fd, 200, SEEK_SET) == 200 && write(fd, "!", 1) == 1);
    else
        CHECK_EQ(pwrite(fd, "!", 1, way == PWRITE ? 200 : 9000), 1);
    sync();
    CHECK_EQ(pread(fd, &byte, 1, 100), 1);
    return byte;
}

int main(void)
{
    for (int i = 0; i < 2 * WAYS; i++) {
        char text[4] = "";
        unlink("file");
        int fd = open("file", O_RDWR | O_CREAT, 0600);
        CHECK_EQ(write(fd, "abc", 3), 3);
        char *first = map(fd, MAP_SHARED);
        first[0] = 'A';
        first[100] = 'Z';
        if (i >= WAYS)
            CHECK_EQ(munmap(first, 3), 0);
        CHECK_EQ(byte_100_after(i % WAYS, fd), 0);
        CHECK(pread(fd, text, 3, 0) == 3 && close(fd) == 0);
        CHECK_STR(text, "Abc");
    }

    /* The second time, the pages are cached. */
    for (int i = 0; i < 2; i++) {
        struct stat status;
        int fd = open("file", O_RDWR);
        CHECK_EQ(utime("file", &(struct utimbuf){1000, 1000}), 0);
        CHECK_EQ(map(fd, MAP_PRIVATE)[0], 'A');
        CHECK(fstat(fd, &status) == 0 && status.st_atime > 1000 && status.st_mtime == 1000);
    }
    return 0;
}
