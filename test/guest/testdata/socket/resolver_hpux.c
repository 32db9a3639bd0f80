/* resolver(4), against a name server of the test's own on the machine's loopback. */
/* user: root */
#include "check.h"

#include <arpa/inet.h>
#include <netdb.h>
#include <poll.h>
#include <resolv.h>
#include <signal.h>
#include <sys/socket.h>

static void configure(const char *text)
{
    FILE *file = fopen("/etc/resolv.conf", "w");
    CHECK(file && fputs(text, file) >= 0 && fclose(file) == 0);
    CHECK_EQ(res_init(), 0);
}

/* The example of RFC 1035, section 4.1.4. */
static void test_names(void)
{
    unsigned char message[80] = {0}, *earlier[8] = {message}, *end = message + sizeof message;
    char text[MAXDNAME], longest[300];

    CHECK_EQ(dn_comp("F.ISI.ARPA", message + 20, 20, earlier, earlier + 8), 12);
    CHECK_EQ(dn_comp("FOO.f.isi.arpa.", message + 40, 20, earlier, earlier + 8), 6);
    CHECK_EQ(dn_comp("ARPA", message + 64, 2, earlier, earlier + 8), 2);
    CHECK(!memcmp(message + 20, "\1F\3ISI\4ARPA", 12) && !memcmp(message + 40, "\3FOO\300\24", 6));
    CHECK(!memcmp(message + 64, "\300\32", 2));
    CHECK_EQ(dn_expand(message, end, message + 40, text, 15), 6);
    CHECK_STR(text, "FOO.F.ISI.ARPA");
    for (int size = 0; size < 15; size++) {
        text[size] = '!';
        CHECK(dn_expand(message, end, message + 40, text, size) == -1 && text[size] == '!');
    }
    CHECK(dn_skipname(message + 20, end) == 12 && dn_skipname(message + 20, message + 31) == -1);
    CHECK_EQ(dn_comp("a\\.b.c", message, 20, NULL, NULL), 7);
    CHECK_EQ(dn_expand(message, end, message, text, sizeof text), 7);
    CHECK_STR(text, "a\\.b.c");
    CHECK_EQ(dn_comp("a..b", message, 20, NULL, NULL) & dn_comp("abc", message, 4, NULL, NULL), -1);
    for (size_t i = 0; i < sizeof longest; i++)
        longest[i] = i == sizeof longest - 1 ? '\0' : i % 2 ? '.' : 'a';
    CHECK_EQ(dn_comp(longest, (unsigned char *)text, sizeof text, NULL, NULL), -1);
    memcpy(message, "\300\0\300\377", 4); /* a loop, and a pointer beyond the end */
    CHECK_EQ(dn_expand(message, end, message, text, 9) &
                 dn_expand(message, end, message + 2, text, 9),
             -1);
}

/* Gives names in b.test an address, and "big" one only over TCP. */
static int respond(unsigned char *message, int length, int over_tcp)
{
    HEADER *header = (HEADER *)message;
    char name[MAXDNAME];

    CHECK(header->rd && header->qdcount == 1);
    CHECK_EQ(dn_expand(message, message + length, message + HFIXEDSZ, name, sizeof name),
             length - HFIXEDSZ - QFIXEDSZ);
    header->qr = 1;
    header->tc = strcmp(name, "big.b.test") == 0 && !over_tcp;
    header->rcode = strstr(name, "b.test") ? NOERROR : NXDOMAIN;
    if (header->tc || header->rcode || _getshort(message + length - QFIXEDSZ) != T_A)
        return length;
    header->ancount = 1;
    memcpy(message + length, "\300\14\0\1\0\1\0\0\0\74\0\4\177\0\0\11", 16);
    return length + 16;
}

static int bound(int type, const char *address)
{
    struct sockaddr_in own = {
        .sin_family = AF_INET, .sin_port = 53, .sin_addr = {inet_addr(address)}};
    int fd = socket(AF_INET, type, 0);

    CHECK_EQ(bind(fd, &own, sizeof own), 0);
    CHECK(type == SOCK_DGRAM || listen(fd, 1) == 0);
    return fd;
}

static void serve(int udp, int tcp)
{
    for (;;) {
        struct pollfd waits[] = {{udp, POLLIN, 0}, {tcp, POLLIN, 0}};
        unsigned char message[PACKETSZ] __attribute__((aligned(4))), size[2];
        struct sockaddr_in client;

        poll(waits, 2, -1);
        if (waits[0].revents) {
            int length = recvfrom(udp, message, sizeof message, 0, &client, &(int){sizeof client});
            sendto(udp, "not the answer", 14, 0, &client, sizeof client);
            sendto(udp, message, respond(message, length, 0), 0, &client, sizeof client);
            continue;
        }
        int fd = accept(tcp, NULL, NULL);
        CHECK_EQ(read(fd, size, 2), 2);
        size[1] = respond(message, read(fd, message, size[1]), 1);
        CHECK(write(fd, size, 2) == 2 && write(fd, message, size[1]) == size[1]);
        close(fd);
    }
}

/* The name that a search is answered for. */
static const char *found(const char *name)
{
    static char full[MAXDNAME];
    unsigned char answer[PACKETSZ];
    int length = res_search(name, C_IN, T_A, answer, sizeof answer);

    if (length < 0)
        return hstrerror(h_errno);
    CHECK_EQ(_getlong(answer + length - INADDRSZ), 0x7f000009);
    CHECK(dn_expand(answer, answer + length, answer + HFIXEDSZ, full, sizeof full) > 0);
    return full;
}

int main(void)
{
    unsigned char answer[PACKETSZ];

    test_names();
    CHECK_STR(found("nobody.is.listening"), "Host name lookup failure");

    int udp = bound(SOCK_DGRAM, "127.0.0.4"), tcp = bound(SOCK_STREAM, "127.0.0.4");
    bound(SOCK_DGRAM, "127.0.0.3"); /* a server that never answers */
    pid_t server = fork();
    if (server == 0)
        serve(udp, tcp);
    configure("; servers\nnameserver 127.0.0.2\nnameserver 127.0.0.3\nnameserver\t127.0.0.4\n"
              "nameserver 127.0.0.5\ndomain c.test\nsearch a.test b.test # ours\n");
    CHECK_EQ(_res.nscount, 3);
    CHECK_STR(_res.defdname, "a.test");
    CHECK_STR(found("www"), "www.b.test");
    CHECK_STR(found("big"), "big.b.test");
    CHECK_STR(found("www.b.test"), "www.b.test");
    CHECK_STR(found("www."), "Unknown host");
    CHECK(res_search("www", C_IN, T_MX, answer, sizeof answer) == -1 && h_errno == NO_DATA);
    CHECK(res_querydomain("www", "b.test", C_IN, T_A, answer, sizeof answer) > 0);

    configure("nameserver 127.0.0.4\ndomain b.test\noptions ndots:3\n");
    CHECK_STR(found("www.b.test"), "www.b.test.b.test");
    putenv("LOCALDOMAIN=x.b.test");
    putenv("RES_OPTIONS=ndots:1");
    res_init();
    CHECK_STR(found("www"), "www.x.b.test");
    CHECK_STR(found("www.b.test"), "www.b.test");

    /* The machine knows its own name without a server, which shows that hosts are searched for too.
     */
    unsetenv("LOCALDOMAIN");
    CHECK_EQ(sethostname("museum.d.test", 13), 0);
    configure("");
    CHECK(gethostbyname("museum") && !gethostbyname("museum."));
    CHECK_STR(gethostbyname("museum")->h_name, "museum.d.test");
    return kill(server, SIGKILL);
}
