/* Which hosts may use a service; see inetd.sec(4). The file is read afresh for each request. */
#include "inetd.h"

#include <fnmatch.h>

#define SECURITY_FILE "/var/adm/inetd.sec"

enum { ADDRESS_FIELDS = 4, LONGEST_ENTRY = 1 << 20 };

typedef enum { MALFORMED = -1, DIFFERS, MATCHES } Match;

static bool parse_byte(const char **text, unsigned long *value)
{
    char *end;

    if (!isdigit((unsigned char)**text))
        return false;
    *value = strtoul(*text, &end, 10);
    *text = end;
    return *value <= UCHAR_MAX;
}

/* Each field is a number, a range or a star. With fewer than four, the pattern is a network. */
static Match match_address(const char *pattern, in_addr_t address)
{
    Match match = MATCHES;

    for (int field = 0; field < ADDRESS_FIELDS; field++) {
        unsigned long low = 0, high = UCHAR_MAX,
                      byte = address >> 8 * (ADDRESS_FIELDS - 1 - field) & UCHAR_MAX;

        if (*pattern == '*') {
            pattern++;
        } else {
            if (!parse_byte(&pattern, &low))
                return MALFORMED;
            high = low;
            if (*pattern == '-' && (pattern++, !parse_byte(&pattern, &high) || high < low))
                return MALFORMED;
        }
        if (byte < low || byte > high)
            match = DIFFERS;
        if (!*pattern)
            return match;
        if (*pattern++ != '.')
            return MALFORMED;
    }
    return MALFORMED;
}

/* A network's number has only as many bytes as it was written with. */
static bool is_on_network(const char *name, in_addr_t address)
{
    const struct netent *network = getnetbyname(name);

    for (; network && address; address >>= 8)
        if (address == network->n_net)
            return true;
    return false;
}

static bool has_name(const char *pattern, in_addr_t address)
{
    const struct hostent *host =
        gethostbyaddr(&(in_addr_t){htonl(address)}, sizeof address, AF_INET);

    if (!host)
        return false;
    for (char *c = host->h_name; *c; c++)
        *c = tolower((unsigned char)*c);
    return fnmatch(pattern, host->h_name, FNM_NOESCAPE) == 0;
}

static bool is_address(const char *word)
{
    return !word[strspn(word, "0123456789.*-")];
}

static bool matches(char *word, in_addr_t address)
{
    if (is_address(word))
        return match_address(word, address) == MATCHES;
    if (is_on_network(word, address))
        return true;
    for (char *c = word; *c; c++)
        *c = tolower((unsigned char)*c);
    return has_name(word, address);
}

/* Judges by what follows the service's name. A malformed address denies, rather than let in too
 * many. */
static bool line_allows(char *rest, in_addr_t address)
{
    const char *permission = next_word(&rest);
    bool allow = permission && strcmp(permission, "allow") == 0, listed = false, empty = true;

    if (!allow && !(permission && strcmp(permission, "deny") == 0))
        return true;
    for (char *word; !listed && (word = next_word(&rest)); empty = false)
        listed = matches(word, address) ||
                 (!allow && is_address(word) && match_address(word, address) == MALFORMED);
    return allow == (listed || empty);
}

bool is_allowed(const char *service, struct in_addr client)
{
    Config config = {.path = SECURITY_FILE};
    bool allowed = true;

    if (!open_config(&config))
        return errno == ENOENT;
    for (char *rest; (rest = next_entry(&config, LONGEST_ENTRY));)
        if (!is_remark(rest) && strcmp(next_word(&rest), service) == 0)
            allowed = line_allows(rest, ntohl(client.s_addr));
    close_config(&config);
    return allowed;
}

static void check_line(Config *config, char *rest, const Service *services)
{
    const char *name = next_word(&rest), *permission = next_word(&rest);
    const struct servent *known = getservbyname(name, NULL);

    if (known && strcmp(known->s_name, name) != 0)
        mistake(config, "%s is an alias: write %s", name, known->s_name);
    else if (!known && !getrpcbyname(name))
        mistake(config, "%s is not in /etc/services", name);
    if (!permission)
        return;
    if (strcmp(permission, "allow") != 0 && strcmp(permission, "deny") != 0)
        mistake(config, "%s is neither allow nor deny, so every host may use %s", permission, name);
    for (const char *word; (word = next_word(&rest));) {
        if (*word == '#')
            mistake(config, "a comment needs a line of its own");
        else if (is_address(word) && match_address(word, 0) == MALFORMED)
            mistake(config, "%s is not an address", word);
    }
    for (; services; services = services->next)
        if (services->server.stream && services->server.wait &&
            strcmp(services->server.name, name) == 0)
            mistake(config, "%s is a stream service that waits, so inetd never sees its clients",
                    name);
}

void check_security(const Service *services, void (*say)(const char *))
{
    Config config = {.path = SECURITY_FILE, .say = say};

    if (!open_config(&config))
        return;
    for (char *line; (line = next_entry(&config, LONGEST_ENTRY));)
        if (!is_remark(line))
            check_line(&config, line, services);
    close_config(&config);
}
