/* libnm's requests for objects of the network's MIB; see <sys/mib.h>. */
#include "machine.h"

#include "internal/libc.h"

#include <stddef.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

/* A run of the bytes by which an entry is chosen. */
struct key {
    unsigned char offset, size;
};

#define KEY(type, member)                                                                          \
    {                                                                                              \
        offsetof(type, member), sizeof(((type *)0)->member)                                        \
    }

/* A table's objects are its count, then the table, then an entry. */
static const struct table {
    unsigned count_id;
    gatherer *gather;
    size_t entry_size;
    struct key keys[4];
} tables[] = {
    {ID_ifNumber, interfaces, sizeof(mib_ifEntry), {KEY(mib_ifEntry, ifIndex)}},
    {ID_atNumEnt, neighbours, sizeof(mib_AtEntry), {KEY(mib_AtEntry, NetAddr)}},
    {ID_ipAddrNumEnt, addresses, sizeof(mib_ipAdEnt), {KEY(mib_ipAdEnt, Addr)}},
    {ID_ipRouteNumEnt, routes, sizeof(mib_ipRouteEnt), {KEY(mib_ipRouteEnt, Dest)}},
    {ID_ipNetToMediaTableNum,
     neighbours,
     sizeof(mib_ipNetToMediaEnt),
     {KEY(mib_ipNetToMediaEnt, NetAddr)}},
    {ID_tcpConnNumEnt,
     connections,
     sizeof(mib_tcpConnEnt),
     {KEY(mib_tcpConnEnt, LocalAddress), KEY(mib_tcpConnEnt, LocalPort),
      KEY(mib_tcpConnEnt, RemAddress), KEY(mib_tcpConnEnt, RemPort)}},
    {ID_udpLsnNumEnt,
     listeners,
     sizeof(mib_udpLsnEnt),
     {KEY(mib_udpLsnEnt, LocalAddress), KEY(mib_udpLsnEnt, LocalPort)}},
};

/* A group's first object is all of it, and those up to the last are its words. */
static const struct group {
    unsigned first_id, last_id;
    gatherer *gather;
} groups[] = {
    {ID_sysDescr, ID_sysDescr, description}, {ID_sysUpTime, ID_sysUpTime, uptime},
    {ID_ip, ID_ipFragCreates, ip_counters},  {ID_icmp, ID_icmpOutAddrMaskReps, icmp_counters},
    {ID_tcp, ID_tcpOutRsts, tcp_counters},   {ID_udp, ID_udpOutDatagrams, udp_counters},
};

static int store(const struct nmparms *request, const void *data, size_t size)
{
    if (size > *request->len)
        return fail(EINVAL);
    memcpy(request->buffer, data, *request->len = size);
    return 0;
}

/* A table may have grown since it was counted, so the caller gets the entries that fit. */
static int store_entries(const struct nmparms *request, const struct answer *answer,
                         size_t entry_size)
{
    size_t room = *request->len - *request->len % entry_size;
    return store(request, answer->data, room > 0 && room < answer->size ? room : answer->size);
}

static int has_key(const struct table *table, const char *entry, const char *wanted)
{
    for (const struct key *key = table->keys; key < table->keys + COUNT(table->keys); key++) {
        if (memcmp(entry + key->offset, wanted + key->offset, key->size) != 0)
            return 0;
    }
    return 1;
}

static int from_table(const struct nmparms *request, const struct table *table,
                      const struct answer *answer)
{
    if (request->objid == table->count_id)
        return store(request, &(int){answer->size / table->entry_size}, sizeof(int));
    if (request->objid == table->count_id + 1)
        return store_entries(request, answer, table->entry_size);
    if (*request->len < table->entry_size)
        return fail(EINVAL);
    for (size_t at = 0; at < answer->size; at += table->entry_size) {
        if (has_key(table, answer->data + at, request->buffer))
            return store(request, answer->data + at, table->entry_size);
    }
    return fail(ENOENT);
}

static int from_group(const struct nmparms *request, const struct group *group,
                      const struct answer *answer)
{
    unsigned index = request->objid - group->first_id;
    if (index == 0)
        return store(request, answer->data, answer->size);
    return store(request, (counter *)answer->data + index - 1, sizeof(counter));
}

static int gather(int fd, gatherer *function, struct answer *answer)
{
    function(fd, answer);
    return answer->error ? fail(answer->error) : 0;
}

static int answer_request(int fd, const struct nmparms *request, struct answer *answer)
{
    for (const struct table *table = tables; table < tables + COUNT(tables); table++) {
        if (request->objid - table->count_id <= 2)
            return gather(fd, table->gather, answer) < 0 ? -1 : from_table(request, table, answer);
    }
    for (const struct group *group = groups; group < groups + COUNT(groups); group++) {
        if (request->objid >= group->first_id && request->objid <= group->last_id)
            return gather(fd, group->gather, answer) < 0 ? -1 : from_group(request, group, answer);
    }
    /* Nothing ever discards a route. */
    return request->objid == ID_ipRoutingDiscards ? store(request, &(counter){0}, sizeof(counter))
                                                  : fail(EINVAL);
}

int get_mib_info(int fd, struct nmparms *request)
{
    struct answer answer = {0};
    struct sockaddr address;

    if (getsockname(fd, &address, &(int){sizeof address}) < 0)
        return fail(EBADF);
    if (!request || !request->buffer || !request->len)
        return fail(EINVAL);
    int result = answer_request(fd, request, &answer);
    free(answer.data);
    return result;
}

/* The network is the embedder's to configure. */
int set_mib_info(int fd, struct nmparms *request)
{
    (void)fd, (void)request;
    return fail(EPERM);
}

/* The descriptor is a socket, through which any of the network's devices can be asked about. */
int open_mib(const char *device, int flags, int instance, int asynchronous)
{
    static const char *const devices[] = {"/dev/ip",  "/dev/tcp",  "/dev/udp",   "/dev/arp",
                                          "/dev/lan", "/dev/dlpi", "/dev/netman"};

    (void)flags, (void)instance, (void)asynchronous;
    for (unsigned i = 0; i < COUNT(devices); i++) {
        if (strncmp(device, devices[i], strlen(devices[i])) == 0)
            return socket(AF_INET, SOCK_DGRAM, 0);
    }
    return fail(ENOENT);
}

int close_mib(int fd)
{
    return close(fd);
}

int get_physical_stat(nmapi_phystat *list, unsigned *size)
{
    struct answer answer = {0};
    int fd = socket(AF_INET, SOCK_DGRAM, 0);

    if (fd < 0)
        return -1;
    int result = gather(fd, physical_interfaces, &answer) < 0
                     ? -1
                     : store_entries(&(struct nmparms){0, list, size}, &answer, sizeof *list);
    close(fd);
    free(answer.data);
    return result;
}
