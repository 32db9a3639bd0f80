/* Groups of hosts and users; see netgroup(4). */
#include "internal/libc.h"

#include <ctype.h>
#include <netdb.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define BLANKS " \t\r\n\\"

enum { HOST, USER, DOMAIN, FIELDS, MOST_GROUPS = 256 };

/* A walk reads each group once, however often it is named, so groups may contain one another. */
struct walk {
    char *lines[MOST_GROUPS]; /* of the groups met so far; each begins with its name and a NUL */
    int count, current;
    char *rest; /* of the current line */
};

/* Reads a line and those that continue it. */
static char *read_entry(FILE *file)
{
    char *entry = NULL, *line = NULL;
    size_t size = 0, used = 0;

    for (ssize_t length; (length = getline(&line, &size, file)) > 0;) {
        char *longer = realloc(entry, used + length + 2);
        if (!longer)
            break;
        entry = longer;
        used = stpcpy(entry + used, line) - entry;
        entry[used + 1] = '\0';
        if (used < 2 || strcmp(entry + used - 2, "\\\n") != 0)
            break;
    }
    free(line);
    return entry;
}

static void add_group(struct walk *walk, const char *name)
{
    for (int i = 0; i < walk->count; i++)
        if (strcmp(walk->lines[i], name) == 0)
            return;
    FILE *file = walk->count < MOST_GROUPS ? fopen("/etc/netgroup", "re") : NULL;
    if (!file)
        return;
    for (char *entry; (entry = read_entry(file)); free(entry)) {
        entry[strcspn(entry, BLANKS)] = '\0';
        if (*entry && *entry != '#' && strcmp(entry, name) == 0) {
            walk->lines[walk->count++] = entry;
            break;
        }
    }
    fclose(file);
}

/* An empty field, which matches anything, is a null pointer. */
static int next_triple(struct walk *walk, char *fields[FIELDS])
{
    while (walk->current < walk->count) {
        char **rest = &walk->rest;

        if (!*rest)
            *rest = strchr(walk->lines[walk->current], '\0') + 1;
        char *member = *rest + strspn(*rest, BLANKS ",");
        if (!*member || *member == '#') {
            walk->current++;
            *rest = NULL;
            continue;
        }
        char *end = member + strcspn(member, *member == '(' ? ")" : BLANKS ",");
        *rest = end + (*end != '\0');
        *end = '\0';
        if (*member != '(') {
            add_group(walk, member);
            continue;
        }
        member++;
        int count = 0;
        for (char *field; count < FIELDS && (field = strsep(&member, ",")); count++)
            fields[count] = strtok_r(NULL, BLANKS, &field);
        if (count == FIELDS)
            return 1;
    }
    return 0;
}

static void end_walk(struct walk *walk)
{
    while (walk->count)
        free(walk->lines[--walk->count]);
    walk->current = 0;
    walk->rest = NULL;
}

static int matches(const char *field, const char *wanted,
                   int (*compare)(const char *, const char *))
{
    return !field || !wanted ||
           ((isalnum((unsigned char)*field) || *field == '_') && compare(field, wanted) == 0);
}

int innetgr(const char *group, const char *host, const char *user, const char *domain)
{
    struct walk walk = {0};
    char *fields[FIELDS];
    int found = 0;

    for (add_group(&walk, group); !found && next_triple(&walk, fields);)
        found = matches(fields[HOST], host, strcasecmp) && matches(fields[USER], user, strcmp) &&
                matches(fields[DOMAIN], domain, strcasecmp);
    end_walk(&walk);
    return found;
}

static struct walk listing;

int setnetgrent(const char *group)
{
    end_walk(&listing);
    add_group(&listing, group);
    return listing.count ? 0 : -1;
}

int getnetgrent(char **host, char **user, char **domain)
{
    char *fields[FIELDS];

    if (!next_triple(&listing, fields))
        return 0;
    *host = fields[HOST];
    *user = fields[USER];
    *domain = fields[DOMAIN];
    return 1;
}

int endnetgrent(void)
{
    end_walk(&listing);
    return 0;
}
