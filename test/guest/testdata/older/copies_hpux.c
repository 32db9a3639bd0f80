/* A program from HP-UX 8 or 9 has libc's variables in its own data, at the sizes of that time. */
#include "check.h"

#include <stdint.h>

FILE __iob[8] = {
    {.__flag = _IOREAD, .__fileL = 0},
    {.__flag = _IOWRT, .__fileL = 1},
    {.__flag = _IOWRT | _IONBF, .__fileL = 2},
};
char *sys_errlist[2] = {"none", "first"};

unsigned char _res[512] __attribute__((aligned(4))) = {0};
int res_init(void);

enum { OLD_RESOLVER_SIZE = 352, STREAMS = 70 };

int main(void)
{
    FILE *files[STREAMS];
    char name[16];

    for (int i = 0; i < STREAMS; i++) {
        sprintf(name, "%d", i);
        CHECK((files[i] = fopen(name, "w+")));
        size_t slot = ((uintptr_t)files[i] - (uintptr_t)__iob) / sizeof(FILE);
        CHECK(i < 5 ? slot == 3U + i : slot >= _NFILE);
        CHECK_EQ(fileno(files[i]), 3 + i);
        putc('A' + i, files[i]);
    }
    CHECK_EQ(fflush(NULL), 0);
    for (int i = 0; i < STREAMS; i++) {
        char byte = 0;
        CHECK_EQ(pread(3 + i, &byte, 1, 0), 1);
        CHECK_EQ((unsigned char)byte, 'A' + i);
        rewind(files[i]);
        CHECK_EQ(getc(files[i]), 'A' + i);
        CHECK_EQ(fclose(files[i]), 0);
    }

    /* The library's stdout is the program's. */
    CHECK(freopen("out", "w+", stdout) == &__iob[1]);
    printf("from libc, ");
    putc('x', stdout);
    rewind(stdout);
    CHECK_STR(fgets(name, sizeof name, stdout), "from libc, x");

    CHECK_STR(strerror(ENOENT), "No such file or directory");

    CHECK_EQ(res_init(), 0);
    CHECK(memcmp(_res, (char[16]){0}, 16) != 0);
    for (size_t i = OLD_RESOLVER_SIZE; i < sizeof _res; i++)
        CHECK_EQ(_res[i], 0);
    return 0;
}
