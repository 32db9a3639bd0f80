/*
 * Uses each number that the SDK's second revision corrected, and prints what the system gave for
 * it. It fails if that is not what its own headers say. It waits a second before it begins, with a
 * timer's signal pending and inside a TRY block, which is when the snapshot was taken.
 */
#include <aio.h>
#include <dce/pthread.h>
#include <dl.h>
#include <errno.h>
#include <fcntl.h>
#include <mqueue.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/audit.h>
#include <sys/mman.h>
#include <sys/mount.h>
#include <sys/pstat.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <time.h>
#include <unistd.h>

static void show(const char *name, long got, long want)
{
    printf("%s %ld\n", name, got);
    if (got != want) {
        printf("want %ld (errno %d)\n", want, errno);
        exit(1);
    }
}

#define SHOW(got, constant) show(#constant, got, constant)

static struct sigevent event = {.sigev_notify = SIGEV_SIGNAL, .sigev_signo = SIGUSR1};
static sigset_t awaited;
static timer_t timer;

static int next_code(void)
{
    siginfo_t info;
    return sigwaitinfo(&awaited, &info) == SIGUSR1 ? info.si_code : 999;
}

static void start_timer(void)
{
    timer_settime(timer, 0, &(struct itimerspec){.it_value.tv_nsec = 1000}, NULL);
}

static void events(void)
{
    SHOW(next_code(), SI_TIMER);
    start_timer();
    SHOW(next_code(), SI_TIMER);
    struct aiocb request = {.aio_fildes = creat("/tmp/short", 0600),
                            .aio_buf = "x",
                            .aio_nbytes = 1,
                            .aio_sigevent = event};
    aio_write(&request);
    SHOW(next_code(), SI_ASYNCIO);
    mqd_t queue = mq_open("/queue", O_RDWR | O_CREAT, 0600, NULL);
    mq_notify(queue, &event);
    mq_send(queue, "x", 1, 0);
    SHOW(next_code(), SI_MESGQ);
}

static sigjmp_buf after_fault;
static volatile int fault_code;

static void note_fault(int number, siginfo_t *info, void *context)
{
    (void)context;
    fault_code = info->si_code;
    siglongjmp(after_fault, number);
}

static int code_of_storing(volatile char *address)
{
    sigaction(SIGBUS, &(struct sigaction){.sa_sigaction = note_fault, .sa_flags = SA_SIGINFO},
              NULL);
    if (!sigsetjmp(after_fault, 1))
        *address = 1;
    return fault_code;
}

static void memory(void)
{
    struct pst_vm_status region;
    long library = 0;

    SHOW(code_of_storing(mmap(NULL, 1, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0)), BUS_ADRERR);
    char *file =
        mmap(NULL, 8192, PROT_READ | PROT_WRITE, MAP_SHARED, open("/tmp/short", O_RDWR), 0);
    SHOW(code_of_storing(file + 4096), BUS_OBJERR);
    for (int i = 0; pstat_getprocvm(&region, sizeof region, 0, i) == 1; i++) {
        library |= region.pst_flags;
        if (region.pst_type == PS_STACK)
            show("the stack as a library", region.pst_flags & PS_SHARED_LIBRARY, 0);
    }
    SHOW(library & PS_SHARED_LIBRARY, PS_SHARED_LIBRARY);

    show("found with BIND_TOGETHER", !!shl_load("/absent/libm.2", BIND_TOGETHER, 0), 0);
    SHOW(shl_load("/absent/libm.2", DYNAMIC_PATH, 0) ? DYNAMIC_PATH : 0, DYNAMIC_PATH);
}

static void administration(void)
{
    static struct aud_type calls[AUD_SYSCALLS];
    static struct aud_event_tbl types[AUD_EVENTS] = {[8].logit = AUD_PASS};
    struct audit_hdr header;
    struct statvfs status;

    mkdir("/tmp/one", 0755);
    mkdir("/tmp/two", 0755);
    SHOW(mount("memory", "/tmp/one", MS_DATA | MS_NOSUID, "memfs", NULL, 0) == 0 ? MS_DATA : 0,
         MS_DATA);
    statvfs("/tmp/one", &status);
    SHOW(status.f_flag & ST_NOSUID && access("/tmp/one/quotas", F_OK) < 0 ? MS_NOSUID : 0,
         MS_NOSUID);
    mount("memory", "/tmp/two", MS_DATA | MS_QUOTA, "memfs", NULL, 0);
    SHOW(access("/tmp/two/quotas", F_OK) == 0 ? MS_QUOTA : 0, MS_QUOTA);

    audctl(AUD_ON, "/tmp/audit", NULL, 0600);
    setevent(calls, types);
    audwrite(&(struct self_audit_rec){{.ah_event = EN_LOGIN}, {""}});
    int trail = open("/tmp/audit", O_RDONLY);
    read(trail, &header, sizeof header);
    SHOW(header.ah_event, EN_PIDWRITE);
    pread(trail, &header, sizeof header, sizeof header + header.ah_len);
    SHOW(header.ah_event, EN_LOGIN);
}

static void *leave(void *result)
{
    pthread_exit(result);
}

static void exceptions(void)
{
    static volatile long status, finished;
    pthread_t thread;
    void *result;

    pthread_create(&thread, pthread_attr_default, leave, &thread);
    show("joined", pthread_join(thread, &result) == 0 && result == &thread, 1);
    /* clang-format off */
    TRY
        TRY
            RAISE(exc_e_intdiv);
        CATCH(exc_e_illaddr)
            abort();
        ENDTRY
    CATCH(exc_e_intdiv)
        (void)exc_get_status(THIS_CATCH, &status);
    ENDTRY
    TRY
    FINALLY
        finished++;
    ENDTRY
    printf("exc_e_intdiv %ld, finished %ld, context %d\n", status & 0xff, finished, (int)sizeof(exc_context_t));
    /* clang-format on */
}

int main(void)
{
    sigaddset(&awaited, SIGUSR1);
    sigprocmask(SIG_BLOCK, &awaited, NULL);
    timer_create(CLOCK_REALTIME, &event, &timer);
    start_timer();
    /* clang-format off */
    TRY
        sleep(1);
        RAISE(exc_e_nopriv);
    CATCH(exc_e_nopriv)
        events();
    ENDTRY
    memory();
    /* clang-format on */
    administration();
    exceptions();
    return 0;
}
