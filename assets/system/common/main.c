/* The start of each system program. */
#include "system.h"

int main(int argc, char **argv)
{
    static char error_buffer[BUFSIZ];

    if (argc == 0)
        return 1;
    /* A file that a set-uid program opens must never take the place of a standard stream. */
    for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
        if (fcntl(fd, F_GETFD) < 0 && open("/dev/null", O_RDWR) != fd)
            return 1;
    setvbuf(stderr, error_buffer, _IOLBF, sizeof error_buffer);
    command_name = strrchr(argv[0], '/') ? strrchr(argv[0], '/') + 1 : argv[0];
    int status = run(argv);
    if (fflush(stdout) == EOF || ferror(stdout))
        die_of("cannot write");
    return status;
}
