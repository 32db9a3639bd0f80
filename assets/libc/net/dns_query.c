/* Asking the name servers of resolver(4). */
#include "resolver.h"

#include <netdb.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <sys/param.h>
#include <sys/time.h>
#include <unistd.h>

/* The bits of a header's second word. A message need not be aligned, so HEADER is not used here. */
enum {
    FLAGS_AT = 2,
    ANSWERS_AT = 6,
    RESPONSE = 0x8000,
    TRUNCATED = 0x200,
    RECURSE = 0x100,
    CODE = 0xf
};

static int fail_with(int host_error)
{
    *__h_errno() = host_error;
    return -1;
}

int res_mkquery(int operation, const char *name, int class, int type, const unsigned char *data,
                int data_size, const unsigned char *record, unsigned char *query, int size)
{
    struct __res_state *settings = __resolver();
    unsigned char *at = query;

    (void)data, (void)data_size, (void)record;
    if (operation != QUERY)
        return fail(EOPNOTSUPP);
    int length = dn_comp(name, query + HFIXEDSZ, size - HFIXEDSZ - QFIXEDSZ, NULL, NULL);
    if (length < 0)
        return fail(EMSGSIZE);
    memset(query, 0, HFIXEDSZ);
    int id = ++settings->id;
    PUTSHORT(id, at);
    PUTSHORT(settings->options & RES_RECURSE ? RECURSE : 0, at);
    PUTSHORT(1, at);
    at = query + HFIXEDSZ + length;
    PUTSHORT(type, at);
    PUTSHORT(class, at);
    return at - query;
}

static int receive(int fd, unsigned char *buffer, int size, hrtime_t deadline)
{
    for (hrtime_t left; (left = deadline - gethrtime()) > 0;)
        if (poll(&(struct pollfd){fd, POLLIN, 0}, 1, left / 1000000 + 1) > 0)
            return read(fd, buffer, size);
    return fail(ETIMEDOUT);
}

static int receive_all(int fd, unsigned char *buffer, int size, hrtime_t deadline)
{
    for (int done = 0, count; done < size; done += count)
        if ((count = receive(fd, buffer + done, size - done, deadline)) <= 0)
            return count < 0 ? -1 : fail(ECONNRESET);
    return size;
}

struct exchange {
    const unsigned char *query;
    unsigned char *answer;
    int query_size, room;
};

static int is_answer(const struct exchange *x, int length)
{
    return length >= HFIXEDSZ && _getshort(x->answer) == _getshort(x->query) &&
           _getshort(x->answer + FLAGS_AT) & RESPONSE;
}

static int over_udp(int fd, const struct exchange *x, hrtime_t deadline)
{
    int length = write(fd, x->query, x->query_size);

    while (length >= 0 && (length = receive(fd, x->answer, x->room, deadline)) >= 0 &&
           !is_answer(x, length))
        continue;
    return length;
}

/* Each message follows its length. An answer that does not fit is cut short, and marked so. */
static int over_tcp(int fd, const struct exchange *x, hrtime_t deadline)
{
    unsigned char prefix[INT16SZ] = {x->query_size >> 8, x->query_size};
    struct iovec parts[] = {{prefix, sizeof prefix}, {(void *)x->query, x->query_size}};

    if (writev(fd, parts, COUNT(parts)) < 0 || receive_all(fd, prefix, sizeof prefix, deadline) < 0)
        return -1;
    int length = receive_all(fd, x->answer, MIN(_getshort(prefix), x->room), deadline);
    if (!is_answer(x, length))
        return length < 0 ? -1 : fail(EBADMSG);
    if (length < _getshort(prefix))
        x->answer[FLAGS_AT] |= TRUNCATED >> 8;
    return length;
}

static int ask(const struct sockaddr_in *server, int type, const struct exchange *x)
{
    hrtime_t deadline = gethrtime() + MAX(_res.retrans, 1) * 1000000000LL;
    int fd = socket(AF_INET, type, 0), length = -1;

    if (fd < 0)
        return -1;
    if (connect(fd, server, sizeof *server) == 0)
        length = type == SOCK_DGRAM ? over_udp(fd, x, deadline) : over_tcp(fd, x, deadline);
    int error = errno;
    close(fd);
    errno = error;
    if (length >= 0 && type == SOCK_DGRAM && _getshort(x->answer + FLAGS_AT) & TRUNCATED &&
        !(_res.options & RES_IGNTC))
        return ask(server, SOCK_STREAM, x);
    return length;
}

/* A server that fails or refuses is passed over while there is another to ask. */
int res_send(const unsigned char *query, int query_size, unsigned char *answer, int room)
{
    const struct __res_state *settings = __resolver();
    int type = settings->options & RES_USEVC || query_size > PACKETSZ ? SOCK_STREAM : SOCK_DGRAM;
    int servers = MIN(settings->nscount, MAXNS), turns = servers * MAX(settings->retry, 1);
    unsigned char kept[PACKETSZ];

    if (query_size < HFIXEDSZ || room < HFIXEDSZ || servers < 1)
        return fail(EINVAL);
    if (query_size <= PACKETSZ) /* the answer may go to the same buffer */
        query = memcpy(kept, query, query_size);
    for (int turn = 0; turn < turns; turn++) {
        int length = ask(&settings->nsaddr_list[turn % servers], type,
                         &(struct exchange){query, answer, query_size, room});
        int code = length < 0 ? SERVFAIL : _getshort(answer + FLAGS_AT) & CODE;
        if (length >= 0 &&
            (turn + 1 == turns || (code != SERVFAIL && code != NOTIMP && code != REFUSED)))
            return length;
    }
    return -1;
}

int res_query(const char *name, int class, int type, unsigned char *answer, int room)
{
    unsigned char query[PACKETSZ];
    int length = res_mkquery(QUERY, name, class, type, NULL, 0, NULL, query, sizeof query);

    if (length < 0)
        return fail_with(NO_RECOVERY);
    if ((length = res_send(query, length, answer, room)) < 0)
        return fail_with(TRY_AGAIN);
    switch (_getshort(answer + FLAGS_AT) & CODE) {
    case NOERROR:
        return _getshort(answer + ANSWERS_AT) ? length : fail_with(NO_DATA);
    case NXDOMAIN:
        return fail_with(HOST_NOT_FOUND);
    case SERVFAIL:
        return fail_with(TRY_AGAIN);
    default:
        return fail_with(NO_RECOVERY);
    }
}

int res_querydomain(const char *name, const char *domain, int class, int type,
                    unsigned char *answer, int room)
{
    char full[MAXDNAME];

    if (snprintf(full, sizeof full, domain ? "%s.%s" : "%s", name, domain) >= (int)sizeof full)
        return fail_with(NO_RECOVERY);
    return res_query(full, class, type, answer, room);
}

/* That a name exists, though without such a record, is the more useful failure to report. */
int res_search(const char *name, int class, int type, unsigned char *answer, int room)
{
    char full[MAXDNAME];
    int exists = 0;

    for (int turn = 0; __search_name(name, turn, full); turn++) {
        int length = res_query(full, class, type, answer, room);
        if (length >= 0 || *__h_errno() == TRY_AGAIN)
            return length;
        exists |= *__h_errno() == NO_DATA;
    }
    return exists ? fail_with(NO_DATA) : -1;
}
