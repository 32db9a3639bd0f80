/* System V release 3's sigpause takes a signal, where libc's takes a mask; see sigset(3C). */

int _xpg_sigpause(int number);

int sigpause(int number)
{
    return _xpg_sigpause(number);
}
