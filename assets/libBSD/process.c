/* The Berkeley meanings of names that libc has with System V's; see bsdproc(3C). */
#include <sys/types.h>

/* The headers declare the other meanings. */
typedef void handler(int);
handler *bsd_signal(int number, handler *action);
pid_t getpgrp2(pid_t process);
int setpgid(pid_t process, pid_t group);

handler *signal(int number, handler *action)
{
    return bsd_signal(number, action);
}

pid_t getpgrp(pid_t process)
{
    return getpgrp2(process);
}

int setpgrp(pid_t process, pid_t group)
{
    return setpgid(process, group);
}
