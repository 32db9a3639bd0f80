/* Short system calls: a pipe, a file that is opened and read, and a name that is looked up. */
#include "sizes.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

static NOINLINE uint32_t kernel(void)
{
    uint32_t total = 0;
    int ends[2];
    if (pipe(ends) != 0)
        abort();
    for (int i = 0; i < 1000; i++) {
        char buffer[256] = "";
        struct stat status;
        total += write(ends[1], buffer, next_size(8));
        total += read(ends[0], buffer, sizeof buffer);
        total += stat("/etc/passwd", &status) + (getppid() > 0);
        int file = open("/etc/passwd", O_RDONLY);
        total += fstat(file, &status) + lseek(file, 4, SEEK_SET);
        total += read(file, buffer, 16);
        total += close(file);
    }
    return total + close(ends[0]) + close(ends[1]);
}
