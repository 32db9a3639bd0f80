/* The authority file, which holds the secrets that X servers ask of their clients. */
#include <X11/Xauth.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

char *XauFileName(void)
{
    static char path[PATH_MAX];
    char *chosen = getenv("XAUTHORITY"), *home = getenv("HOME");

    if (chosen || !home)
        return chosen;
    int length = snprintf(path, sizeof path, "%s/.Xauthority", strcmp(home, "/") ? home : "");
    return length < PATH_MAX ? path : NULL;
}

/* An entry is a family and four counted strings. Its numbers have two bytes, in our own order. */

static int read_string(FILE *file, unsigned short *length, char **text)
{
    if (fread(length, sizeof *length, 1, file) != 1)
        return 0;
    return *length == 0 || ((*text = malloc(*length)) && fread(*text, *length, 1, file) == 1);
}

static int write_string(FILE *file, unsigned short length, const char *text)
{
    return fwrite(&length, sizeof length, 1, file) == 1 && fwrite(text, 1, length, file) == length;
}

Xauth *XauReadAuth(FILE *file)
{
    Xauth *entry = calloc(1, sizeof *entry);

    if (entry && fread(&entry->family, sizeof entry->family, 1, file) == 1 &&
        read_string(file, &entry->address_length, &entry->address) &&
        read_string(file, &entry->number_length, &entry->number) &&
        read_string(file, &entry->name_length, &entry->name) &&
        read_string(file, &entry->data_length, &entry->data))
        return entry;
    XauDisposeAuth(entry);
    return NULL;
}

int XauWriteAuth(FILE *file, Xauth *entry)
{
    return fwrite(&entry->family, sizeof entry->family, 1, file) == 1 &&
           write_string(file, entry->address_length, entry->address) &&
           write_string(file, entry->number_length, entry->number) &&
           write_string(file, entry->name_length, entry->name) &&
           write_string(file, entry->data_length, entry->data);
}

void XauDisposeAuth(Xauth *entry)
{
    if (!entry)
        return;
    free(entry->address);
    free(entry->number);
    free(entry->name);
    free(entry->data);
    free(entry);
}

static int same(const char *a, unsigned a_length, const char *b, unsigned b_length)
{
    return a_length == b_length && !memcmp(a, b, a_length);
}

/* The place of an entry's scheme among those wanted, or count. No list means that any will do. */
static int rank_of(const Xauth *entry, int count, char **schemes, const int *lengths)
{
    for (int i = 0; i < count; i++) {
        if (same(entry->name, entry->name_length, schemes[i], lengths[i]))
            return i;
    }
    return count ? count : -1;
}

Xauth *XauGetBestAuthByAddr(unsigned family, unsigned address_length, const char *address,
                            unsigned number_length, const char *number, int count, char **schemes,
                            const int *lengths)
{
    const char *path = XauFileName();
    FILE *file = path && access(path, R_OK) == 0 ? fopen(path, "r") : NULL;
    Xauth *best = NULL, *entry;
    int best_rank = count;

    if (!file)
        return NULL;
    while ((entry = XauReadAuth(file))) {
        int for_host = family == FamilyWild || entry->family == FamilyWild ||
                       (entry->family == family &&
                        same(entry->address, entry->address_length, address, address_length));
        int for_display = !number_length || !entry->number_length ||
                          same(entry->number, entry->number_length, number, number_length);
        int rank = rank_of(entry, count, schemes, lengths);
        if (for_host && for_display && rank < best_rank) {
            XauDisposeAuth(best);
            best = entry;
            best_rank = rank;
        } else {
            XauDisposeAuth(entry);
        }
    }
    fclose(file);
    return best;
}

Xauth *XauGetAuthByAddr(unsigned family, unsigned address_length, const char *address,
                        unsigned number_length, const char *number, unsigned name_length,
                        const char *name)
{
    char *scheme = (char *)name;
    int length = name_length;

    return XauGetBestAuthByAddr(family, address_length, address, number_length, number, length > 0,
                                &scheme, &length);
}

/* Whoever has made FILE-c and linked it to FILE-l holds the lock. */
struct lock_names {
    char created[PATH_MAX], linked[PATH_MAX];
};

static int name_locks(struct lock_names *names, const char *path)
{
    return snprintf(names->created, PATH_MAX, "%s-c", path) < PATH_MAX &&
           snprintf(names->linked, PATH_MAX, "%s-l", path) < PATH_MAX;
}

int XauUnlockAuth(const char *path)
{
    struct lock_names names;

    if (!name_locks(&names, path))
        return 0;
    unlink(names.created);
    unlink(names.linked);
    return 1;
}

int XauLockAuth(const char *path, int tries, int pause, long stale_after)
{
    struct lock_names names;
    struct stat status;

    if (!name_locks(&names, path))
        return LOCK_ERROR;
    if (stat(names.created, &status) == 0 && time(NULL) - status.st_ctime >= stale_after)
        XauUnlockAuth(path);
    for (; tries > 0; tries--) {
        int fd = open(names.created, O_WRONLY | O_CREAT, 0600);
        if (fd >= 0 && close(fd) == 0 && link(names.created, names.linked) == 0)
            return LOCK_SUCCESS;
        if (errno != EEXIST)
            return LOCK_ERROR;
        sleep(pause);
    }
    return LOCK_TIMEOUT;
}
