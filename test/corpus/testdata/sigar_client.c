/* Loads SIGAR, a library that reports on the machine, and prints what it says. */
#include <arpa/inet.h>
#include <dl.h>
#include <rpc/rpc.h>
#include <stdio.h>
#include <string.h>
#include <sys/pstat.h>
#include <unistd.h>

typedef unsigned long long count;

struct list {
    unsigned long number, size;
    void *data;
};

/* Places in SIGAR 1.3's structures, in words. An address is a family, and then four words. */
enum { ROUTE = 34, DESTINATION = 1, GATEWAY = 6, ROUTE_MASK = 11 };
enum { CONFIG = 116, ADDRESS = 90, NETMASK = 105, MTU = 113 };
enum { ALL_TCP = 0x13, TCP = 0x10, UDP = 0x20 };

static shl_t library;
static void *sigar;

static int (*find(const char *name))()
{
    int (*function)();
    if (shl_findsym(&library, name, TYPE_PROCEDURE, &function) != 0) {
        perror(name);
        exit(1);
    }
    return function;
}

#define ASK(name, ...)                                                                             \
    do {                                                                                           \
        int error = find("sigar_" #name)(__VA_ARGS__);                                             \
        if (error)                                                                                 \
            printf(#name ": error %d\n", error);                                                   \
    } while (0)

static void print_address(unsigned address)
{
    printf(" %s", inet_ntoa((struct in_addr){address}));
}

static void show_machine(void)
{
    count memory[8], swap[8];
    struct pst_static fixed;
    struct pst_vminfo paging;
    struct list list;

    pstat_getstatic(&fixed, sizeof fixed, 1, 0);
    pstat_getvminfo(&paging, sizeof paging, 1, 0);
    ASK(mem_get, sigar, memory);
    printf("memory agrees: %d\n", memory[1] == (count)fixed.physical_memory * fixed.page_size &&
                                      memory[2] > 0 && memory[2] + memory[3] == memory[1]);
    ASK(swap_get, sigar, swap);
    printf("swap agrees: %d\n",
           swap[0] == paging.psv_swapspc_max * 4ULL && swap[1] > 0 && swap[2] > 0);
    usleep(50000); /* a new machine may not have been idle for a whole tick yet */
    ASK(cpu_list_get, sigar, &list);
    printf("%lu processor, with time counted: %d\n", list.number, ((count *)list.data)[5] > 0);

    ASK(proc_list_get, sigar, &list);
    for (const pid_t *pid = list.data; pid < (pid_t *)list.data + list.number; pid++) {
        char name[256];
        ASK(proc_state_get, sigar, *pid, name);
        if (*pid == 1 || *pid == getpid())
            printf("process %s\n", name);
    }
}

static void show_network(void)
{
    struct list list;

    ASK(net_interface_list_get, sigar, &list);
    for (char **name = list.data; name < (char **)list.data + list.number; name++) {
        count config[CONFIG / 2], traffic[16];
        ASK(net_interface_config_get, sigar, *name, config);
        ASK(net_interface_stat_get, sigar, *name, traffic);
        printf("interface %s", *name);
        print_address(((unsigned *)config)[ADDRESS]);
        print_address(((unsigned *)config)[NETMASK]);
        printf(" %u, %s\n", ((unsigned *)config)[MTU],
               traffic[0] && traffic[1] ? "used" : "unused");
    }
    ASK(net_route_list_get, sigar, &list);
    for (unsigned *route = list.data; route < (unsigned *)list.data + ROUTE * list.number;
         route += ROUTE) {
        printf("route");
        print_address(route[DESTINATION]);
        print_address(route[ROUTE_MASK]);
        print_address(route[GATEWAY]);
        printf("\n");
    }
    ASK(net_connection_list_get, sigar, &list, ALL_TCP);
    printf("first TCP port %u\n", *(unsigned *)list.data);
}

int main(int argc, char **argv)
{
    if (argc != 2 || !(library = shl_load(argv[1], BIND_IMMEDIATE | BIND_VERBOSE, 0)))
        return 1;
    ASK(open, &sigar);
    show_machine();
    ASK(rpc_ping, "localhost", UDP, PMAPPROG, PMAPVERS);
    ASK(rpc_ping, "localhost", TCP, PMAPPROG, PMAPVERS);
    printf("NFS: %s\n", clnt_sperrno(find("sigar_rpc_ping")("localhost", UDP, 100003, 2)));
    show_network();
    return 0;
}
