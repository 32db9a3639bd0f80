/* The machine's transports, and the classes that name them; see getnetconfig(3N) and rpc(3N). */
#include "private.h"

static const struct netconfig udp = {"udp",      NC_TPI_CLTS, NC_VISIBLE, NC_INET, NC_UDP,
                                     "/dev/udp", 0,           NULL,       {0}};
static const struct netconfig tcp = {
    "tcp", NC_TPI_COTS_ORD, NC_VISIBLE, NC_INET, NC_TCP, "/dev/tcp", 0, NULL, {0}};

int socket_type_of(const struct netconfig *transport)
{
    return transport->nc_semantics == NC_TPI_CLTS ? SOCK_DGRAM : SOCK_STREAM;
}

const struct netconfig *transport_of_socket(int type)
{
    return type == SOCK_DGRAM ? &udp : &tcp;
}

static const struct netconfig *named(const char *name, size_t length)
{
    if (length != 3)
        return NULL;
    return strncmp(name, "udp", length) == 0   ? &udp
           : strncmp(name, "tcp", length) == 0 ? &tcp
                                               : NULL;
}

bool_t choose_transports(const char *class, const struct netconfig *chosen[MAX_TRANSPORTS + 1])
{
    static const struct {
        const char *name;
        const struct netconfig *only;
        bool_t follows_path;
    } classes[] = {
        {"netpath", NULL, TRUE},  {"circuit_n", &tcp, TRUE},  {"datagram_n", &udp, TRUE},
        {"visible", NULL, FALSE}, {"circuit_v", &tcp, FALSE}, {"datagram_v", &udp, FALSE},
        {"tcp", &tcp, FALSE},     {"udp", &udp, FALSE},
    };
    unsigned i = 0, count = 0;

    while (class && class[0] && i < COUNT(classes) && strcasecmp(class, classes[i].name) != 0)
        i++;
    if (i < COUNT(classes)) {
        const char *path = classes[i].follows_path && getenv(NETPATH) ? getenv(NETPATH) : "udp:tcp";
        for (; *path && count < MAX_TRANSPORTS; path += *path == ':') {
            const struct netconfig *each = named(path, strcspn(path, ":"));
            if (each && (!classes[i].only || each == classes[i].only) &&
                (count == 0 || each != chosen[0]))
                chosen[count++] = each;
            path += strcspn(path, ":");
        }
    }
    chosen[count] = NULL;
    if (count == 0)
        creation_failed(RPC_UNKNOWNPROTO);
    return count > 0;
}

struct listing {
    unsigned next;
    const struct netconfig *transports[MAX_TRANSPORTS + 1];
};

static void *list_class(const char *class)
{
    struct listing *listing = calloc(1, sizeof *listing);
    if (listing)
        choose_transports(class, listing->transports);
    return listing;
}

void *setnetconfig(void)
{
    return list_class("visible");
}

void *setnetpath(void)
{
    return list_class("netpath");
}

struct netconfig *getnetconfig(void *handle)
{
    struct listing *listing = handle;
    if (!listing || !listing->transports[listing->next])
        return NULL;
    return (struct netconfig *)listing->transports[listing->next++];
}
ALIAS(getnetpath, getnetconfig);

int endnetconfig(void *handle)
{
    free(handle);
    return handle ? 0 : -1;
}
ALIAS(endnetpath, endnetconfig);

struct netconfig *getnetconfigent(const char *name)
{
    const struct netconfig *found = named(name, strlen(name));
    struct netconfig *copy = found ? malloc(sizeof *copy) : NULL;
    return copy ? memcpy(copy, found, sizeof *copy) : NULL;
}

void freenetconfigent(struct netconfig *transport)
{
    free(transport);
}

/* With no file to read, little else can go wrong. */
char *nc_sperror(void)
{
    return "netid not found in netconfig";
}

void nc_perror(const char *prefix)
{
    fprintf(stderr, "%s: %s\n", prefix, nc_sperror());
}
