/* The POSIX calls on files, processes and identity. */
#ifndef _UNISTD_H
#define _UNISTD_H

#include <abi/unistd.h>
#include <sys/types.h>

#define STDIN_FILENO 0
#define STDOUT_FILENO 1
#define STDERR_FILENO 2

#define _POSIX_VERSION 199506L
#define _POSIX2_VERSION 199209L
#define _POSIX2_C_VERSION 199209L
#define _POSIX2_C_BIND 1
#define _POSIX_JOB_CONTROL 2
#define _POSIX_SAVED_IDS 1
#define _POSIX_VDISABLE 0xff
#define _XOPEN_VERSION 4
#define _XOPEN_UNIX 1
#define _XOPEN_CRYPT 1

/* The options that are always there, as sysconf also reports. */
#define _POSIX_ASYNCHRONOUS_IO 1
#define _POSIX_FSYNC 1
#define _POSIX_MAPPED_FILES 1
#define _POSIX_MEMLOCK 1
#define _POSIX_MEMLOCK_RANGE 1
#define _POSIX_MEMORY_PROTECTION 1
#define _POSIX_MESSAGE_PASSING 1
#define _POSIX_PRIORITY_SCHEDULING 1
#define _POSIX_REALTIME_SIGNALS 1
#define _POSIX_SEMAPHORES 1
#define _POSIX_SHARED_MEMORY_OBJECTS 1
#define _POSIX_SYNCHRONIZED_IO 1
#define _POSIX_THREADS 1
#define _POSIX_THREAD_ATTR_STACKADDR 1
#define _POSIX_THREAD_ATTR_STACKSIZE 1
#define _POSIX_THREAD_PRIORITY_SCHEDULING 1
#define _POSIX_THREAD_PROCESS_SHARED 1
#define _POSIX_THREAD_SAFE_FUNCTIONS 1
#define _POSIX_TIMERS 1
#define _POSIX2_CHAR_TERM 1
#define _XBS5_ILP32_OFF32 1
#define _XBS5_ILP32_OFFBIG 1
#define _XOPEN_ENH_I18N 1
#define _XOPEN_SHM 1

#define CPU_IS_PA_RISC(version)                                                                    \
    ((version) == CPU_PA_RISC1_0 || ((version) >= CPU_PA_RISC1_1 && (version) <= 0x2ff))

ssize_t read(int, void *, size_t);
ssize_t write(int, const void *, size_t);
ssize_t pread(int, void *, size_t, off_t) __LARGE(pread);
ssize_t pwrite(int, const void *, size_t, off_t) __LARGE(pwrite);
off_t lseek(int, off_t, int) __LARGE(lseek);
int close(int);
int dup(int);
int dup2(int, int);
int pipe(int[2]);
int fsync(int);
int fdatasync(int);
void sync(void);
int truncate(const char *, off_t) __LARGE(truncate);
int ftruncate(int, off_t) __LARGE(ftruncate);
int lockf(int, int, off_t) __LARGE(lockf);
int prealloc(int, off_t) __LARGE(prealloc);
int ioctl(int, int, ...);
int getdtablesize(void);

ssize_t pread64(int, void *, size_t, off64_t);
ssize_t pwrite64(int, const void *, size_t, off64_t);
off64_t lseek64(int, off64_t, int);
int truncate64(const char *, off64_t);
int ftruncate64(int, off64_t);
int lockf64(int, int, off64_t);
int fsctl(int, int, void *, size_t);
int swapon(const char *, ...);
void profil(unsigned short *, size_t, size_t, unsigned int);
int prealloc64(int, off64_t);

int access(const char *, int);
int link(const char *, const char *);
int symlink(const char *, const char *);
ssize_t readlink(const char *, char *, size_t);
int unlink(const char *);
int rmdir(const char *);
int chown(const char *, uid_t, gid_t);
int fchown(int, uid_t, gid_t);
int lchown(const char *, uid_t, gid_t);
int chdir(const char *);
int fchdir(int);
int chroot(const char *);
char *getcwd(char *, size_t);
char *getwd(char *);

pid_t fork(void);
pid_t vfork(void) __RETURNS_TWICE;
int execl(const char *, const char *, ...);
int execle(const char *, const char *, ...);
int execlp(const char *, const char *, ...);
int execv(const char *, char *const[]);
int execve(const char *, char *const[], char *const[]);
int execvp(const char *, char *const[]);
void _exit(int) __NORETURN;
int nice(int);
int serialize(int, pid_t);
int brk(void *);
void *sbrk(int);
int daemon(int, int);
long syscall(int, ...);
extern char **environ;

pid_t getpid(void);
pid_t getppid(void);
pid_t getpgrp(void);
pid_t getpgrp2(pid_t);
pid_t getpgid(pid_t);
pid_t getsid(pid_t);
int setpgid(pid_t, pid_t);
pid_t setpgrp(void);
int setpgrp2(pid_t, pid_t);
pid_t setpgrp3(void);
pid_t setsid(void);

uid_t getuid(void);
uid_t geteuid(void);
gid_t getgid(void);
gid_t getegid(void);
int getgroups(int, gid_t[]);
int setgroups(int, const gid_t *);
int setuid(uid_t);
int seteuid(uid_t);
int setreuid(uid_t, uid_t);
int setresuid(uid_t, uid_t, uid_t);
int setgid(gid_t);
int setegid(gid_t);
int setregid(gid_t, gid_t);
int setresgid(gid_t, gid_t, gid_t);
char *getlogin(void);
int getlogin_r(char *, size_t) __POSIX_FORM(getlogin_r);
char *cuserid(char *);
char *getusershell(void);
void setusershell(void);
void endusershell(void);

unsigned alarm(unsigned);
useconds_t ualarm(useconds_t, useconds_t);
int pause(void);
unsigned sleep(unsigned);
int usleep(useconds_t);

int isatty(int);
char *ttyname(int);
int ttyname_r(int, char *, size_t) __POSIX_FORM(ttyname_r);
char *ctermid(char *);
pid_t tcgetpgrp(int);
int tcsetpgrp(int, pid_t);
char *getpass(const char *);

long sysconf(int);
#define _SYSTEM_SUPPORTS_ILP32OS(capable) ((capable)&1)
#define _SYSTEM_SUPPORTS_LP64OS(capable) ((capable)&2)
long pathconf(const char *, int);
long fpathconf(int, int);
size_t confstr(int, char *, size_t);
int getpagesize(void);
long gethostid(void);
int gethostname(char *, size_t);
int sethostname(const char *, size_t);
int getdomainname(char *, int);
int setdomainname(const char *, int);

char *crypt(const char *, const char *);
void encrypt(char[64], int);
void swab(const void *, void *, ssize_t);

extern char *optarg;
extern int optind, opterr, optopt;
int getopt(int, char *const[], const char *);

#endif
