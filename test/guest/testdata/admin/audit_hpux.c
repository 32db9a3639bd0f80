/* Auditing: its files, its records, and what selects them. */
/* pages: audctl audswitch audwrite getaudid setaudid getaudproc setaudproc getevent setevent */
/* user: root */
#include "admin.h"
#include <limits.h>
#include <sys/audit.h>
#include <sys/syscall.h>

#define FIRST "/tmp/first"
#define SECOND "/tmp/second"

static struct aud_type calls[AUD_SYSCALLS];
static struct aud_event_tbl events[AUD_EVENTS];
static struct self_audit_rec own = {{.ah_event = EN_LOGIN, .ah_len = 6}, {"hello"}};
static char current[PATH_MAX + 1], next[PATH_MAX + 1];
static union {
    struct pir_body pir;
    char text[MAX_AUD_TEXT];
} body;

static void expect(int fd, pid_t pid, int event, int error)
{
    struct audit_hdr header;
    CHECK_EQ(read(fd, &header, sizeof header), sizeof header);
    CHECK_EQ(header.ah_event, event);
    CHECK(header.ah_pid == pid && header.ah_error == error && header.ah_time > 0);
    CHECK_EQ(read(fd, &body, header.ah_len), header.ah_len);
}

static void refusals(void)
{
    CHECK_ERRNO(audctl(AUD_OFF, NULL, NULL, 0), EPERM);
    CHECK_ERRNO(audswitch(AUD_SUSPEND), EPERM);
    CHECK_ERRNO(audwrite(&own), EPERM);
    CHECK_ERRNO(getaudid(), EPERM);
    CHECK_ERRNO(setaudid(1), EPERM);
    CHECK_ERRNO(getaudproc(), EPERM);
    CHECK_ERRNO(setaudproc(AUD_CLEAR), EPERM);
    CHECK_ERRNO(getevent(calls, events), EPERM);
    CHECK_ERRNO(setevent(calls, events), EPERM);
}

static void records(void)
{
    int fd = open(FIRST, O_RDONLY);
    CHECK(mkdir("made", 0700) == 0 && mkdir("made", 0700) < 0 && rmdir("made") == 0 &&
          rmdir("made") < 0);
    expect(fd, getpid(), EN_PIDWRITE, 0);
    CHECK(body.pir.aid == 77 && body.pir.ppid == getppid() && body.pir.euid == 0);
    expect(fd, getpid(), SYS_mkdir, 0);
    CHECK_STR(body.text + 2 * sizeof(int), "made");
    expect(fd, getpid(), SYS_mkdir, EEXIST);
    expect(fd, getpid(), SYS_rmdir, ENOENT);

    CHECK(audswitch(AUD_SUSPEND) == 0 && rmdir("made") < 0 && audwrite(&own) == 0);
    expect(fd, getpid(), EN_LOGIN, 0);
    CHECK_STR(body.text, "hello");
    pid_t child = CHILD(rmdir("made"));
    CHECK(outcome(child) == 0 && audswitch(AUD_RESUME) == 0);
    expect(fd, child, EN_PIDWRITE, 0);
    expect(fd, child, SYS_rmdir, ENOENT);

    CHECK(getaudproc() == 1 && setaudproc(AUD_CLEAR) == 0 && audwrite(&own) == 0);
    CHECK_EQ(outcome(CHILD(rmdir("made"); CHECK(getaudproc() == 0 && getaudid() == 77))), 0);
    CHECK(setaudproc(AUD_PROC) == 0 && read(fd, &body, 1) == 0);
}

static void switching(void)
{
    CHECK(audctl(AUD_GET, current, next, 0) == 0 && strcmp(next, SECOND) == 0);
    CHECK(audctl(AUD_SWITCH, NULL, NULL, 0) == 0 && audwrite(&own) == 0);
    expect(open(SECOND, O_RDONLY), getpid(), EN_PIDWRITE, 0);
    CHECK_ERRNO(audctl(AUD_SWITCH, NULL, NULL, 0), ENOENT);
    CHECK_ERRNO(audctl(AUD_GET, current, next, 0), ENOENT);
    CHECK(strcmp(current, SECOND) == 0 && !*next);

    /* A full file gives way to the next. */
    mount_memory("/mnt", 0, 1024);
    CHECK(audctl(AUD_SETCURR, "/mnt/small", NULL, 0600) == 0 &&
          audctl(AUD_SETNEXT, NULL, "/tmp/third", 0600) == 0);
    for (int i = 0; i < 100; i++)
        CHECK_EQ(audwrite(&own), 0);
    size_t identity = sizeof own.aud_head + sizeof body.pir;
    CHECK_EQ(status_of("/mnt/small").st_size + status_of("/tmp/third").st_size,
             2 * identity + 100 * (sizeof own.aud_head + 6));
    CHECK(audctl(AUD_SET, FIRST, "", 0600) == 0 && audctl(AUD_OFF, NULL, NULL, 0) == 0);
}

int main(void)
{
    AS_USER(200, refusals());
    CHECK_ERRNO(audctl(AUD_OFF, NULL, NULL, 0), EALREADY);
    CHECK_ERRNO(audctl(AUD_ON, "relative", NULL, 0600), EINVAL);
    CHECK_ERRNO(audctl(AUD_ON, BAD_ADDRESS, NULL, 0600), EFAULT);
    CHECK_ERRNO(audctl(AUD_ON, "/tmp", NULL, 0600), EPERM);
    CHECK_ERRNO(audswitch(9), EINVAL);
    CHECK_ERRNO(setaudid(-2), EINVAL);
    CHECK_ERRNO(audwrite(&(struct self_audit_rec){.aud_head.ah_event = SYS_open}), EINVAL);

    calls[SYS_mkdir].logit = AUD_PASS | AUD_FAIL;
    calls[SYS_rmdir].logit = AUD_FAIL;
    events[EN_LOGIN / EN_FIRST - 1].logit = AUD_PASS;
    CHECK(setevent(calls, events) == 0 && setaudid(77) == 0);
    memset(calls, 0, sizeof calls);
    CHECK(getevent(calls, events) == 0 && calls[SYS_rmdir].logit == AUD_FAIL);
    CHECK(audctl(AUD_ON, FIRST, SECOND, 0660) == 0 && (status_of(FIRST).st_mode & 0777) == 0660);
    CHECK_ERRNO(audctl(AUD_ON, FIRST, SECOND, 0600), EBUSY);
    records();
    switching();
    return 0;
}
