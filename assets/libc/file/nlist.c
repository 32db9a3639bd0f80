/* Looking up names in a SOM file's symbol table; see nlist(4) and a.out(4). */
#include "internal/libc.h"

#include <fcntl.h>
#include <nlist.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

struct file_header {
    uint16_t system_id, magic;
    uint32_t unused[22];
    uint32_t symbols_at, symbol_count;
    uint32_t fixups_at, fixup_count;
    uint32_t strings_at, strings_size;
};

struct symbol {
    unsigned flags : 2, type : 6, scope : 4, attributes : 20;
    uint32_t name, qualifier, info, value;
};

enum { TYPE_NULL = 0, TYPE_SYMBOL_EXTENSION = 10, TYPE_ARGUMENT_EXTENSION = 11 };
enum { SCOPE_UNSATISFIED = 0, SCOPE_UNIVERSAL = 3 };

/* A part of the file in new memory, with a zero byte after it. */
static void *load(int fd, uint32_t offset, uint64_t size)
{
    struct stat status;
    if (fstat(fd, &status) < 0 || offset + size > (uint64_t)status.st_size)
        return fail_null(ENOEXEC);
    char *part = calloc(size + 1, 1);
    if (part && pread(fd, part, size, offset) != (ssize_t)size) {
        free(part);
        return NULL;
    }
    return part;
}

static void offer(struct nlist *list, const struct symbol *symbol, const char *strings, size_t size)
{
    if (symbol->type == TYPE_NULL || symbol->type == TYPE_SYMBOL_EXTENSION ||
        symbol->type == TYPE_ARGUMENT_EXTENSION || symbol->scope == SCOPE_UNSATISFIED ||
        symbol->name >= size)
        return;
    for (struct nlist *entry = list; entry->n_name && entry->n_name[0]; entry++) {
        if (entry->n_scope == SCOPE_UNIVERSAL || strcmp(entry->n_name, strings + symbol->name) != 0)
            continue;
        entry->n_type = symbol->type;
        entry->n_scope = symbol->scope;
        entry->n_info = symbol->info;
        entry->n_value = symbol->value;
    }
}

static int search(int fd, struct nlist *list)
{
    struct file_header header;

    if (read(fd, &header, sizeof header) != sizeof header || !CPU_IS_PA_RISC(header.system_id) ||
        header.symbol_count == 0)
        return fail(ENOEXEC);
    struct symbol *symbols =
        load(fd, header.symbols_at, (uint64_t)header.symbol_count * sizeof *symbols);
    char *strings = load(fd, header.strings_at, header.strings_size);
    int result = symbols && strings ? 0 : -1;
    for (size_t i = 0; result == 0 && i < header.symbol_count; i++)
        offer(list, &symbols[i], strings, header.strings_size);
    free(symbols);
    free(strings);
    return result;
}

int nlist(const char *path, struct nlist *list)
{
    for (struct nlist *entry = list; entry->n_name && entry->n_name[0]; entry++)
        *entry = (struct nlist){.n_name = entry->n_name, .n_qual = entry->n_qual};
    int fd = open(path, O_RDONLY);
    if (fd < 0)
        return -1;
    int result = search(fd, list);
    close(fd);
    return result;
}

/* Like nlist, it reads only SOM. */
int nlist64(const char *path, struct nlist64 *list)
{
    size_t count = 0;

    while (list[count].n_name && list[count].n_name[0])
        count++;
    struct nlist *narrow = calloc(count + 1, sizeof *narrow);
    if (!narrow)
        return -1;
    for (size_t i = 0; i < count; i++)
        narrow[i] = (struct nlist){.n_name = list[i].n_name, .n_qual = list[i].n_qual};
    int result = nlist(path, narrow);
    for (size_t i = 0; i < count; i++) {
        const struct nlist *found = &narrow[i];
        list[i] = (struct nlist64){found->n_name, found->n_qual,  found->n_type, found->n_scope,
                                   found->n_info, found->n_value, .is_32 = 1};
    }
    free(narrow);
    return result;
}
