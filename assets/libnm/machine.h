/* What two requests of pstat tell libnm; see kernel/internal/socket/traffic.go. */
#ifndef LIBNM_MACHINE_H
#define LIBNM_MACHINE_H

#include <sys/mib.h>

enum { PSTAT_TRAFFIC = 1000, PSTAT_SOCKETS = 1001 };

struct flow {
    counter in_octets, in_packets, out_octets, out_packets;
};

struct traffic {
    struct flow lan, loopback, tcp, udp;
    counter active_opens, passive_opens, failed_opens, no_ports;
};

/* A UDP socket's state is 0. */
struct socket_status {
    int state;
    ip_addr local_address;
    unsigned local_port;
    ip_addr remote_address;
    unsigned remote_port;
};

/* An answer, which grows as it is gathered. */
struct answer {
    char *data;
    size_t size;
    int error;
};

#pragma GCC visibility push(hidden)

void add(struct answer *answer, const void *data, size_t size);

/* Each adds all the entries of a table, or the counters of a group. `fd` is any socket. */
typedef void gatherer(int fd, struct answer *answer);
gatherer physical_interfaces, interfaces, addresses, routes, neighbours, connections, listeners;
gatherer description, uptime, ip_counters, icmp_counters, tcp_counters, udp_counters;

#pragma GCC visibility pop

#endif
