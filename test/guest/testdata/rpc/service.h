/* A small service, for the tests of RPC to call. */
#include "check.h"
#include <rpc/rpc.h>
#include <signal.h>
#include <sys/wait.h>

enum { PROGRAM = 0x20001234, ECHO = 1, COUNT, WHO, SILENT, CALLER, QUIT };

static const struct timeval patience = {10, 0};
static int counted;

/* The caller's address, where the macro of the release under test reads it. */
static const struct sockaddr_in *caller_of(SVCXPRT *xprt);

static void dispatch(struct svc_req *request, SVCXPRT *xprt)
{
    const struct authunix_parms *who = request->rq_clntcred;
    char *text = NULL;

    if (request->rq_proc == NULLPROC || request->rq_proc == QUIT) {
        CHECK(svc_sendreply(xprt, xdr_void, NULL));
        if (request->rq_proc == QUIT)
            svc_exit();
    } else if (request->rq_proc == ECHO && !svc_getargs(xprt, xdr_wrapstring, &text)) {
        svcerr_decode(xprt);
    } else if (request->rq_proc == ECHO) {
        CHECK(svc_sendreply(xprt, xdr_wrapstring, &text) &&
              svc_freeargs(xprt, xdr_wrapstring, &text));
    } else if (request->rq_proc == COUNT) {
        CHECK(svc_sendreply(xprt, xdr_int, &(int){++counted}));
    } else if (request->rq_proc == WHO && request->rq_cred.oa_flavor != AUTH_UNIX) {
        svcerr_weakauth(xprt);
    } else if (request->rq_proc == WHO) {
        CHECK(svc_sendreply(xprt, xdr_int, &(int){who->aup_uid}));
    } else if (request->rq_proc == SILENT) {
        counted++;
    } else if (request->rq_proc == CALLER) {
        CHECK(svc_sendreply(xprt, xdr_u_int, &(u_int){caller_of(xprt)->sin_addr.s_addr}));
    } else {
        svcerr_noproc(xprt);
    }
}

static int ask(CLIENT *client, int procedure)
{
    int answer = -1;
    CHECK_EQ(clnt_call(client, procedure, xdr_void, NULL, xdr_int, &answer, patience), RPC_SUCCESS);
    return answer;
}

#define STATUS(client, procedure)                                                                  \
    clnt_call(client, procedure, xdr_void, NULL, xdr_void, NULL, patience)

static void check_calls(CLIENT *client, size_t size)
{
    char *text = memset(calloc(size + 1, 1), 'x', size), *echo = NULL;

    CHECK(client);
    CHECK_EQ(clnt_call(client, ECHO, xdr_wrapstring, &text, xdr_wrapstring, &echo, patience),
             RPC_SUCCESS);
    CHECK(strcmp(echo, text) == 0 && clnt_freeres(client, xdr_wrapstring, &echo) && !echo);
    CHECK_EQ(STATUS(client, ECHO), RPC_CANTDECODEARGS);
    CHECK_EQ(STATUS(client, 99), RPC_PROCUNAVAIL);
    CHECK_EQ(clnt_call(client, NULLPROC, xdr_void, NULL, xdr_int, &(int){0}, patience),
             RPC_CANTDECODERES);
    CHECK_EQ(STATUS(client, WHO), RPC_AUTHERROR);
    CHECK_STR(clnt_sperror(client, "who"),
              "who: RPC: Authentication error; why = Client credential too weak");
    client->cl_auth = authunix_create_default();
    CHECK_EQ(ask(client, WHO), getuid());
    CHECK_EQ(STATUS(client, SILENT), RPC_TIMEDOUT);
    CHECK_EQ(STATUS(client, NULLPROC), RPC_SUCCESS);
}

static pid_t run_server(void)
{
    pid_t server = fork();
    if (server == 0) {
        svc_run();
        svc_unregister(PROGRAM, 2);
        exit(0);
    }
    for (int fd = 0; fd < svc_max_pollfd; fd++) {
        if (FD_ISSET(fd, &svc_fdset))
            close(fd);
    }
    return server;
}

static void stop_server(CLIENT *client, pid_t server)
{
    int status;
    CHECK(STATUS(client, QUIT) == RPC_SUCCESS && waitpid(server, &status, 0) == server &&
          status == 0);
}
