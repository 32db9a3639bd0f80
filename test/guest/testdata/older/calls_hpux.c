/* The system calls that only old statically linked programs make. */
#include "check.h"

#include <sys/msg.h>
#include <sys/sem.h>
#include <sys/shm.h>

enum { OSEMCTL = 157, OMSGCTL = 160, OSHMCTL = 164, OGETCONTEXT = 174, MYSITE = 180, SITELS };

struct old_perm {
    unsigned short uid, gid, cuid, cgid, mode, seq;
    long key;
};

int main(void)
{
    struct {
        struct old_perm perm;
        union {
            unsigned short half[32];
            long word[16];
        };
    } got;

    int id = semget(77, 3, IPC_CREAT | 0640);
    memset(&got, 0xff, sizeof got);
    CHECK_EQ(syscall(OSEMCTL, id, 0, IPC_STAT, &got), 0);
    CHECK(got.perm.uid == getuid() && got.perm.cgid == getgid() && got.perm.key == 77);
    CHECK_EQ(got.perm.mode & 0777, 0640);
    CHECK(got.half[2] == 3 && got.word[4] == -1);
    CHECK_EQ(syscall(OSEMCTL, id, 1, SETVAL, 5), 0);
    CHECK_EQ(semctl(id, 1, GETVAL), 5);
    CHECK_ERRNO(syscall(OSEMCTL, id, 0, IPC_SET, &got), EINVAL);
    CHECK_EQ(syscall(OSEMCTL, id, 0, IPC_RMID, 0), 0);

    id = msgget(IPC_PRIVATE, 0600);
    CHECK_EQ(msgsnd(id, (long[]){1, 0}, 4, 0), 0);
    CHECK_EQ(syscall(OMSGCTL, id, IPC_STAT, &got), 0);
    CHECK(got.half[4] == 4 && got.half[5] == 1 && got.half[7] == getpid() && got.word[8] == -1);
    CHECK_EQ(syscall(OMSGCTL, id, IPC_RMID, 0), 0);

    id = shmget(IPC_PRIVATE, 5000, 0600);
    CHECK_EQ(syscall(OSHMCTL, id, IPC_STAT, &got), 0);
    CHECK(got.word[0] == 5000 && got.half[5] == getpid());
    CHECK_EQ(syscall(OSHMCTL, id, IPC_RMID, 0), 0);
    CHECK_ERRNO(syscall(OSHMCTL, id, IPC_STAT, &got), EINVAL);

    char context[64];
    long size = syscall(OGETCONTEXT, context, sizeof context);
    CHECK(size == (long)strlen(context) + 1 && strstr(context, "HP-PA"));
    CHECK_EQ(syscall(MYSITE), 0);
    CHECK_EQ(syscall(SITELS, context), 0);
    return 0;
}
