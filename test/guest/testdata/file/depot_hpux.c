/* Quadrant's own call for swinstall refuses what it should. test/shell installs through it. */
/* user: root */
#include "check.h"

#include <unistd.h>

enum { SYS_QUADRANT_DEPOT = 1003 };

static char reply[64];

#define DEPOT(request) syscall(SYS_QUADRANT_DEPOT, request, sizeof request - 1, reply, sizeof reply)

int main(void)
{
    CHECK_EQ(DEPOT("install\0/etc/passwd\0/tmp/work"), 1);
    CHECK_STR(reply, "it is not a depot");
    CHECK_ERRNO(access("/tmp/work/passwd", F_OK), ENOENT);
    CHECK_ERRNO(access("/passwd", F_OK), ENOENT);
    CHECK_EQ(DEPOT("unknown\0/etc/passwd\0/"), 1);
    CHECK_ERRNO(DEPOT("list\0relative\0/"), EINVAL);
    CHECK_ERRNO(DEPOT("list"), EINVAL);
    CHECK_ERRNO(syscall(SYS_QUADRANT_DEPOT, NULL, 8, reply, sizeof reply), EFAULT);
    CHECK_ERRNO(syscall(SYS_QUADRANT_DEPOT, reply, -1, reply, sizeof reply), E2BIG);

    CHECK_EQ(seteuid(100), 0);
    CHECK_ERRNO(DEPOT("index\0/\0/"), EPERM);
    CHECK_EQ(seteuid(0), 0);
    CHECK_EQ(chroot("/tmp/work"), 0);
    CHECK_ERRNO(DEPOT("index\0/\0/"), EPERM);
    return 0;
}
