/* libnm's tables and counters, by the numbers and offsets that libsigar has built in. */
/* cc: -lnm */
#include "check.h"
#include <fcntl.h>
#include <netinet/in.h>
#include <stddef.h>
#include <sys/mib.h>

_Static_assert(sizeof(nmapi_phystat) == 220 && offsetof(nmapi_phystat, if_entry) == 40, "phystat");
_Static_assert(offsetof(mib_ifEntry, ifInOctets) == 128 && offsetof(mib_ifEntry, ifSpeed) == 76,
               "ifEntry");
_Static_assert(sizeof(mib_ipRouteEnt) == 44 && offsetof(mib_ipRouteEnt, NextHop) == 24, "route");
_Static_assert(sizeof(mib_tcpConnEnt) == 20 && offsetof(mib_tcpConnEnt, RemPort) == 16,
               "connection");
_Static_assert(ID_ifNumber == 0x20001 && ID_ipRouteTable == 0x40405 && ID_tcpConnTable == 0x60402,
               "ids");

static int mib;

/* Gives the size of the answer, or -1. */
static int get(unsigned id, void *buffer, unsigned size)
{
    return get_mib_info(mib, &(struct nmparms){id, buffer, &size}) < 0 ? -1 : (int)size;
}

static unsigned word(unsigned id)
{
    unsigned value;
    CHECK_EQ(get(id, &value, sizeof value), sizeof value);
    return value;
}

static void check_addresses(void)
{
    mib_ipRouteEnt routes[4];
    mib_ipAdEnt address = {.Addr = INADDR_LOOPBACK};

    CHECK(word(ID_ipRouteNumEnt) == 3 &&
          get(ID_ipRouteTable, routes, sizeof routes) == 3 * sizeof *routes);
    CHECK(routes[0].Dest == 0xc6120000 && routes[0].Mask == 0xfffe0000 &&
          routes[0].NextHop == 0xc6120002);
    CHECK(routes[1].Dest == 0 && routes[1].NextHop == 0xc6120001 && routes[1].Type == NMREMOTE);
    CHECK(routes[2].Dest == 0x7f000000 && routes[2].IfIndex == 2);
    CHECK_EQ(get(ID_ipRouteTable, routes, sizeof *routes + 1), sizeof *routes);
    CHECK_ERRNO(get(ID_ipRouteTable, routes, 1), EINVAL);
    CHECK(get(ID_ipAddrEntry, &address, sizeof address) > 0 && address.NetMask == 0xff000000);
    address.Addr++;
    CHECK_ERRNO(get(ID_ipAddrEntry, &address, sizeof address), ENOENT);
    CHECK_EQ(word(ID_atNumEnt), 0);
}

static void check_traffic(void)
{
    struct sockaddr_in port = {AF_INET, 7000, {INADDR_LOOPBACK}, {0}};
    int listener = socket(AF_INET, SOCK_STREAM, 0), client = socket(AF_INET, SOCK_STREAM, 0),
        datagrams = socket(AF_INET, SOCK_DGRAM, 0);
    mib_tcpConnEnt connections[4];
    mib_udpLsnEnt bound;
    nmapi_phystat interfaces[2];

    CHECK(bind(listener, &port, sizeof port) == 0 && listen(listener, 1) == 0);
    CHECK(connect(client, &port, sizeof port) == 0 && write(client, "hello", 5) == 5);
    CHECK_EQ(get(ID_tcpConnTable, connections, sizeof connections), 3 * sizeof *connections);
    CHECK(connections[0].State == TCLISTEN && connections[0].LocalPort == 7000);
    CHECK(connections[1].State == TCESTABLISED && connections[1].RemPort == 7000);
    CHECK(word(ID_tcpCurrEstab) == 2 && word(ID_tcpActiveOpens) == 1 &&
          word(ID_tcpPassiveOpens) == 1);
    CHECK(shutdown(client, SHUT_WR) == 0 &&
          get(ID_tcpConnEntry, &connections[2], sizeof *connections) > 0);
    CHECK_EQ(connections[2].State, TCCLOSEWAIT);

    CHECK(bind(datagrams, &port, sizeof port) == 0 &&
          sendto(datagrams, "abc", 3, 0, &port, sizeof port) == 3);
    port.sin_port++;
    CHECK_EQ(sendto(datagrams, "abc", 3, 0, &port, sizeof port), 3);
    CHECK(word(ID_udpInDatagrams) == 1 && word(ID_udpNoPorts) == 1 &&
          word(ID_udpOutDatagrams) == 2);
    CHECK(word(ID_udpLsnNumEnt) == 1 && get(ID_udpLsnTable, &bound, sizeof bound) > 0 &&
          bound.LocalPort == 7000);

    CHECK(word(ID_ifNumber) == 2 &&
          get_physical_stat(interfaces, &(unsigned){sizeof interfaces}) == 0);
    CHECK_STR(interfaces[0].nm_device, "lan0");
    CHECK(interfaces[0].if_entry.ifMtu == 1500 && interfaces[0].if_entry.ifOutOctets == 0);
    CHECK(interfaces[1].if_entry.ifInOctets == 8 && interfaces[1].if_entry.ifOutUcastPkts == 2);
}

int main(void)
{
    CHECK_ERRNO(open_mib("/dev/absent", O_RDONLY, 0, 0), ENOENT);
    CHECK((mib = open_mib("/dev/ip", O_RDONLY, 0, NM_ASYNC_OFF)) >= 0);
    check_addresses();
    check_traffic();
    CHECK_ERRNO(get(OBJID(99, 1), &(int){0}, sizeof(int)), EINVAL);
    CHECK_ERRNO(set_mib_info(mib, NULL), EPERM);
    CHECK_EQ(close_mib(mib), 0);
    CHECK_ERRNO(get(ID_ifNumber, &(int){0}, sizeof(int)), EBADF);
    return 0;
}
