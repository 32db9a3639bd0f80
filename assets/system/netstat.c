/* netstat, from the management information base that libnm gives. */
#include "system.h"

#include <arpa/inet.h>
#include <netdb.h>
#include <netinet/in.h>
#include <sys/mib.h>
#include <sys/socket.h>

static int mib;

static void ask(unsigned id, void *buffer, unsigned *length)
{
    if (get_mib_info(mib, &(struct nmparms){id, buffer, length}) < 0)
        die_of("cannot read the network's state");
}

static unsigned number(unsigned id)
{
    unsigned value, length = sizeof value;
    ask(id, &value, &length);
    return value;
}

/* A table's id follows that of its number of entries, which may grow between the two questions. */
static void *table(unsigned count_id, size_t size, size_t *count)
{
    enum { SPARE = 64 };
    unsigned length = (number(count_id) + SPARE) * size;
    void *entries = allocate(length, 1);
    ask(count_id + 1, entries, &length);
    *count = length / size;
    return entries;
}

static const char *host(ip_addr address)
{
    const struct hostent *entry =
        option('n') ? NULL : gethostbyaddr((char *)&address, sizeof address, AF_INET);
    return copy_string(entry ? entry->h_name : inet_ntoa((struct in_addr){address}));
}

static const char *end_point(ip_addr address, int port, const char *protocol)
{
    const struct servent *service = option('n') ? NULL : getservbyport(port, protocol);
    return format_string("%s.%s", address ? host(address) : "*",
                         !port     ? "*"
                         : service ? service->s_name
                                   : format_string("%d", port));
}

static void show_connections(void)
{
    static const char *const states[] = {"",           "CLOSED",      "LISTEN",     "SYN_SENT",
                                         "SYN_RCVD",   "ESTABLISHED", "FIN_WAIT_1", "FIN_WAIT_2",
                                         "CLOSE_WAIT", "LAST_ACK",    "CLOSING",    "TIME_WAIT"};
    size_t count;
    printf("Active Internet connections%s\n", option('a') ? " (including servers)" : "");
    puts("Proto Recv-Q Send-Q  Local Address          Foreign Address        (state)");
    for (const mib_tcpConnEnt *c = table(ID_tcpConnNumEnt, sizeof *c, &count); count--; c++)
        if (option('a') || c->RemPort)
            printf("tcp        -      -  %-22s %-22s %s\n",
                   end_point(c->LocalAddress, c->LocalPort, "tcp"),
                   end_point(c->RemAddress, c->RemPort, "tcp"),
                   (unsigned)c->State < COUNT(states) ? states[c->State] : "");
    for (const mib_udpLsnEnt *u = table(ID_udpLsnNumEnt, sizeof *u, &count); option('a') && count--;
         u++)
        printf("udp        -      -  %-22s *.*\n", end_point(u->LocalAddress, u->LocalPort, "udp"));
}

static const mib_ifEntry *interface(int index)
{
    size_t count;
    for (const mib_ifEntry *entry = table(ID_ifNumber, sizeof *entry, &count); count--; entry++)
        if (entry->ifIndex == index)
            return entry;
    die("there is no interface %d", index);
}

static char *name_of(const mib_ifEntry *entry)
{
    return format_string("%.*s", (int)strcspn(entry->ifDescr, " "), entry->ifDescr);
}

static void show_interfaces(void)
{
    size_t count;
    puts("Name      Mtu  Network         Address            Ipkts Ierrs    Opkts Oerrs");
    for (const mib_ipAdEnt *a = table(ID_ipAddrNumEnt, sizeof *a, &count); count--; a++) {
        const mib_ifEntry *i = interface(a->IfIndex);
        if (!option('I') || strcmp(option('I'), name_of(i)) == 0)
            printf("%-8s%5d  %-15s %-15s %8u %5u %8u %5u\n", name_of(i), i->ifMtu,
                   host(a->Addr & a->NetMask), host(a->Addr), i->ifInUcastPkts + i->ifInNUcastPkts,
                   i->ifInErrors, i->ifOutUcastPkts + i->ifOutNUcastPkts, i->ifOutErrors);
    }
}

static void show_routes(void)
{
    size_t count;
    puts("Routing tables\nDestination           Gateway            Flags  Refs  Interface  Pmtu");
    for (const mib_ipRouteEnt *r = table(ID_ipRouteNumEnt, sizeof *r, &count); count--; r++) {
        const mib_ifEntry *i = interface(r->IfIndex);
        const char *flags = format_string("U%s%s", r->Type == NMREMOTE ? "G" : "",
                                          r->Mask == INADDR_BROADCAST ? "H" : "");
        printf("%-21s %-18s %-6s %4s  %-9s %5d\n", r->Mask ? host(r->Dest) : "default",
               host(r->NextHop), flags, "-", name_of(i), i->ifMtu);
    }
}

static void show_statistics(void)
{
    static const struct {
        unsigned id;
        const char *protocol, *meaning;
    } counters[] = {
        {ID_tcpOutSegs, "tcp", "packets sent"},
        {ID_tcpInSegs, "tcp", "packets received"},
        {ID_tcpActiveOpens, "tcp", "connection requests"},
        {ID_tcpPassiveOpens, "tcp", "connection accepts"},
        {ID_tcpAttemptFails, "tcp", "connection attempts failed"},
        {ID_tcpCurrEstab, "tcp", "connections open now"},
        {ID_udpOutDatagrams, "udp", "datagrams sent"},
        {ID_udpInDatagrams, "udp", "datagrams received"},
        {ID_udpNoPorts, "udp", "datagrams to a closed port"},
    };
    for (size_t i = 0; i < COUNT(counters); i++) {
        if (option('p') && strcmp(option('p'), counters[i].protocol) != 0)
            continue;
        if (!i || strcmp(counters[i].protocol, counters[i - 1].protocol) != 0)
            printf("%s:\n", counters[i].protocol);
        printf("\t%u %s\n", number(counters[i].id), counters[i].meaning);
    }
}

int run(char **argv)
{
    if (*parse_options(argv, "I:af:inp:rs", 0,
                       "[-an] [-f inet] | -i [-n] [-I interface] | -r [-n] | -s [-p tcp|udp]"))
        usage();
    if (option('f') && strcmp(option('f'), "inet") != 0)
        die("%s: only the family inet can be listed", option('f'));
    if ((mib = open_mib("/dev/ip", O_RDONLY, 0, NM_ASYNC_OFF)) < 0)
        die_of("/dev/ip");
    (last_option("ps")   ? show_statistics
     : option('r')       ? show_routes
     : last_option("Ii") ? show_interfaces
                         : show_connections)();
    return 0;
}
