/* The transport-independent RPC of HP-UX 11.00, and the layouts that its macros reach into. */
/* cc: -lnsl */
#include "service.h"
#include <netdir.h>
#include <stddef.h>

_Static_assert(sizeof(XDR) == 24 && offsetof(struct xdr_ops, x_inline) == 24, "XDR");
_Static_assert(offsetof(CLIENT, cl_ops) == 4 && offsetof(struct clnt_ops, cl_destroy) == 16,
               "CLIENT");
_Static_assert(offsetof(AUTH, ah_ops) == 32 && sizeof(struct rpc_createerr) == 16, "AUTH");
_Static_assert(offsetof(SVCXPRT, xp_ops) == 8 && offsetof(SVCXPRT, xp_rtaddr) == 36, "SVCXPRT");

static const struct sockaddr_in *caller_of(SVCXPRT *xprt)
{
    CHECK(strcmp(xprt->xp_netid, "tcp") == 0 || strcmp(xprt->xp_netid, "udp") == 0);
    return (const struct sockaddr_in *)svc_getrpccaller(xprt)->buf;
}

/* Whatever comes that is not a call, the server drops it and carries on. */
static void send_rubbish(const struct netconfig *transport)
{
    static const u_long messages[][10] = {
        {0xffffffff, 1, 2, 3},
        {0x80000024, 1, CALL, 2, PROGRAM, 2, ECHO, AUTH_UNIX, 0x7fffffff},
        {1, CALL, 2, PROGRAM, 2, ECHO, AUTH_UNIX, 4, 0xffffffff},
    };
    struct sockaddr_in server;
    struct netbuf address = {sizeof server, 0, (char *)&server};

    CHECK(rpcb_getaddr(PROGRAM, 2, transport, &address, "localhost"));
    for (unsigned i = 0; i < sizeof messages / sizeof *messages; i++) {
        int fd =
            socket(AF_INET, transport->nc_semantics == NC_TPI_CLTS ? SOCK_DGRAM : SOCK_STREAM, 0);
        CHECK(connect(fd, &server, sizeof server) == 0 &&
              write(fd, messages[i], sizeof *messages) > 0 && close(fd) == 0);
    }
    CHECK_EQ(ask(clnt_tli_create(RPC_ANYFD, transport, &address, PROGRAM, 2, 0, 0), CALLER),
             INADDR_LOOPBACK);
}

static void check_command(const char *command, const char *want)
{
    char output[512] = "";
    FILE *pipe = popen(command, "r");
    CHECK(fread(output, 1, sizeof output - 1, pipe) > 0 && pclose(pipe) >= 0);
    CHECK_STR(output, want);
}

static void check_names(const struct netconfig *tcp)
{
    struct nd_addrlist *addresses;
    struct nd_hostservlist *names;

    CHECK_EQ(netdir_getbyname(tcp, &(struct nd_hostserv){"localhost", "telnet"}, &addresses),
             ND_OK);
    CHECK_STR(taddr2uaddr(tcp, addresses->n_addrs), "127.0.0.1.0.23");
    CHECK_EQ(netdir_options(tcp, ND_CHECK_RESERVEDPORT, -1, addresses->n_addrs), ND_OK);
    netdir_free(addresses, ND_ADDRLIST);
    CHECK_EQ(netdir_getbyname(tcp, &(struct nd_hostserv){HOST_SELF, "4000"}, &addresses), ND_OK);
    CHECK_STR(taddr2uaddr(tcp, addresses->n_addrs), "0.0.0.0.15.160");
    CHECK_EQ(netdir_getbyaddr(tcp, &names, uaddr2taddr(tcp, "127.0.0.1.0.23")), ND_OK);
    CHECK_STR(names->h_hostservs->h_host, "localhost");
    CHECK_STR(names->h_hostservs->h_serv, "telnet");
    CHECK_EQ(netdir_getbyname(tcp, &(struct nd_hostserv){HOST_ANY, "none"}, &addresses), ND_NOSERV);
    CHECK(!uaddr2taddr(tcp, "127.0.0.1"));
}

int main(void)
{
    struct netconfig *transport;
    void *listing = setnetconfig();
    u_long version = 0;
    int count;

    CHECK(svc_create(dispatch, PROGRAM, 2, "netpath") == 2 &&
          svc_create(dispatch, PROGRAM, 4, "circuit_v") == 1);
    check_names(getnetconfigent("tcp"));
    pid_t server = run_server();
    for (count = 0; (transport = getnetconfig(listing)); count++) {
        check_calls(clnt_tp_create("localhost", PROGRAM, 2, transport), 1000);
        send_rubbish(transport);
    }
    CHECK(count == 2 && endnetconfig(listing) == 0 && !getnetconfigent("ticots"));

    CHECK(clnt_create_vers("localhost", PROGRAM, &version, 1, 9, "tcp") && version == 4);
    CHECK(clnt_create_vers("localhost", PROGRAM, &version, 1, 3, "tcp") && version == 2);
    CHECK(!clnt_create_vers("localhost", PROGRAM, &version, 5, 9, "tcp"));
    CHECK_EQ(__rpc_createerr()->cf_stat, RPC_PROGVERSMISMATCH);
    CHECK_EQ(rpc_call("localhost", PROGRAM, 2, COUNT, xdr_void, NULL, xdr_int, &count, "visible"),
             RPC_SUCCESS);

    check_command("/usr/bin/rpcinfo -p | head -n 2",
                  "   program vers proto   port\n    100000    2   tcp    111  rpcbind\n");
    check_command("/usr/bin/rpcinfo -t localhost 0x20001234",
                  "program 536875572 version 4 ready and waiting\n");
    check_command("/usr/bin/rpcinfo -u localhost nfs 2 2>&1",
                  "rpcinfo: localhost: RPC: Program not registered\n");

    putenv("NETPATH=ticots:tcp");
    CLIENT *client = clnt_create("localhost", PROGRAM, 2, NULL);
    CHECK_STR(client->cl_netid, "tcp");
    CHECK(rpcb_unset(PROGRAM, 2, getnetconfigent("udp")) &&
          !clnt_create("localhost", PROGRAM, 2, "udp"));
    CHECK(getrpcport("localhost", PROGRAM, 2, IPPROTO_TCP) != 0);
    stop_server(client, server);
    return 0;
}
