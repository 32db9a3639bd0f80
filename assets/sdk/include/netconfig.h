/* The transports that RPC can use, which are always udp and tcp. Link with -lnsl. */
#ifndef _NETCONFIG_H
#define _NETCONFIG_H

#define NC_TPI_CLTS 1
#define NC_TPI_COTS 2
#define NC_TPI_COTS_ORD 3
#define NC_TPI_RAW 4
#define NC_NOFLAG 0
#define NC_VISIBLE 1
#define NC_BROADCAST 2
#define NC_LOOPBACK "loopback"
#define NC_INET "inet"
#define NC_TCP "tcp"
#define NC_UDP "udp"
#define NETPATH "NETPATH"

struct netconfig {
    char *nc_netid;
    unsigned long nc_semantics, nc_flag;
    char *nc_protofmly, *nc_proto, *nc_device;
    unsigned long nc_nlookups;
    char **nc_lookups;
    unsigned long nc_unused[8];
};

void *setnetconfig(void);
struct netconfig *getnetconfig(void *);
int endnetconfig(void *);
void *setnetpath(void);
struct netconfig *getnetpath(void *);
int endnetpath(void *);
struct netconfig *getnetconfigent(const char *);
void freenetconfigent(struct netconfig *);
char *nc_sperror(void);
void nc_perror(const char *);

#endif
