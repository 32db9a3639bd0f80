/*
 * Either side of ledger.x, on the host with libtirpc or in the guest. Neither side asks the host's
 * port mapper: ports are given as arguments.
 *
 *   serve               prints its TCP and UDP ports on loopback, and serves
 *   call TCP UDP        calls such a server on the relay's host
 *   offer TCP UDP       serves on the first port, and on a UDP socket that greets the host's second
 *   visit TCP MAPPER    prints a UDP port, awaits that greeting, and calls both and the port mapper
 */
#include "check.h"
#include "ledger.h"
#include <netdb.h>
#include <rpc/pmap_clnt.h>
#include <rpc/pmap_prot.h>

#define FILTER(function) ((xdrproc_t)(void (*)(void))(function))

void ledger_1(struct svc_req *, SVCXPRT *);

entry *echo_1_svc(entry *given, struct svc_req *request)
{
    (void)request;
    return given;
}

int *owner_1_svc(void *nothing, struct svc_req *request)
{
    static int owner;
    const struct authunix_parms *who = (void *)request->rq_clntcred;

    (void)nothing;
    if (request->rq_cred.oa_flavor != AUTH_UNIX) {
        svcerr_weakauth(request->rq_xprt);
        return NULL;
    }
    owner = who->aup_uid + who->aup_gids[who->aup_len - 1] + strlen(who->aup_machname);
    return &owner;
}

void *quit_1_svc(void *nothing, struct svc_req *request)
{
    (void)nothing;
    exit(!svc_sendreply(request->rq_xprt, FILTER(xdr_void), NULL));
}

static struct sockaddr_in address_of(const char *host, int port)
{
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_port = htons(port)};
    memcpy(&address.sin_addr, gethostbyname(host)->h_addr, sizeof address.sin_addr);
    return address;
}

static int bound(int type, const char *host, int port)
{
    struct sockaddr_in address = address_of(host, port);
    int fd = socket(AF_INET, type, 0);
    CHECK_EQ(bind(fd, (struct sockaddr *)&address, sizeof address), 0);
    CHECK(type == SOCK_DGRAM || listen(fd, 5) == 0);
    return fd;
}

static int port_of(int fd)
{
    struct sockaddr_in address;
    CHECK_EQ(getsockname(fd, (struct sockaddr *)&address, &(socklen_t){sizeof address}), 0);
    return ntohs(address.sin_port);
}

static void serve(int stream, int datagrams)
{
    CHECK(svc_register(svctcp_create(stream, 0, 0), LEDGER, LEDGER_1, ledger_1, 0));
    CHECK(svc_register(svcudp_create(datagrams), LEDGER, LEDGER_1, ledger_1, 0));
    svc_run();
}

static const struct timeval patience = {50, 0};

static enum clnt_stat status_of(CLIENT *client, int procedure)
{
    return clnt_call(client, procedure, FILTER(xdr_void), NULL, FILTER(xdr_void), NULL, patience);
}

static void check_service(CLIENT *client, u_int size)
{
    entry last = {.more = {NOTE, {.text = "the last"}}};
    entry first = {-1,
                   4000000000U,
                   -3,
                   TRUE,
                   -5,
                   -0x123456789abLL,
                   0.25,
                   "seal",
                   {size, malloc(size)},
                   {3, (int[]){7, -8, 9}},
                   {CASH, {-1e100}},
                   &last};

    for (u_int i = 0; i < size; i++)
        first.scan.scan_val[i] = i * 7 + i / 251;
    CHECK(client && clnt_control(client, CLSET_TIMEOUT, (char *)&patience));
    const entry *got = echo_1(&first, client);
    CHECK(got && got->a == -1 && got->b == first.b && got->c == -3 && got->d && (int)got->e == -5);
    CHECK(got->large == first.large && got->rate == 0.25 && got->more.detail_u.amount == -1e100);
    CHECK(got->scan.scan_len == size && memcmp(got->scan.scan_val, first.scan.scan_val, size) == 0);
    CHECK(got->marks.marks_len == 3 && got->marks.marks_val[1] == -8 && !got->next->next);
    CHECK_STR(got->seal, "seal");
    CHECK_STR(got->next->more.detail_u.text, "the last");

    CHECK_EQ(status_of(client, 99), RPC_PROCUNAVAIL);
    CHECK_EQ(status_of(client, OWNER), RPC_AUTHERROR);
    client->cl_auth = authunix_create("peer", 1000, 20, 2, (gid_t[]){30, 40});
    CHECK_EQ(*owner_1(NULL, client), 1044);

    struct rpc_err error;
    CHECK(clnt_control(client, CLSET_VERS, (char *)&(uint32_t){2}));
    CHECK_EQ(status_of(client, NULLPROC), RPC_PROGVERSMISMATCH);
    clnt_geterr(client, &error);
    CHECK(error.re_vers.low == 1 && error.re_vers.high == 1);
    CHECK(clnt_control(client, CLSET_VERS, (char *)&(uint32_t){1}));
}

static CLIENT *stream_to(struct sockaddr_in server, u_long program, u_long version)
{
    return clnttcp_create(&server, program, version, &(int){RPC_ANYSOCK}, 0, 0);
}

static void call(struct sockaddr_in stream, struct sockaddr_in datagrams, int fd)
{
    CLIENT *client = stream_to(stream, LEDGER, LEDGER_1);
    check_service(clntudp_create(&datagrams, LEDGER, LEDGER_1, (struct timeval){5, 0}, &fd), 7001);
    check_service(client, 200001);
    CHECK_EQ(status_of(client, QUIT), RPC_SUCCESS);
}

static void check_port_mapper(CLIENT *client)
{
    struct pmap wanted = {LEDGER, LEDGER_1, IPPROTO_TCP, 0};
    struct pmaplist *all = NULL;
    u_int port, changed;

    CHECK(client);
    CHECK_EQ(clnt_call(client, PMAPPROC_DUMP, FILTER(xdr_void), NULL, FILTER(xdr_pmaplist),
                       (char *)&all, patience),
             RPC_SUCCESS);
    CHECK(all->pml_map.pm_port == PMAPPORT && all->pml_next->pml_next->pml_map.pm_prog == LEDGER);
    CHECK_EQ(clnt_call(client, PMAPPROC_UNSET, FILTER(xdr_pmap), (char *)&wanted, FILTER(xdr_u_int),
                       (char *)&changed, patience),
             RPC_SUCCESS);
    CHECK_EQ(clnt_call(client, PMAPPROC_GETPORT, FILTER(xdr_pmap), (char *)&wanted,
                       FILTER(xdr_u_int), (char *)&port, patience),
             RPC_SUCCESS);
    CHECK(!changed && port == all->pml_next->pml_next->pml_map.pm_port);
}

int main(int argc, char **argv)
{
    int first = argc > 3 ? atoi(argv[2]) : 0, second = argc > 3 ? atoi(argv[3]) : 0;
    struct sockaddr_in other;

    setbuf(stdout, NULL);
    if (strcmp(argv[1], "call") == 0) {
        call(address_of("relayhost", first), address_of("relayhost", second), RPC_ANYSOCK);
    } else if (strcmp(argv[1], "offer") == 0) {
        int stream = bound(SOCK_STREAM, "0.0.0.0", first),
            datagrams = bound(SOCK_DGRAM, "0.0.0.0", 0);
        other = address_of("relayhost", second);
        CHECK(pmap_set(LEDGER, LEDGER_1, IPPROTO_TCP, first));
        /* The relay lets datagrams in only from where the guest has sent one. */
        CHECK_EQ(sendto(datagrams, "!", 1, 0, (struct sockaddr *)&other, sizeof other), 1);
        serve(stream, datagrams);
    } else if (strcmp(argv[1], "serve") == 0) {
        int stream = bound(SOCK_STREAM, "127.0.0.1", 0),
            datagrams = bound(SOCK_DGRAM, "127.0.0.1", 0);
        printf("%d %d\n", port_of(stream), port_of(datagrams));
        serve(stream, datagrams);
    } else {
        int datagrams = bound(SOCK_DGRAM, "127.0.0.1", 0);
        printf("%d\n", port_of(datagrams));
        CHECK_EQ(recvfrom(datagrams, &(char){0}, 1, 0, (struct sockaddr *)&other,
                          &(socklen_t){sizeof other}),
                 1);
        /* The relay may take a moment to offer the guest's ports. */
        while (!stream_to(address_of("127.0.0.1", first), LEDGER, LEDGER_1) ||
               !stream_to(address_of("127.0.0.1", second), PMAPPROG, PMAPVERS))
            usleep(10000);
        check_port_mapper(stream_to(address_of("127.0.0.1", second), PMAPPROG, PMAPVERS));
        call(address_of("127.0.0.1", first), other, datagrams);
    }
    return 0;
}
