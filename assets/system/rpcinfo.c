/* rpcinfo: lists a host's RPC servers, or calls one to see that it answers; see rpcinfo(1M). */
#include "system.h"

#include <rpc/rpc.h>

static int list(const char *host)
{
    struct hostent *found = gethostbyname(host);
    struct sockaddr_in address = {.sin_family = AF_INET};

    if (!found)
        die("%s is an unknown host", host);
    memcpy(&address.sin_addr, found->h_addr, sizeof address.sin_addr);
    const struct pmaplist *each = pmap_getmaps(&address);
    if (!each)
        die("%s", clnt_spcreateerror(host));
    puts("   program vers proto   port");
    for (; each; each = each->pml_next) {
        const struct pmap *map = &each->pml_map;
        const struct rpcent *known = getrpcbynumber(map->pm_prog);
        printf("%10lu%5lu%6s%7lu%s%s\n", map->pm_prog, map->pm_vers,
               map->pm_prot == IPPROTO_TCP ? "tcp" : "udp", map->pm_port, known ? "  " : "",
               known ? known->r_name : "");
    }
    return 0;
}

static u_long number_in(const char *word)
{
    char *end;
    u_long number = strtoul(word, &end, 0);
    if (end == word || *end)
        die("%s is neither a number nor a known program", word);
    return number;
}

static u_long program_in(const char *word)
{
    const struct rpcent *known = getrpcbyname(word);
    return known ? (u_long)known->r_number : number_in(word);
}

/* Without a version, it tries the highest that the server has. */
static int ping(const char *transport, const char *host, u_long program, const char *wanted)
{
    u_long version = wanted ? number_in(wanted) : 0;

    if (!clnt_create_vers(host, program, &version, version, wanted ? version : ULONG_MAX,
                          transport))
        die("%s", clnt_spcreateerror(host));
    printf("program %lu version %lu ready and waiting\n", program, version);
    return 0;
}

int run(char **argv)
{
    size_t count = 0;
    while (argv[count + 1])
        count++;
    const char *option = count > 0 ? argv[1] : "-p";

    if (strcmp(option, "-p") == 0 && count <= 2)
        return list(count == 2 ? argv[2] : "localhost");
    if ((strcmp(option, "-u") == 0 || strcmp(option, "-t") == 0) && (count == 3 || count == 4))
        return ping(option[1] == 'u' ? "udp" : "tcp", argv[2], program_in(argv[3]), argv[4]);
    if (strcmp(option, "-d") != 0 || count != 3)
        die("usage: rpcinfo -p [host] | -u host program [version] | -t host program [version] | -d "
            "program version");
    if (!pmap_unset(program_in(argv[2]), number_in(argv[3])))
        die("cannot delete the registration of %s, version %s", argv[2], argv[3]);
    return 0;
}
