/* Pseudo-terminals as streams, opened the way that System V programs do. */
/* pages: getmsg putmsg stream */
#include "messages.h"
#include <sys/ioctl.h>
#include <termios.h>

static int master, slave;

static void modules(void)
{
    char name[FMNAMESZ + 1];
    CHECK(isastream(master) == 1 && isastream(slave) == 1);
    CHECK_EQ(isastream(open("/dev/ptyp0", O_RDWR)), 0);
    CHECK_EQ(ioctl(slave, I_FIND, "ldterm"), 0);
    CHECK_ERRNO(ioctl(slave, I_LOOK, name), EINVAL);
    CHECK_ERRNO(ioctl(slave, I_POP, 0), EINVAL);
    CHECK_ERRNO(ioctl(slave, I_PUSH, "no such module"), EINVAL);
    CHECK_ERRNO(ioctl(slave, I_PUSH, BAD_ADDRESS), EFAULT);
    CHECK_EQ(ioctl(slave, I_PUSH, "ptem"), 0);
    CHECK_EQ(ioctl(slave, I_PUSH, "ldterm"), 0);
    CHECK_EQ(ioctl(slave, I_PUSH, "ttcompat"), 0);
    CHECK_EQ(ioctl(slave, I_FIND, "ldterm"), 1);
    CHECK_EQ(ioctl(slave, I_POP, 0), 0);
    CHECK_EQ(ioctl(slave, I_LOOK, name), 0);
    CHECK_STR(name, "ldterm");

    struct str_mlist names[4];
    struct str_list list = {4, names};
    CHECK_EQ(ioctl(slave, I_LIST, NULL), 3);
    CHECK(ioctl(slave, I_LIST, &list) == 0 && list.sl_nmods == 3);
    CHECK_STR(names[1].l_name, "ptem");
    CHECK_STR(names[2].l_name, "pts");

    /* Without ldterm, bytes pass as they are. */
    CHECK(ioctl(slave, I_POP, 0) == 0 && write(master, "a\r", 2) == 2 &&
          write(slave, "\n", 1) == 1);
    CHECK_READ(slave, 9, "a\r");
    CHECK_READ(master, 9, "\n");
    CHECK(ioctl(slave, I_PUSH, "ldterm") == 0 && write(slave, "\n", 1) == 1);
    CHECK_READ(master, 9, "\r\n");
}

static void messages(void)
{
    int size;
    CHECK_EQ(putmsg(master, NULL, PART("one\rtwo\r"), 0), 0);
    CHECK(ioctl(slave, I_NREAD, &size) > 0 && size == 4);
    CHECK_MESSAGE(slave, NULL, "one\n");
    CHECK_MESSAGE(master, NULL, "one\r\ntwo\r\n");
    CHECK_EQ(ioctl(slave, I_FLUSH, FLUSHR), 0);
    CHECK_EQ(polled(slave), 0);

    CHECK_EQ(putmsg(slave, PART("control"), PART("data\n"), RS_HIPRI), 0);
    CHECK_EQ(polled(master), POLLPRI);
    CHECK_ERRNO(read(master, data_bytes, 9), EBADMSG);
    CHECK_MESSAGE(master, "control", "data\n");
    CHECK_ERRNO(ioctl(slave, I_SENDFD, 0), EINVAL);
}

static void wrapped_requests(void)
{
    struct winsize size = {.ws_row = 50, .ws_col = 132}, got;
    CHECK_EQ(ioctl(master, I_STR, &(struct strioctl){TIOCSWINSZ, 0, sizeof size, (char *)&size}),
             0);
    struct strioctl request = {TIOCGWINSZ, -1, 0, (char *)&got};
    CHECK(ioctl(slave, I_STR, &request) == 0 && request.ic_len == sizeof got && got.ws_col == 132);
    CHECK(ioctl(master, I_STR, &(struct strioctl){ISPTM, 0, 0, NULL}) != -1);
    CHECK_ERRNO(ioctl(master, I_STR, &(struct strioctl){TIOCSWINSZ, 0, 1, (char *)&size}), EINVAL);
}

static void exit_on_input(int sig)
{
    (void)sig;
    _exit(7);
}

static void writing_before_the_slave_is_open(void)
{
    int early = open("/dev/ptmx", O_RDWR);
    CHECK(grantpt(early) == 0 && unlockpt(early) == 0 && write(early, "a\n", 2) == 2);
    int late = open(ptsname(early), O_RDWR | O_NOCTTY);
    CHECK_READ(late, 9, "a\n");
    CHECK_EQ(write(early, "b\n", 2), 2);
    CHECK_READ(early, 9, "b\r\n");
    CHECK(close(late) == 0 && close(early) == 0);
}

int main(void)
{
    master = open("/dev/ptmx", O_RDWR | O_NOCTTY);
    CHECK(master >= 0 && grantpt(master) == 0 && unlockpt(master) == 0);
    slave = open(ptsname(master), O_RDWR | O_NOCTTY);
    modules();
    messages();
    wrapped_requests();
    writing_before_the_slave_is_open();

    CHECK_EQ(outcome(CHILD(handle(SIGPOLL, exit_on_input, 0);
                           CHECK_EQ(ioctl(slave, I_SETSIG, S_INPUT), 0);
                           CHECK_EQ(write(master, "x\r", 2), 2))),
             7);
    CHECK_MESSAGE(slave, NULL, "x\n");

    /* The last close pops the modules. */
    close(slave);
    slave = open(ptsname(master), O_RDWR | O_NOCTTY);
    CHECK_EQ(ioctl(slave, I_FIND, "ptem"), 0);

    close(master);
    CHECK_MESSAGE(slave, "", "");
    CHECK_ERRNO(putmsg(slave, NULL, PART("x"), 0), ENXIO);
    CHECK_ERRNO(ioctl(slave, I_PUSH, "ptem"), ENXIO);
    return 0;
}
