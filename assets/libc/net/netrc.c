/* Reading netrc(4). */
#include "netrc.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static int is_separator(int c)
{
    return c == ' ' || c == '\t' || c == '\r' || c == '\n' || c == ',';
}

static int read_token(FILE *file, char token[TOKEN_SIZE])
{
    int c, length = 0, quoted = 0;

    while (is_separator(c = getc(file)))
        continue;
    int found = c != EOF;
    for (; c != EOF && (quoted || !is_separator(c)); c = getc(file)) {
        if (c == '"')
            quoted = !quoted;
        else if (length < TOKEN_SIZE - 1)
            token[length++] = c;
    }
    ungetc(c, file);
    token[length] = '\0';
    return found;
}

/* A macro runs to an empty line. */
static void skip_macro(FILE *file)
{
    for (int c, last = 0; (c = getc(file)) != EOF && (c != '\n' || last != '\n');)
        last = c;
}

static int suits(const struct account *entry, const struct account *wanted)
{
    return !*wanted->user || !*entry->user || strcmp(entry->user, wanted->user) == 0;
}

/* Gives the first entry for the host that suits, or an empty one. */
static struct account find_entry(FILE *file, const char *host, const struct account *wanted)
{
    struct account entry = {0};
    char keyword[TOKEN_SIZE], value[TOKEN_SIZE];
    int applies = 0;

    while (read_token(file, keyword)) {
        int is_default = strcmp(keyword, "default") == 0;

        if (!is_default && !read_token(file, value))
            break;
        if (is_default || strcmp(keyword, "machine") == 0) {
            if (applies && suits(&entry, wanted))
                break;
            applies = is_default || strcasecmp(value, host) == 0;
            entry = (struct account){0};
        } else if (strcmp(keyword, "login") == 0) {
            strcpy(entry.user, value);
        } else if (strcmp(keyword, "password") == 0) {
            strcpy(entry.password, value);
        } else if (strcmp(keyword, "macdef") == 0) {
            skip_macro(file);
        }
    }
    return applies && suits(&entry, wanted) ? entry : (struct account){0};
}

void __read_netrc(const char *host, struct account *account)
{
    char path[PATH_MAX];
    struct stat status;

    snprintf(path, sizeof path, "%s/.netrc", getenv("HOME") ? getenv("HOME") : ".");
    FILE *file = fopen(path, "re");
    if (!file)
        return;
    struct account entry = find_entry(file, host, account);
    int is_private = fstat(fileno(file), &status) == 0 && status.st_uid == geteuid() &&
                     !(status.st_mode & (S_IRWXG | S_IRWXO));
    fclose(file);
    if (*entry.password && !is_private && strcmp(entry.user, "anonymous") != 0) {
        fprintf(stderr, "%s is ignored: it holds a password, and is not private to you\n", path);
        return;
    }
    if (!*account->user)
        strcpy(account->user, entry.user);
    strcpy(account->password, entry.password);
}
