/* What HP's dld.sl relies on as it maps libraries. */
#include "child.h"
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/syscall.h>

enum { PAGE = 4096, ALL = PROT_READ | PROT_WRITE | PROT_EXEC };

static char *map_text(const char *path)
{
    return mmap(NULL, PAGE, PROT_READ | PROT_EXEC, MAP_SHARED | MAP_SHLIB, open(path, O_RDONLY), 0);
}

static char *map_anonymous(int protection, int flags)
{
    return mmap(NULL, PAGE, protection, MAP_PRIVATE | MAP_ANONYMOUS | flags, -1, 0);
}

static void text_has_one_address(void)
{
    char *first = map_text("/usr/lib/libm.2"), *second = map_text("/usr/lib/libsec.2");
    CHECK(first != MAP_FAILED && second != first && (unsigned long)first >> 30 == 3);
    int status = outcome(CHILD({
        CHECK_EQ(munmap(first, PAGE) | munmap(second, PAGE), 0);
        CHECK(map_text("/usr/lib/libsec.2") == second);
    }));
    CHECK_EQ(status, 0);
}

static void bss_has_room_below(void)
{
    char *hole = map_anonymous(PROT_READ, 0), *lowest = map_anonymous(PROT_READ, 0);
    CHECK_EQ(munmap(hole, PAGE), 0);
    CHECK(map_anonymous(ALL, 0) < lowest);
    CHECK(map_anonymous(PROT_READ, MAP_SHLIB) < lowest);
    CHECK(map_anonymous(PROT_READ, 0) == hole);
}

int main(void)
{
    CHECK_EQ(syscall(SYS_fss, 0, 0, 0), 0);
    text_has_one_address();
    bss_has_room_below();
    return 0;
}
