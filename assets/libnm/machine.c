/* The tables and counters of the MIB, from what the kernel knows. */
#include "machine.h"

#include "internal/libc.h"

#include <net/if.h>
#include <netinet/in.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/pstat.h>
#include <time.h>
#include <unistd.h>

enum { MAX_INTERFACES = 8, LARGEST_PACKET = 65535, LAN_SPEED = 10000000 };

#define ADD(answer, ...) add(answer, &(__VA_ARGS__), sizeof(__VA_ARGS__))

void add(struct answer *answer, const void *data, size_t size)
{
    char *longer = realloc(answer->data, answer->size + size);
    if (!longer) {
        answer->error = ENOMEM;
        return;
    }
    memcpy(longer + answer->size, data, size);
    answer->data = longer;
    answer->size += size;
}

static struct traffic traffic(struct answer *answer)
{
    struct traffic all = {0};
    if (pstat(PSTAT_TRAFFIC, (void *)&all, sizeof all, 1, 0) < 0)
        answer->error = errno;
    return all;
}

struct interface {
    char name[IFNAMSIZ];
    int index, is_loopback, mtu;
    ip_addr address, mask;
};

static ip_addr address_in(const struct ifreq *request)
{
    return ((const struct sockaddr_in *)&request->ifr_addr)->sin_addr.s_addr;
}

static void each_interface(int fd, struct answer *answer,
                           void (*visit)(const struct interface *, struct answer *))
{
    struct ifreq list[MAX_INTERFACES];
    struct ifconf all = {sizeof list, {.ifcu_req = list}};

    if (ioctl(fd, SIOCGIFCONF, &all) < 0) {
        answer->error = errno;
        return;
    }
    for (unsigned i = 0; i < all.ifc_len / sizeof *list; i++) {
        struct ifreq mask = list[i], flags = list[i], mtu = list[i];
        ioctl(fd, SIOCGIFNETMASK, &mask);
        ioctl(fd, SIOCGIFFLAGS, &flags);
        ioctl(fd, SIOCGIFMTU, &mtu);
        struct interface each = {"",
                                 i + 1,
                                 flags.ifr_flags & IFF_LOOPBACK,
                                 mtu.ifr_mtu,
                                 address_in(&list[i]),
                                 address_in(&mask)};
        strcpy(each.name, list[i].ifr_name);
        visit(&each, answer);
    }
}

static mib_ifEntry entry_of(const struct interface *interface, struct answer *answer)
{
    struct flow flow = interface->is_loopback ? traffic(answer).loopback : traffic(answer).lan;
    mib_ifEntry entry = {
        .ifIndex = interface->index,
        .ifType = interface->is_loopback ? SOFTWARE_LOOPBACK : ETHERNET_CSMACD,
        .ifMtu = interface->mtu,
        .ifSpeed = interface->is_loopback ? 0 : LAN_SPEED,
        .ifAdmin = LINK_UP,
        .ifOper = LINK_UP,
        .ifInOctets = flow.in_octets,
        .ifInUcastPkts = flow.in_packets,
        .ifOutOctets = flow.out_octets,
        .ifOutUcastPkts = flow.out_packets,
    };
    sprintf(entry.ifDescr, "%s %s", interface->name,
            interface->is_loopback ? "Software Loopback" : "LAN Interface");
    return entry;
}

static void add_physical(const struct interface *interface, struct answer *answer)
{
    nmapi_phystat physical = {.if_entry = entry_of(interface, answer)};
    strcpy(physical.nm_device, interface->name);
    ADD(answer, physical);
}

static void add_interface(const struct interface *interface, struct answer *answer)
{
    mib_ifEntry entry = entry_of(interface, answer);
    ADD(answer, entry);
}

/* Of the broadcast address the MIB has only the last bit. */
static void add_address(const struct interface *interface, struct answer *answer)
{
    ADD(answer, (mib_ipAdEnt){interface->address, interface->index, interface->mask,
                              !interface->is_loopback, LARGEST_PACKET});
}

/* Whatever is not for the machine's own network goes to the relay, which is its first address. */
static void add_routes(const struct interface *interface, struct answer *answer)
{
    ip_addr network = interface->address & interface->mask;
    ADD(answer, (mib_ipRouteEnt){network, interface->index, 0, -1, -1, -1, interface->address,
                                 NMDIRECT, NMLOCAL, 0, interface->mask});
    if (!interface->is_loopback)
        ADD(answer, (mib_ipRouteEnt){0, interface->index, 1, -1, -1, -1, network + 1, NMREMOTE,
                                     NMLOCAL, 0, 0});
}

static void each_socket(struct answer *answer,
                        void (*visit)(const struct socket_status *, struct answer *))
{
    struct socket_status batch[64];
    int count;

    for (int next = 0;
         (count = pstat(PSTAT_SOCKETS, (void *)batch, sizeof *batch, COUNT(batch), next)) > 0;
         next += count) {
        for (int i = 0; i < count; i++)
            visit(&batch[i], answer);
    }
    if (count < 0)
        answer->error = errno;
}

static void add_connection(const struct socket_status *s, struct answer *answer)
{
    if (s->state != 0)
        ADD(answer, (mib_tcpConnEnt){s->state, s->local_address, s->local_port, s->remote_address,
                                     s->remote_port});
}

static void add_listener(const struct socket_status *s, struct answer *answer)
{
    if (s->state == 0)
        ADD(answer, (mib_udpLsnEnt){s->local_address, s->local_port});
}

#define GATHERER(name, ...)                                                                        \
    void name(int fd, struct answer *answer)                                                       \
    {                                                                                              \
        (void)fd, (void)answer;                                                                    \
        __VA_ARGS__;                                                                               \
    }

GATHERER(physical_interfaces, each_interface(fd, answer, add_physical))
GATHERER(interfaces, each_interface(fd, answer, add_interface))
GATHERER(addresses, each_interface(fd, answer, add_address))
GATHERER(routes, each_interface(fd, answer, add_routes))
GATHERER(connections, each_socket(answer, add_connection))
GATHERER(listeners, each_socket(answer, add_listener))
GATHERER(description, ADD(answer, "Hewlett-Packard HP-UX"))
/* There is no Ethernet to have neighbours on, and no ICMP. */
GATHERER(neighbours, )
GATHERER(icmp_counters, ADD(answer, (counter[ID_icmpOutAddrMaskReps - ID_icmp]){0}))

void uptime(int fd, struct answer *answer)
{
    struct pst_static machine;
    (void)fd;
    pstat_getstatic(&machine, sizeof machine, 1, 0);
    ADD(answer, (TimeTicks){(time(NULL) - machine.boot_time) * 100U});
}

#define AT(group, name) [ID_##group##name - ID_##group - 1]

void ip_counters(int fd, struct answer *answer)
{
    enum { NOT_FORWARDING = 2, TIME_TO_LIVE = 255 };
    struct traffic all = traffic(answer);
    counter in = all.tcp.in_packets + all.udp.in_packets;

    (void)fd;
    ADD(answer,
        (counter[ID_ipFragCreates - ID_ip]){
            AT(ip, Forwarding) = NOT_FORWARDING, AT(ip, DefaultTTL) = TIME_TO_LIVE,
            AT(ip, InReceives) = in + all.no_ports, AT(ip, InDelivers) = in,
            AT(ip, OutRequests) = all.tcp.out_packets + all.udp.out_packets + all.no_ports});
}

void tcp_counters(int fd, struct answer *answer)
{
    enum { OTHER_ALGORITHM = 1 };
    struct traffic all = traffic(answer);
    struct answer table = {0};
    counter established = 0;

    connections(fd, &table);
    for (size_t at = 0; at < table.size; at += sizeof(mib_tcpConnEnt)) {
        int state = ((mib_tcpConnEnt *)(table.data + at))->State;
        established += state == TCESTABLISED || state == TCCLOSEWAIT;
    }
    free(table.data);
    ADD(answer,
        (counter[ID_tcpOutRsts - ID_tcp]){
            AT(tcp, RtoAlgorithm) = OTHER_ALGORITHM, AT(tcp, MaxConn) = -1,
            AT(tcp, ActiveOpens) = all.active_opens, AT(tcp, PassiveOpens) = all.passive_opens,
            AT(tcp, AttemptFails) = all.failed_opens, AT(tcp, CurrEstab) = established,
            AT(tcp, InSegs) = all.tcp.in_packets, AT(tcp, OutSegs) = all.tcp.out_packets});
}

void udp_counters(int fd, struct answer *answer)
{
    struct traffic all = traffic(answer);
    (void)fd;
    ADD(answer,
        (counter[]){all.udp.in_packets, all.no_ports, 0, all.udp.out_packets + all.no_ports});
}
