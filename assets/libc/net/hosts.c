/* Host names and addresses; see hosts(4). The kernel stands in for a name server. */
#include "internal/syscall.h"
#include "resolver.h"
#include "table.h"

#include <arpa/inet.h>
#include <stdio.h>
#include <string.h>

enum { SYS_QUADRANT_RESOLVE = 1001, SYS_QUADRANT_UNRESOLVE = 1002 };

static int parse_address(char *word, struct record *record)
{
    struct in_addr address;

    if (!inet_aton(word, &address))
        return 0;
    record->number = address.s_addr;
    return 1;
}

/* Makes a record of the name in the storage's line. */
static struct record lone_name(in_addr_t address, storage *data)
{
    data->__words[0] = data->__address_list[1] = NULL;
    return (struct record){.name = data->__line, .aliases = data->__words, .number = address};
}

static enum status ask_kernel(struct key key, struct record *record, storage *data)
{
    in_addr_t address = key.number;
    long result;

    if (key.name && strlen(key.name) >= sizeof data->__line)
        return NOTFOUND;
    if (key.name) {
        strcpy(data->__line, key.name);
        do
            result = __sys_numbered((long)key.name, (long)&address, 0, 0, 0, 0, 0, 0,
                                    SYS_QUADRANT_RESOLVE);
        while (result < 0 && errno == EINTR);
    } else {
        result = __sys_numbered(address, (long)data->__line, sizeof data->__line, 0, 0, 0, 0, 0,
                                SYS_QUADRANT_UNRESOLVE);
    }
    if (result < 0)
        return errno == ENOENT ? NOTFOUND : errno == ENETUNREACH ? UNAVAIL : TRYAGAIN;
    *record = lone_name(address, data);
    return SUCCESS;
}

/* Tries a name in each domain of the search list. */
static enum status search_domains(struct key key, struct record *record, storage *data)
{
    const char *name = key.name;
    char full[MAXDNAME];
    enum status status = NOTFOUND;

    if (!name)
        return ask_kernel(key, record, data);
    key.name = full;
    for (int turn = 0; status != SUCCESS && status != TRYAGAIN && __search_name(name, turn, full);
         turn++)
        status = ask_kernel(key, record, data);
    return status;
}

static struct table hosts = {.name = "hosts",
                             .is_hosts = 1,
                             .parse_number = parse_address,
                             .ask_name_server = search_domains};

static int answer(enum status status, const struct record *record, struct hostent *host,
                  storage *data)
{
    if (status != SUCCESS) {
        *__h_errno() = status == TRYAGAIN ? TRY_AGAIN : HOST_NOT_FOUND;
        return -1;
    }
    data->__addresses[0] = record->number;
    data->__address_list[0] = (char *)data->__addresses;
    *host = (struct hostent){record->name, record->aliases, AF_INET, sizeof(in_addr_t),
                             data->__address_list};
    return 0;
}

int gethostbyname_r(const char *name, struct hostent *host, struct hostent_data *space)
{
    storage *data = &space->__data;
    struct record record;
    struct in_addr address;
    enum status status = NOTFOUND;

    if (name && strlen(name) < sizeof data->__line && inet_aton(name, &address)) {
        memmove(data->__line, name, strlen(name) + 1);
        record = lone_name(address.s_addr, data);
        status = SUCCESS;
    } else if (name) {
        status = __netdb_find(&hosts, (struct key){.name = name}, &record, data);
    }
    return answer(status, &record, host, data);
}

int gethostbyaddr_r(const void *address, int length, int family, struct hostent *host,
                    struct hostent_data *space)
{
    struct record record;
    enum status status = NOTFOUND;
    in_addr_t number;

    if (family == AF_INET && length >= (int)sizeof number) {
        memcpy(&number, address, sizeof number);
        status = __netdb_find(&hosts, (struct key){.number = number}, &record, &space->__data);
    }
    return answer(status, &record, host, &space->__data);
}

int gethostent_r(struct hostent *host, struct hostent_data *space)
{
    struct record record;
    return answer(__netdb_next(&hosts, &record, &space->__data), &record, host, &space->__data);
}

/* Programs index this table themselves. */
const char *h_errlist[] = {
    [NETDB_SUCCESS] = "No error",
    [HOST_NOT_FOUND] = "Unknown host",
    [TRY_AGAIN] = "Host name lookup failure",
    [NO_RECOVERY] = "Unknown server error",
    [NO_DATA] = "No address associated with name",
};
int h_nerr = COUNT(h_errlist);

const char *hstrerror(int error)
{
    return (unsigned)error < COUNT(h_errlist) ? h_errlist[error] : "Unknown resolver error";
}

void herror(const char *subject)
{
    int named = subject && *subject;
    fprintf(stderr, "%s%s%s\n", named ? subject : "", named ? ": " : "", hstrerror(*__h_errno()));
}
