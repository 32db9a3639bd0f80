/* BSD's flock, which HP-UX lacks, as a lock on the whole file; see fcntl(2). Such a lock belongs to
 * the process, and needs the file to be open for reading if shared, and for writing if not. */
#include <errno.h>
#include <sys/file.h>

int flock(int file, int operation)
{
    struct flock lock = {.l_whence = SEEK_SET};
    switch (operation & ~LOCK_NB) {
    case LOCK_SH:
        lock.l_type = F_RDLCK;
        break;
    case LOCK_EX:
        lock.l_type = F_WRLCK;
        break;
    case LOCK_UN:
        lock.l_type = F_UNLCK;
        break;
    default:
        errno = EINVAL;
        return -1;
    }
    int result = fcntl(file, operation & LOCK_NB ? F_SETLK : F_SETLKW, &lock);
    if (result < 0 && (errno == EACCES || errno == EAGAIN))
        errno = EWOULDBLOCK;
    return result;
}
