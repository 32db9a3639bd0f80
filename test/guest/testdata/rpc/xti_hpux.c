/* XTI's endpoints: their states, events and data. */
/* cc: -lxti */
#include "check.h"
#include <fcntl.h>
#include <netinet/in.h>
#include <xti.h>

#define REFUSED(call, error) CHECK((call) == -1 && t_errno == (error))

static struct t_bind *bind_any(int fd, unsigned queue)
{
    struct t_bind *bound = t_alloc(fd, T_BIND, T_ALL);
    CHECK(t_bind(fd, &(struct t_bind){.qlen = queue}, bound) == 0 && bound->qlen == queue);
    ((struct sockaddr_in *)bound->addr.buf)->sin_addr.s_addr = INADDR_LOOPBACK;
    return bound;
}

static void check_connections(void)
{
    struct t_info info;
    int listener = t_open("/dev/tcp", O_RDWR, &info), client = t_open("/dev/tcp", O_RDWR, NULL);
    int server = t_open("/dev/inet_cots", O_RDWR | O_NONBLOCK, NULL), flags;
    struct t_call to = {.addr = bind_any(listener, 2)->addr},
                  *from = t_alloc(listener, T_CALL, T_ALL);
    struct t_discon why = {0};
    char text[8] = "";

    CHECK(info.servtype == T_COTS_ORD && t_getstate(client) == T_UNBND && t_look(listener) == 0);
    REFUSED(t_connect(client, &to, NULL), TOUTSTATE);
    REFUSED(t_bind(client, &(struct t_bind){to.addr, 0}, NULL), TADDRBUSY);
    CHECK(t_bind(client, NULL, NULL) == 0 && t_connect(client, &to, NULL) == 0);
    CHECK(t_look(listener) == T_LISTEN && t_listen(listener, from) == 0 &&
          t_getstate(listener) == T_INCON);
    REFUSED(t_accept(listener, server, &(struct t_call){.sequence = client}), TBADSEQ);
    CHECK(t_accept(listener, server, from) == 0 && t_getstate(listener) == T_IDLE);

    REFUSED(t_rcv(server, text, sizeof text, &flags), TNODATA);
    CHECK(t_snd(client, "hello", 5, 0) == 5 && t_sndrel(client) == 0 && t_look(server) == T_DATA);
    CHECK(t_rcv(server, text, sizeof text, &flags) == 5 && strcmp(text, "hello") == 0);
    REFUSED(t_rcv(server, text, sizeof text, &flags), TLOOK);
    CHECK(t_look(server) == T_ORDREL && t_rcvrel(server) == 0 && t_getstate(server) == T_INREL);
    CHECK(t_snd(server, "bye", 3, 0) == 3 && t_sndrel(server) == 0 && t_getstate(server) == T_IDLE);
    CHECK(t_rcv(client, text, sizeof text, &flags) == 3 && t_rcvrel(client) == 0);

    CHECK(t_connect(client, &to, NULL) == 0 && t_listen(listener, from) == 0 &&
          t_snddis(listener, from) == 0);
    REFUSED(t_rcv(client, text, sizeof text, &flags), TLOOK);
    CHECK(t_rcvdis(client, &why) == 0 && why.reason == ECONNRESET && t_close(listener) == 0);
    REFUSED(t_connect(client, &to, NULL), TLOOK);
    CHECK(t_look(client) == T_DISCONNECT && t_rcvdis(client, &why) == 0 &&
          why.reason == ECONNREFUSED);
    CHECK(t_unbind(client) == 0 && t_sync(client) == T_UNBND && t_free(from, T_CALL) == 0);
}

static void check_datagrams(void)
{
    int fd = t_open("/dev/udp", O_RDWR | O_NONBLOCK, NULL), flags;
    struct t_unitdata out = {.addr = bind_any(fd, 0)->addr, .udata = {0, 4, "abc"}},
                      *in = t_alloc(fd, T_UNITDATA, T_ALL);

    REFUSED(t_rcvudata(fd, in, &flags), TNODATA);
    REFUSED(t_snd(fd, "x", 1, 0), TNOTSUPPORT);
    CHECK(t_sndudata(fd, &out) == 0 && t_look(fd) == T_DATA && t_rcvudata(fd, in, &flags) == 0);
    CHECK_STR(in->udata.buf, "abc");
    CHECK(in->addr.len == out.addr.len && memcmp(in->addr.buf, out.addr.buf, out.addr.len) == 0);
}

int main(void)
{
    /* This is how a server from rpcgen learns that inetd did not start it. */
    REFUSED(t_getstate(open("/dev/null", O_RDONLY)), TBADF);
    REFUSED(t_open("/dev/ocots", O_RDWR, NULL), TBADNAME);
    CHECK_STR(t_strerror(t_errno), "invalid transport provider name");
    check_connections();
    check_datagrams();
    return 0;
}
