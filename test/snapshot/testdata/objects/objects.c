/*
 * Puts every kind of kernel object to use, says "ready" and waits for a line; then checks that each
 * is as it was left. Each part has two functions, for before and after the snapshot.
 */
#include "users.h"
#include <aio.h>
#include <fcntl.h>
#include <mqueue.h>
#include <netinet/in.h>
#include <pthread.h>
#include <semaphore.h>
#include <stropts.h>
#include <sys/acct.h>
#include <sys/audit.h>
#include <sys/mman.h>
#include <sys/mount.h>
#include <sys/msg.h>
#include <sys/privgrp.h>
#include <sys/quota.h>
#include <sys/resource.h>
#include <sys/sem.h>
#include <sys/shm.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/time.h>
#include <sys/ttrace.h>
#include <sys/un.h>
#include <termios.h>

#define OK(call) CHECK((long)(call) != -1)
#define PUT(fd, text) CHECK_EQ(write(fd, text, sizeof text - 1), sizeof text - 1)
#define GET(fd, text)                                                                              \
    do {                                                                                           \
        char got[32] = "";                                                                         \
        OK(read(fd, got, sizeof text - 1));                                                        \
        CHECK_STR(got, text);                                                                      \
    } while (0)

static int unlinked, zero, disk, fifo, locked;
static char *mapped;
static pid_t locker;

static void leave_files(void)
{
    struct memfs_args size = {1 << 20};
    OK(mkdir("memory", 0755));
    OK(mount("memory", "memory", MS_DATA, "memfs", &size, sizeof size));
    OK(unlinked = open("memory/gone", O_CREAT | O_RDWR, 0644));
    PUT(unlinked, "skipped unlinked");
    OK(lseek(unlinked, 8, SEEK_SET));
    OK(unlink("memory/gone"));
    OK(zero = open("/dev/zero", O_RDONLY));
    OK(disk = open("/dev/rdsk/c0t0d0", O_RDONLY));
    OK(mkfifo("fifo", 0644));
    OK(fifo = open("fifo", O_RDWR));
    PUT(fifo, "fifo");
    OK(locked = open("locked", O_CREAT | O_RDWR, 0644));
    PUT(locked, "......");
    OK(mapped = mmap(NULL, 6, PROT_READ | PROT_WRITE, MAP_SHARED, locked, 0));
    memcpy(mapped, "mapped", 6);
    OK(lockf(locked, F_LOCK, 10));
    locker = CHILD(OK(lockf(locked, F_LOCK, 10)));
}

static void check_files(void)
{
    char byte = 1;
    CHECK_ERRNO(umount("memory"), EBUSY);
    GET(unlinked, "unlinked");
    CHECK(read(zero, &byte, 1) == 1 && byte == 0);
    GET(disk, "disk");
    GET(fifo, "fifo");
    CHECK_EQ(waitpid(locker, NULL, WNOHANG), 0);
    OK(lockf(locked, F_ULOCK, 10));
    CHECK_EQ(outcome(locker), 0);
    mapped[0] = 'n';
    OK(lseek(locked, 0, SEEK_SET));
    GET(locked, "napped");
}

static int listener, client, datagrams, local[2];

static void leave_sockets(void)
{
    struct sockaddr_in at = {.sin_family = AF_INET, .sin_port = 7000, .sin_addr = {0x7f000001}};
    OK(listener = socket(AF_INET, SOCK_STREAM, 0));
    OK(bind(listener, (void *)&at, sizeof at));
    OK(listen(listener, 2));
    OK(client = socket(AF_INET, SOCK_STREAM, 0));
    OK(setsockopt(client, SOL_SOCKET, SO_KEEPALIVE, &(int){1}, sizeof(int)));
    OK(connect(client, (void *)&at, sizeof at));
    PUT(client, "stream");
    OK(send(client, "!", 1, MSG_OOB));

    struct sockaddr_un name = {AF_UNIX, "datagrams"};
    OK(datagrams = socket(AF_UNIX, SOCK_DGRAM, 0));
    OK(bind(datagrams, (void *)&name, sizeof name));
    OK(sendto(datagrams, "datagram", 8, 0, (void *)&name, sizeof name));

    int passed[2];
    OK(pipe(passed));
    PUT(passed[1], "passed");
    OK(socketpair(AF_UNIX, SOCK_STREAM, 0, local));
    struct msghdr rights = {NULL, 0, &(struct iovec){"r", 1}, 1, (caddr_t)passed, sizeof(int)};
    OK(sendmsg(local[0], &rights, 0));
    OK(close(passed[0]));
}

static void check_sockets(void)
{
    int server, on = 0, size = sizeof on, passed = -1;
    char byte;
    OK(server = accept(listener, NULL, NULL));
    CHECK(recv(server, &byte, 1, MSG_OOB) == 1 && byte == '!');
    GET(server, "stream");
    PUT(server, "answer");
    GET(client, "answer");
    CHECK(getsockopt(client, SOL_SOCKET, SO_KEEPALIVE, &on, &size) == 0 && on);
    GET(datagrams, "datagram");
    struct msghdr rights = {NULL, 0, &(struct iovec){&byte, 1}, 1, (caddr_t)&passed, sizeof passed};
    CHECK_EQ(recvmsg(local[1], &rights, 0), 1);
    GET(passed, "passed");
}

static int master, slave;

static void ignore(int sig)
{
    (void)sig;
}

static void leave_streams(void)
{
    OK(master = open("/dev/ptmx", O_RDWR | O_NOCTTY));
    CHECK(grantpt(master) == 0 && unlockpt(master) == 0);
    OK(slave = open(ptsname(master), O_RDWR | O_NOCTTY));
    OK(ioctl(slave, I_PUSH, "ptem"));
    OK(ioctl(slave, I_PUSH, "ldterm"));
    PUT(master, "half a");
    signal(SIGPOLL, ignore);
    OK(ioctl(slave, I_SETSIG, S_INPUT));
}

static void check_streams(void)
{
    PUT(master, " line\n");
    GET(slave, "half a line\n");
    CHECK_EQ(ioctl(slave, I_FIND, "ldterm"), 1);
    OK(ioctl(slave, I_SETSIG, 0));
}

static int messages[2], pending[2];
static char arrived[8];
static struct aiocb request;

static void leave_pipes(void)
{
    OK(pipe(messages));
    OK(putmsg(messages[1], &(struct strbuf){0, 2, "to"}, &(struct strbuf){0, 3, "you"}, 0));
    OK(pipe(pending));
    request = (struct aiocb){.aio_fildes = pending[0], .aio_buf = arrived, .aio_nbytes = 4};
    request.aio_lio_opcode = LIO_READ;
    request.aio_sigevent.sigev_notify = SIGEV_NONE;
    struct sigevent done = {.sigev_notify = SIGEV_SIGNAL, .sigev_signo = SIGRTMIN};
    OK(lio_listio(LIO_NOWAIT, (struct aiocb *[]){&request}, 1, &done));
}

static siginfo_t await_signal(int sig)
{
    sigset_t set;
    siginfo_t info;
    sigemptyset(&set);
    sigaddset(&set, sig);
    CHECK_EQ(sigwaitinfo(&set, &info), sig);
    return info;
}

static void check_pipes(void)
{
    char control[8] = "", data[8] = "";
    OK(getmsg(messages[0], &(struct strbuf){8, 0, control}, &(struct strbuf){8, 0, data},
              &(int){0}));
    CHECK(strcmp(control, "to") == 0 && strcmp(data, "you") == 0);
    CHECK_EQ(aio_error(&request), EINPROGRESS);
    PUT(pending[1], "late");
    await_signal(SIGRTMIN);
    CHECK_STR(arrived, "late");
}

static int queue, set, *shared;
static mqd_t posix_queue;
static sem_t *semaphore;
static pid_t holder;
static struct {
    long type;
    char text[8];
} message = {3, "queued"};

static void leave_ipc(void)
{
    OK(queue = msgget(1, IPC_CREAT | 0600));
    OK(msgsnd(queue, &message, sizeof message.text, 0));
    OK(set = semget(1, 1, IPC_CREAT | 0600));
    holder = CHILD(OK(semop(set, &(struct sembuf){0, 2, SEM_UNDO}, 1)); pause());
    OK(shared = shmat(shmget(1, 4096, IPC_CREAT | 0600), NULL, 0));
    *shared = 41;
    OK(posix_queue = mq_open("/queue", O_CREAT | O_RDWR, 0600, &(struct mq_attr){0, 4, 16, 0}));
    OK(mq_send(posix_queue, "posix", 6, 5));
    OK(mq_notify(posix_queue, &(struct sigevent){.sigev_notify = SIGEV_NONE}));
    CHECK((semaphore = sem_open("/semaphore", O_CREAT, 0600, 2)) != SEM_FAILED);
}

static void check_ipc(void)
{
    char text[16];
    unsigned priority;
    int value;
    memset(&message, 0, sizeof message);
    OK(msgrcv(queue, &message, sizeof message.text, 3, IPC_NOWAIT));
    CHECK_STR(message.text, "queued");
    CHECK_EQ(semctl(set, 0, GETVAL), 2);
    kill(holder, SIGKILL);
    outcome(holder);
    CHECK_EQ(semctl(set, 0, GETVAL), 0);
    CHECK_EQ(outcome(CHILD(++*shared)), 0);
    CHECK_EQ(*shared, 42);
    CHECK_ERRNO(mq_notify(posix_queue, &(struct sigevent){.sigev_notify = SIGEV_NONE}), EBUSY);
    CHECK(mq_receive(posix_queue, text, sizeof text, &priority) == 6 && priority == 5);
    CHECK(sem_getvalue(semaphore, &value) == 0 && value == 2);
}

static void leave_administration(void)
{
    OK(close(creat("accounts", 0644)));
    OK(acct("accounts"));
    OK(close(creat("/tmp/audit", 0600)));
    OK(close(creat("/tmp/next", 0600)));
    OK(audctl(AUD_ON, "/tmp/audit", "/tmp/next", 0600));
    OK(close(creat("quotas", 0600)));
    OK(quotactl(Q_QUOTAON, "/dev/root", 0, "quotas"));
    OK(setprivgrp(200, &(int){1}));
    OK(sethostname("fixture", 7));
}

static void check_administration(void)
{
    char current[MAXPATHLEN], next[MAXPATHLEN];
    struct stat accounts;
    struct privgrp_map groups[PRIV_MAXGRPS];
    CHECK(stat("accounts", &accounts) == 0 && accounts.st_size >= 3 * (int)sizeof(struct acct));
    OK(audctl(AUD_GET, current, next, 0));
    CHECK_STR(current, "/tmp/audit");
    CHECK_ERRNO(quotactl(Q_QUOTAON, "/dev/root", 0, "quotas"), EBUSY);
    CHECK(getprivgrp(groups) == 0 && groups[1].priv_groupno == 200);
    OK(gethostname(current, sizeof current));
    CHECK_STR(current, "fixture");
}

static pid_t traced, stopped, zombie, suspended, dumping;
static ttstate_t stop;

static void leave_processes(void)
{
    traced = CHILD(OK(ttrace(TT_PROC_SETTRC, 0, 0, 0, TT_VERSION, 0)); *(volatile int *)4 = 1);
    while (ttrace_wait(traced, 0, TTRACE_WAITOK, &stop, sizeof stop) != 1)
        sleep(1);
    stopped = CHILD(kill(getpid(), SIGSTOP); exit(5));
    zombie = CHILD(exit(6));
    suspended = CHILD(signal(SIGUSR1, ignore); sigsuspend(&(sigset_t){{0}}); exit(7));
}

static void check_processes(void)
{
    int status;
    OK(ttrace(TT_LWP_CONTINUE, traced, stop.tts_lwpid, TT_NOPC, stop.tts_u.tts_signal.tts_signo,
              0));
    CHECK(waitpid(traced, &status, 0) == traced && WIFSIGNALED(status));
    kill(stopped, SIGCONT);
    kill(suspended, SIGUSR1);
    CHECK(outcome(stopped) == 5 && outcome(zombie) == 6 && outcome(suspended) == 7);
    CHECK(waitpid(dumping, &status, 0) == dumping && WCOREDUMP(status));
}

static pthread_t waiter;
static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static timer_t timer;

static void *wait_for_mutex(void *result)
{
    pthread_mutex_lock(&mutex);
    return result;
}

static void leave_threads_and_timers(void)
{
    pthread_mutex_lock(&mutex);
    CHECK_EQ(pthread_create(&waiter, NULL, wait_for_mutex, &waiter), 0);
    struct sigevent event = {.sigev_notify = SIGEV_SIGNAL, .sigev_signo = SIGRTMIN + 1};
    event.sigev_value.sival_int = 8;
    OK(timer_create(CLOCK_REALTIME, &event, &timer));
    OK(timer_settime(timer, 0, &(struct itimerspec){{0, 0}, {600, 0}}, NULL));
    alarm(1200);
    OK(sigqueue(getpid(), SIGRTMIN + 2, (union sigval){9}));
    OK(adjtime(&(struct timeval){100000, 0}, NULL));
}

static void check_threads_and_timers(void)
{
    void *result;
    struct timeval left;
    pthread_mutex_unlock(&mutex);
    CHECK(pthread_join(waiter, &result) == 0 && result == &waiter);
    CHECK_EQ(await_signal(SIGRTMIN + 2).si_value.sival_int, 9);
    CHECK_EQ(await_signal(SIGRTMIN + 1).si_value.sival_int, 8);
    unsigned seconds = alarm(0);
    CHECK(seconds > 0 && seconds <= 601);
    CHECK(adjtime(NULL, &left) == 0 && left.tv_sec > 0);
}

/* The snapshot is taken while this writes its core file. */
static void dump_core(void)
{
    enum { SIZE = 8 << 20 };
    OK(setrlimit(RLIMIT_CORE, &(struct rlimit){2 * SIZE, 2 * SIZE}));
    char *large = sbrk(SIZE);
    memset(large, 1, SIZE);
    abort();
}

int main(void)
{
    sigset_t awaited;
    sigemptyset(&awaited);
    for (int i = 0; i < 3; i++)
        sigaddset(&awaited, SIGRTMIN + i);
    sigprocmask(SIG_BLOCK, &awaited, NULL);
    OK(chdir("/tmp"));
    leave_administration();
    leave_files();
    leave_sockets();
    leave_ipc();
    leave_processes();
    leave_streams();
    leave_pipes();
    leave_threads_and_timers();
    sleep(1);
    dumping = CHILD(usleep(100000); dump_core());
    PUT(1, "ready\n");

    GET(0, "go\n");
    check_files();
    check_sockets();
    check_ipc();
    check_processes();
    check_streams();
    check_pipes();
    check_administration();
    check_threads_and_timers();
    PUT(1, "all as it was\n");
    return 0;
}
