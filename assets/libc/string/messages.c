/* The words for error and signal numbers. */
#include "internal/libc.h"

#include <signal.h>
#include <stdio.h>
#include <string.h>

static const char unknown_error[] = "Unknown error";

/* Programs index this table themselves, so the unused numbers have a text too. */
#pragma GCC diagnostic ignored "-Woverride-init"
static char *error_texts[] = {
    [0 ... ECANCELED] = (char *)unknown_error,
    [0] = "Error 0",
    [EPERM] = "Not owner",
    [ENOENT] = "No such file or directory",
    [ESRCH] = "No such process",
    [EINTR] = "Interrupted system call",
    [EIO] = "I/O error",
    [ENXIO] = "No such device or address",
    [E2BIG] = "Arg list too long",
    [ENOEXEC] = "Exec format error",
    [EBADF] = "Bad file number",
    [ECHILD] = "No child processes",
    [EAGAIN] = "Resource temporarily unavailable",
    [ENOMEM] = "Not enough space",
    [EACCES] = "Permission denied",
    [EFAULT] = "Bad address",
    [ENOTBLK] = "Block device required",
    [EBUSY] = "Device busy",
    [EEXIST] = "File exists",
    [EXDEV] = "Cross-device link",
    [ENODEV] = "No such device",
    [ENOTDIR] = "Not a directory",
    [EISDIR] = "Is a directory",
    [EINVAL] = "Invalid argument",
    [ENFILE] = "File table overflow",
    [EMFILE] = "Too many open files",
    [ENOTTY] = "Not a typewriter",
    [ETXTBSY] = "Text file busy",
    [EFBIG] = "File too large",
    [ENOSPC] = "No space left on device",
    [ESPIPE] = "Illegal seek",
    [EROFS] = "Read-only file system",
    [EMLINK] = "Too many links",
    [EPIPE] = "Broken pipe",
    [EDOM] = "Argument is out of domain",
    [ERANGE] = "Result too large",
    [ENOMSG] = "No message of desired type",
    [EIDRM] = "Identifier removed",
    [ECHRNG] = "Channel number out of range",
    [EL2NSYNC] = "Level 2 not synchronized",
    [EL3HLT] = "Level 3 halted",
    [EL3RST] = "Level 3 reset",
    [ELNRNG] = "Link number out of range",
    [EUNATCH] = "Protocol driver not attached",
    [ENOCSI] = "No CSI structure available",
    [EL2HLT] = "Level 2 halted",
    [EDEADLK] = "System call would deadlock",
    [ENOLCK] = "No locks available",
    [EILSEQ] = "Illegal byte sequence",
    [ENONET] = "Machine is not on the network",
    [ENODATA] = "No data available",
    [ETIME] = "Timer expired",
    [ENOSR] = "Out of stream resources",
    [ENOSTR] = "Not a stream device",
    [ENOPKG] = "Package not installed",
    [ENOLINK] = "Link has been severed",
    [EADV] = "Advertise error",
    [ESRMNT] = "Srmount error",
    [ECOMM] = "Communication error on send",
    [EPROTO] = "Protocol error",
    [EMULTIHOP] = "Multihop attempted",
    [EDOTDOT] = "Cross mount point",
    [EBADMSG] = "Not a data message",
    [EUSERS] = "Too many users",
    [EDQUOT] = "Disc quota exceeded",
    [ESTALE] = "Stale NFS file handle",
    [EREMOTE] = "Too many levels of remote in path",
    [EOVERFLOW] = "Value too large to be stored in data type",
    [ENOLOAD] = "Cannot load required kernel module",
    [ERELOC] = "Relocation error in loading kernel module",
    [ENOMATCH] = "No symbol matching given spec",
    [ENOUNLD] = "Cannot unload kernel module",
    [EBADVER] = "Version number mismatch for kernel module",
    [ECONFIG] = "Configured kernel resource exhausted",
    [ENOREG] = "Cannot register kernel module",
    [ENOUNREG] = "Cannot unregister kernel module",
    [ENOSYM] = "Symbol does not exist in executable",
    [ENOTSOCK] = "Socket operation on non-socket",
    [EDESTADDRREQ] = "Destination address required",
    [EMSGSIZE] = "Message too long",
    [EPROTOTYPE] = "Protocol wrong type for socket",
    [ENOPROTOOPT] = "Option not supported by protocol",
    [EPROTONOSUPPORT] = "Protocol not supported",
    [ESOCKTNOSUPPORT] = "Socket type not supported",
    [EOPNOTSUPP] = "Operation not supported",
    [EPFNOSUPPORT] = "Protocol family not supported",
    [EAFNOSUPPORT] = "Address family not supported by protocol family",
    [EADDRINUSE] = "Address already in use",
    [EADDRNOTAVAIL] = "Can't assign requested address",
    [ENETDOWN] = "Network is down",
    [ENETUNREACH] = "Network is unreachable",
    [ENETRESET] = "Network dropped connection on reset",
    [ECONNABORTED] = "Software caused connection abort",
    [ECONNRESET] = "Connection reset by peer",
    [ENOBUFS] = "No buffer space available",
    [EISCONN] = "Socket is already connected",
    [ENOTCONN] = "Socket is not connected",
    [ESHUTDOWN] = "Can't send after socket shutdown",
    [ETOOMANYREFS] = "Too many references: can't splice",
    [ETIMEDOUT] = "Connection timed out",
    [ECONNREFUSED] = "Connection refused",
    [EREMOTERELEASE] = "Remote peer released connection",
    [EHOSTDOWN] = "Host is down",
    [EHOSTUNREACH] = "No route to host",
    [EALREADY] = "Operation already in progress",
    [EINPROGRESS] = "Operation now in progress",
    [EWOULDBLOCK] = "Operation would block",
    [ENOTEMPTY] = "Directory not empty",
    [ENAMETOOLONG] = "File name too long",
    [ELOOP] = "Too many levels of symbolic links",
    [ENOSYS] = "Function is not available",
    [ENOTSUP] = "Feature is not supported",
    [ECANCELED] = "Operation canceled",
};

/* A program from HP-UX 8 or 9 has a shorter copy under this name, so the library uses the other. */
extern char *sys_errlist[COUNT(error_texts)] __attribute__((alias("error_texts")));
int sys_nerr = COUNT(error_texts);

static const char *const signal_texts[NSIG] = {
    [SIGHUP] = "Hangup",
    [SIGINT] = "Interrupt",
    [SIGQUIT] = "Quit",
    [SIGILL] = "Illegal instruction",
    [SIGTRAP] = "Trace/BPT trap",
    [SIGABRT] = "Abort",
    [SIGEMT] = "EMT trap",
    [SIGFPE] = "Floating exception",
    [SIGKILL] = "Killed",
    [SIGBUS] = "Bus error",
    [SIGSEGV] = "Memory fault",
    [SIGSYS] = "Bad system call",
    [SIGPIPE] = "Broken pipe",
    [SIGALRM] = "Alarm call",
    [SIGTERM] = "Terminated",
    [SIGUSR1] = "User signal 1",
    [SIGUSR2] = "User signal 2",
    [SIGCHLD] = "Child status changed",
    [SIGPWR] = "Power failure",
    [SIGVTALRM] = "Virtual timer expired",
    [SIGPROF] = "Profiling timer expired",
    [SIGIO] = "I/O possible",
    [SIGWINCH] = "Window size changed",
    [SIGSTOP] = "Stopped (signal)",
    [SIGTSTP] = "Stopped",
    [SIGCONT] = "Continued",
    [SIGTTIN] = "Stopped (tty input)",
    [SIGTTOU] = "Stopped (tty output)",
    [SIGURG] = "Urgent I/O condition",
    [SIGLOST] = "Remote lock lost",
    [SIGXCPU] = "CPU time limit exceeded",
    [SIGXFSZ] = "File size limit exceeded",
};

char *strerror(int error)
{
    return (unsigned)error < COUNT(error_texts) ? error_texts[error] : (char *)unknown_error;
}

/* HP's gives 0, or -1 with errno set; it is older than POSIX's, which gives the number. */
int strerror_r(int error, char *buffer, size_t size)
{
    if (!buffer || (int)size <= 0)
        return fail(EINVAL);
    const char *text = strerror(error);
    if (strlcpy(buffer, text, size) >= size)
        return fail(ERANGE);
    return text == unknown_error ? fail(EINVAL) : 0;
}

char *strsignal(int number)
{
    if (number >= SIGRTMIN && number <= SIGRTMAX)
        return "Real-time signal";
    return (unsigned)number < NSIG && signal_texts[number] ? (char *)signal_texts[number]
                                                           : "Unknown signal";
}

static void report(const char *subject, const char *text)
{
    int error = errno;
    if (subject && *subject)
        fprintf(stderr, "%s: %s\n", subject, text);
    else
        fprintf(stderr, "%s\n", text);
    errno = error;
}

void perror(const char *subject)
{
    report(subject, strerror(errno));
}

void psignal(int number, const char *subject)
{
    report(subject, strsignal(number));
}
