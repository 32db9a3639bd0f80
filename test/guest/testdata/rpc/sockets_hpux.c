/* RPC as HP-UX 10.20 had it, in libc.1, with the port mapper that the first call starts. */
/* cc: -l:libc.1 */
#include "service.h"
#include <rpcsvc/ypclnt.h>

static const struct sockaddr_in *caller_of(SVCXPRT *xprt)
{
    return (const struct sockaddr_in *)((char *)xprt + 16);
}

static char *twice(int *number)
{
    static int result;
    result = 2 * *number;
    return (char *)&result;
}

static bool_t take_result(int *result, struct sockaddr_in *responder)
{
    return *result == 42 &&
           responder->sin_port == getrpcport("localhost", PROGRAM + 1, 1, IPPROTO_UDP);
}

static void check_portmap(SVCXPRT *udp)
{
    struct sockaddr_in here;
    u_long port;
    int count = 0, result;

    CHECK(get_myaddress(&here) == 0 &&
          pmap_getport(&here, PROGRAM, 2, IPPROTO_UDP) == udp->xp_port);
    for (struct pmaplist *each = pmap_getmaps(&here); each; each = each->pml_next)
        count++;
    CHECK_EQ(count, 5);
    CHECK(!pmap_set(PROGRAM, 2, IPPROTO_UDP, 5555) && !pmap_set(7, 1, IPPROTO_UDP, 600) &&
          !pmap_unset(PMAPPROG, PMAPVERS));
    CHECK(callrpc("localhost", PROGRAM + 1, 1, 1, xdr_int, &(int){4}, xdr_int, &result) == 0 &&
          result == 8);
    CHECK_EQ(pmap_rmtcall(&here, PROGRAM + 1, 1, 1, xdr_int, &(int){5}, xdr_int, &result, patience,
                          &port),
             RPC_SUCCESS);
    CHECK_EQ(result, 10);
    CHECK_EQ(clnt_broadcast(PROGRAM + 1, 1, 1, xdr_int, &(int){21}, xdr_int, &result, take_result),
             RPC_SUCCESS);
    CHECK_EQ(clnt_broadcast(PROGRAM + 9, 1, 0, xdr_void, NULL, xdr_void, NULL, take_result),
             RPC_TIMEDOUT);
}

static void check_failures(void)
{
    CHECK(!clnt_create("localhost", PROGRAM + 9, 1, "udp"));
    CHECK_STR(clnt_spcreateerror("localhost"), "localhost: RPC: Program not registered");
    CHECK(!clnt_create("absent.invalid", PROGRAM, 2, "tcp") &&
          rpc_createerr.cf_stat == RPC_UNKNOWNHOST);
    CHECK(!clnt_create("localhost", PROGRAM, 2, "x25") &&
          rpc_createerr.cf_stat == RPC_UNKNOWNPROTO);
    CHECK(!clnttcp_create(&(struct sockaddr_in){AF_INET, 9999, {INADDR_LOOPBACK}, {0}}, PROGRAM, 2,
                          &(int){RPC_ANYSOCK}, 0, 0));
    CHECK_STR(clnt_spcreateerror("tcp"), "tcp: RPC: Remote system error - Connection refused");
    CLIENT *client = clnt_create("localhost", PROGRAM, 7, "udp");
    CHECK_EQ(STATUS(client, NULLPROC), RPC_PROGVERSMISMATCH);
    CHECK_STR(clnt_sperror(client, "7"),
              "7: RPC: Program/version mismatch; low version = 2, high version = 2");
}

int main(void)
{
    SVCXPRT *udp = svcudp_create(RPC_ANYSOCK), *tcp = svctcp_create(RPC_ANYSOCK, 0, 0);
    char *text;
    u_long xid;

    CHECK(svc_register(svcraw_create(), PROGRAM, 2, dispatch, 0));
    check_calls(clntraw_create(PROGRAM, 2), 100);
    CHECK(svc_register(udp, PROGRAM, 2, dispatch, IPPROTO_UDP) &&
          svc_register(tcp, PROGRAM, 2, dispatch, IPPROTO_TCP));
    CHECK(svcudp_enablecache(udp, 4) &&
          registerrpc(PROGRAM + 1, 1, 1, twice, xdr_int, xdr_int) == 0);
    pid_t server = run_server();

    CLIENT *datagrams = clnt_create("localhost", PROGRAM, 2, "udp"),
           *stream = clnt_create("localhost", PROGRAM, 2, "tcp");
    check_calls(datagrams, 8000);
    check_calls(stream, 300000);
    CHECK(ask(datagrams, CALLER) == INADDR_LOOPBACK && ask(stream, CALLER) == INADDR_LOOPBACK);

    /* A call that is sent again is answered from the cache. A batch waits for an ordinary call. */
    int count = ask(datagrams, COUNT);
    CHECK(clnt_control(datagrams, CLGET_XID, &xid) && clnt_control(datagrams, CLSET_XID, &xid));
    CHECK_EQ(ask(datagrams, COUNT), count);
    for (int i = 0; i < 10; i++)
        CHECK_EQ(clnt_call(stream, SILENT, xdr_void, NULL, NULL, NULL, (struct timeval){0}),
                 RPC_SUCCESS);
    CHECK(ask(datagrams, COUNT) == count + 1 && ask(stream, COUNT) == count + 12);

    check_portmap(udp);
    check_failures();
    stop_server(datagrams, server);
    CHECK_EQ(STATUS(stream, NULLPROC), RPC_CANTRECV);
    CHECK_EQ(getrpcport("localhost", PROGRAM, 2, IPPROTO_TCP), 0);

    CHECK_EQ(yp_get_default_domain(&text), YPERR_NODOM);
    CHECK_EQ(yp_match(text, "passwd.byname", "root", 4, &text, &count), YPERR_BADARGS);
    CHECK(yp_bind("elsewhere") == YPERR_YPBIND && ypprot_err(-3) == YPERR_KEY &&
          ypprot_err(1) == 0);
    return 0;
}
