/* XTI's errors, and the making of its structures; see t_error(3) and t_alloc(3). */
#include "endpoint.h"

#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>

int t_errno;

int *__t_errno(void)
{
    return &t_errno;
}
ALIAS(_t_errno, __t_errno);

int refuse(int error)
{
    t_errno = error;
    return -1;
}

const char *t_strerror(int error)
{
    static const char *const texts[] = {
        [TBADADDR] = "incorrect address format",
        [TBADOPT] = "incorrect option format",
        [TACCES] = "incorrect permissions",
        [TBADF] = "illegal file descriptor",
        [TNOADDR] = "could not allocate address",
        [TOUTSTATE] = "out of state",
        [TBADSEQ] = "bad call sequence number",
        [TSYSERR] = "system error",
        [TLOOK] = "event requires attention",
        [TBADDATA] = "illegal amount of data",
        [TBUFOVFLW] = "buffer not large enough",
        [TFLOW] = "flow control",
        [TNODATA] = "no data",
        [TNODIS] = "disconnect indication not found on queue",
        [TNOUDERR] = "unitdata error not found",
        [TBADFLAG] = "bad flags",
        [TNOREL] = "no orderly release found on queue",
        [TNOTSUPPORT] = "primitive or action not supported",
        [TSTATECHNG] = "state is in process of changing",
        [TNOSTRUCTYPE] = "unsupported structure type requested",
        [TBADNAME] = "invalid transport provider name",
        [TBADQLEN] = "qlen is zero",
        [TADDRBUSY] = "address in use",
        [TINDOUT] = "outstanding connection indications",
        [TPROVMISMATCH] = "transport provider mismatch",
        [TRESQLEN] = "resfd specified to accept with qlen > 0",
        [TRESADDR] = "resfd not bound to same address as fd",
        [TQFULL] = "incoming connection queue full",
        [TPROTO] = "XTI protocol error",
    };
    return error > 0 && error < (int)COUNT(texts) ? texts[error] : "error unknown";
}

int t_error(const char *prefix)
{
    const char *cause = t_errno == TSYSERR ? strerror(errno) : NULL;
    fprintf(stderr, "%s%s%s%s%s\n", prefix ? prefix : "", prefix && *prefix ? ": " : "",
            t_strerror(t_errno), cause ? ": " : "", cause ? cause : "");
    return 0;
}

/* Each structure begins with its buffers, which are named here in order. */
static const struct {
    size_t size;
    int buffers[3];
} structures[] = {
    [T_BIND] = {sizeof(struct t_bind), {T_ADDR}},
    [T_OPTMGMT] = {sizeof(struct t_optmgmt), {T_OPT}},
    [T_CALL] = {sizeof(struct t_call), {T_ADDR, T_OPT, T_UDATA}},
    [T_DIS] = {sizeof(struct t_discon), {T_UDATA}},
    [T_UNITDATA] = {sizeof(struct t_unitdata), {T_ADDR, T_OPT, T_UDATA}},
    [T_UDERROR] = {sizeof(struct t_uderr), {T_ADDR, T_OPT}},
    [T_INFO] = {sizeof(struct t_info), {0}},
};

int t_free(void *structure, int type)
{
    if (type < T_BIND || type > T_INFO)
        return refuse(TNOSTRUCTYPE);
    for (unsigned i = 0; structure && i < COUNT(structures->buffers) && structures[type].buffers[i];
         i++)
        free(((struct netbuf *)structure)[i].buf);
    free(structure);
    return 0;
}

/* A buffer that the transport has no use for is left empty. */
void *t_alloc(int fd, int type, int wanted)
{
    struct t_info info = {0};

    if (type < T_BIND || type > T_INFO)
        return refuse(TNOSTRUCTYPE), NULL;
    if (type != T_INFO && t_getinfo(fd, &info) < 0)
        return NULL;
    struct netbuf *buffers = calloc(1, structures[type].size);
    for (unsigned i = 0; buffers && i < COUNT(structures->buffers); i++) {
        int field = structures[type].buffers[i] & wanted;
        long size = field == T_ADDR                          ? info.addr
                    : field == T_UDATA && type == T_UNITDATA ? info.tsdu
                                                             : 0;
        if (size > 0 && !(buffers[i] = (struct netbuf){size, 0, calloc(1, size)}).buf) {
            t_free(buffers, type);
            buffers = NULL;
        }
    }
    return buffers ? buffers : (refuse(TSYSERR), NULL);
}
