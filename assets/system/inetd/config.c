/* Reading inetd.conf(4). */
#include "inetd.h"

enum { NAME, TYPE, PROTOCOL, WAITING, USER, PROGRAM, FIELDS, LONGEST_ENTRY = 4096 };

const char *protocol_of(const Server *server)
{
    return server->stream ? "tcp" : "udp";
}

static bool parse_socket(Config *config, char **fields, Server *server)
{
    const struct protoent *protocol = getprotobyname(fields[PROTOCOL]);

    if (strcmp(fields[NAME], "rpc") == 0)
        return mistake(config, "RPC services are not started on demand: start the server itself");
    if (strcmp(fields[TYPE], "xti") == 0)
        return mistake(config, "the machine does not have XTI");
    server->stream = strcmp(fields[TYPE], "stream") == 0;
    if (!server->stream && strcmp(fields[TYPE], "dgram") != 0)
        return mistake(config, "the socket type is stream or dgram, and not %s", fields[TYPE]);
    if (!protocol)
        return mistake(config, "%s is not in /etc/protocols", fields[PROTOCOL]);
    if (protocol->p_proto != (server->stream ? IPPROTO_TCP : IPPROTO_UDP))
        return mistake(config, "a %s socket needs the protocol %s", fields[TYPE],
                       protocol_of(server));
    server->wait = strcmp(fields[WAITING], "wait") == 0;
    if (!server->wait && strcmp(fields[WAITING], "nowait") != 0)
        return mistake(config, "write wait or nowait, and not %s", fields[WAITING]);
    return true;
}

static bool parse(Config *config, char *rest, Server *server)
{
    char *fields[FIELDS];

    for (int i = 0; i < FIELDS; i++)
        if (!(fields[i] = next_word(&rest)))
            return mistake(config,
                           "write service type protocol wait|nowait user program arguments");
    if (!parse_socket(config, fields, server))
        return false;
    const struct servent *service = getservbyname(fields[NAME], protocol_of(server));
    if (!service)
        return mistake(config, "%s/%s is not in /etc/services", fields[NAME], protocol_of(server));
    const struct passwd *user = getpwnam(fields[USER]);
    if (!user)
        return mistake(config, "there is no user %s", fields[USER]);
    if ((int)user->pw_uid < 0 || (int)user->pw_gid < 0)
        return mistake(config, "%s has a negative id, which no process can take", fields[USER]);
    if (strcmp(fields[PROGRAM], "internal") == 0) {
        if (!(server->internal = find_internal(service->s_name)))
            return mistake(config, "%s is not an internal service", fields[NAME]);
        server->wait = false;
    } else if (*fields[PROGRAM] != '/') {
        return mistake(config, "%s is not a full path", fields[PROGRAM]);
    } else if (access(fields[PROGRAM], X_OK) < 0) {
        /* The line stands, since the program may be installed later. */
        mistake(config, "%s: %s", fields[PROGRAM], strerror(errno));
    }
    server->name = copy_string(service->s_name);
    server->port = ntohs(service->s_port);
    server->user = copy_string(fields[USER]);
    server->program = copy_string(fields[PROGRAM]);
    server->line = config->line;
    for (const char *word; (word = next_word(&rest));)
        list_add(&server->argv, copy_string(word));
    if (!server->argv.count)
        list_add(&server->argv, copy_string(server->program));
    return true;
}

void free_server(Server *server)
{
    free(server->name);
    free(server->user);
    free(server->program);
    list_free(&server->argv);
}

/* Gives the services of the good lines, none of them listening; false if the file cannot be read.
 */
bool read_services(Service **list, void (*say)(const char *))
{
    Config config = {.path = CONFIG_FILE, .say = say};

    *list = NULL;
    if (!open_config(&config))
        return errno == ENOENT && mistake(&config, "%s", strerror(errno));
    for (char *line; (line = next_entry(&config, LONGEST_ENTRY));) {
        Server server = {0};
        Service **place = list;
        int count = 0;

        if (is_remark(line) || !parse(&config, line, &server))
            continue;
        for (; *place && !same_port(&(*place)->server, &server); count++)
            place = &(*place)->next;
        if (*place) {
            mistake(&config, "line %d has port %d already", (*place)->server.line, server.port);
            free_server(&server);
        } else if (count == MOST_SERVICES) {
            mistake(&config, "there are more than %d services", MOST_SERVICES);
            free_server(&server);
        } else {
            *place = allocate(1, sizeof **place);
            **place = (Service){.server = server, .fd = -1};
        }
    }
    close_config(&config);
    return true;
}

bool same_port(const Server *left, const Server *right)
{
    return left->port == right->port && left->stream == right->stream;
}
