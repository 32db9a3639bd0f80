/*
 * A stand-in for HP's dld.sl. Like that one, it links in the guest and makes only HP's system
 * calls, in the order that public notes describe: text shared, then bss, then the data fixed below
 * the bss. It binds everything at once. Nothing relocates it, so it has no variables or string
 * constants.
 */
#include <abi/mman.h>

#include "call.h"
#include "headers.h"

#pragma GCC visibility push(hidden)

typedef unsigned long word;

struct table {
    word offset, count;
};

struct dl_header {
    word version, linkage;
    struct table libraries, imports, hash, exports, names, relocations;
    word dlt, plt, dlt_count, plt_count;
    unsigned short high_water, flags;
};

struct library {
    long name, flags;
};

struct import_entry {
    long name;
    short library;
    unsigned char type, flags;
};

struct export_entry {
    long next, name;
    word value, size;
    unsigned char type, flags;
    short module;
};

struct relocation {
    long library, import;
    word location, value;
    unsigned char type, reserved;
    short module;
};

enum { PAGE = 4096, TEXT_START = 0x1000, DATA_START = 0x40001000, MAX_MODULES = 16, FAILED = 126 };
enum { VERSION_89 = 89060912, VERSION_93 = 93092112 };
enum { ST_NULL, ST_ABSOLUTE, ST_DATA, ST_STORAGE = 7, ST_PLABEL = 13 };
enum { PLABEL_EXT = 1, PLABEL_INT, DATA_EXT, DATA_INT, PROPAGATE, INVOKE, TEXT_INT };
enum kind { CODE, DATA, PLABEL };

struct module {
    const struct dl_header *header;
    word text, data, linked_text, linked_data;
    const char *path;
};

struct process {
    struct module modules[MAX_MODULES];
    int count;
};

#define TABLE(m, name, type) ((const type *)((word)(m)->header + (m)->header->name.offset))

static const char *name_at(const struct module *m, long offset)
{
    return TABLE(m, names, char) + offset;
}

static int same(const char *a, const char *b)
{
    while (*a != '\0' && *a == *b)
        a++, b++;
    return *a == *b;
}

static word must(long result)
{
    if (result == -1)
        CALL(exit, FAILED, 0, 0);
    return result;
}

static const struct dl_header *find_header(word text)
{
    const word *at = (const word *)text;
    while (*at != VERSION_89 && *at != VERSION_93)
        at++;
    return (const struct dl_header *)at;
}

static void map_library(struct module *m, long file)
{
    const long all = PROT_READ | PROT_WRITE | PROT_EXEC;
    struct headers h;
    must(CALL(read, file, &h, sizeof h));
    word data_pages = (h.data_size + PAGE - 1) & -PAGE;
    m->text = must(call(0, h.text_size, PROT_READ | PROT_EXEC, MAP_SHARED | MAP_SHLIB, file,
                        h.text_offset, SYS_mmap));
    word bss = must(call(0, h.bss_size + 1, all, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0, SYS_mmap));
    m->data = bss - data_pages;
    if (h.data_size != 0)
        must(call(m->data, h.data_size, all, MAP_PRIVATE | MAP_FIXED | MAP_SHLIB, file,
                  h.data_offset, SYS_mmap));
    for (volatile char *p = (char *)m->data + h.data_size; p < (char *)m->data + data_pages; p++)
        *p = 0;
    m->header = find_header(m->text);
    m->linked_text = h.text_address;
    m->linked_data = h.data_address;
}

/* A library that is not there is passed over: programs list some that they never call. */
static void load_libraries(struct process *p, const struct module *owner, word first)
{
    for (word i = first; i < owner->header->libraries.count; i++) {
        const char *path = name_at(owner, TABLE(owner, libraries, struct library)[i].name);
        int known = 1;
        while (known < p->count && !same(p->modules[known].path, path))
            known++;
        long file = known < p->count || p->count == MAX_MODULES ? -1 : CALL(open, path, 0, 0);
        if (file != -1) {
            struct module *m = &p->modules[p->count++];
            m->path = path;
            map_library(m, file);
            CALL(close, file, 0, 0);
            load_libraries(p, m, 0);
        }
    }
}

static word relocate(const struct module *m, word address)
{
    if (address >= m->linked_data)
        return address - m->linked_data + m->data;
    return address >= m->linked_text ? address - m->linked_text + m->text : address;
}

static enum kind kind_of(int type)
{
    if (type == ST_ABSOLUTE || type == ST_DATA || type == ST_STORAGE)
        return DATA;
    return type == ST_PLABEL ? PLABEL : CODE;
}

/* Stores the address and the linkage pointer of an import, and returns whether anything defines it.
 */
static int resolve(const struct process *p, int first, const struct module *user,
                   const struct import_entry *import, word found[2])
{
    for (const struct module *m = p->modules + first; m < p->modules + p->count; m++) {
        const struct export_entry *e = TABLE(m, exports, struct export_entry);
        for (const struct export_entry *end = e + m->header->exports.count; e < end; e++) {
            if (kind_of(e->type) != kind_of(import->type) ||
                !same(name_at(m, e->name), name_at(user, import->name)))
                continue;
            found[0] = e->type == ST_ABSOLUTE ? e->value : relocate(m, e->value);
            found[0] &= kind_of(e->type) == CODE ? ~3UL : ~0UL;
            found[1] = m->data + m->header->linkage;
            return 1;
        }
    }
    return 0;
}

static void apply(const struct process *p, const struct module *m, const struct relocation *r)
{
    const struct dl_header *h = m->header;
    word *place = (word *)(m->data + r->location), found[2];
    if (r->type == TEXT_INT)
        *place = m->text + r->value;
    else if (r->type == DATA_INT || r->type == PLABEL_INT)
        *place = m->data + r->value;
    else if (r->type == DATA_EXT)
        *place = ((word *)(m->data + h->dlt))[r->import] + r->value;
    else if (r->type == PLABEL_EXT)
        *place = (m->data + h->plt + 8 * (r->import - h->dlt_count)) | 2;
    else if (r->type == PROPAGATE &&
             resolve(p, 1, m, TABLE(m, imports, struct import_entry) + r->import, found))
        for (word i = 0; i < r->value; i++)
            ((volatile char *)place)[i] = ((char *)found[0])[i];
    else
        must(-1);
}

static void bind(const struct process *p, const struct module *m)
{
    const struct dl_header *h = m->header;
    const struct import_entry *import = TABLE(m, imports, struct import_entry);
    word *dlt = (word *)(m->data + h->dlt), *plt = (word *)(m->data + h->plt), found[2];
    for (word i = 0; i < h->dlt_count; i++, import++) {
        int imported = import->type != ST_NULL && resolve(p, 0, m, import, found);
        dlt[i] = imported ? found[0] | (import->type == ST_PLABEL ? 2 : 0) : relocate(m, dlt[i]);
    }
    for (word i = 0; i < h->plt_count; i++, import++, plt += 2) {
        if (import->type == ST_NULL || !resolve(p, 0, m, import, plt)) {
            plt[0] = import->type == ST_NULL ? relocate(m, plt[0]) : 0;
            plt[1] = m->data + h->linkage;
        }
    }
    for (word i = 0; i < h->relocations.count; i++)
        apply(p, m, TABLE(m, relocations, struct relocation) + i);
}

void link_program(void)
{
    struct process p;
    struct module *program = p.modules;
    must(CALL(fss, 0, 0, 0));
    program->header = find_header(TEXT_START);
    program->text = program->linked_text = TEXT_START;
    program->data = program->linked_data = DATA_START;
    p.count = 1;
    load_libraries(&p, program, 1);
    for (int i = p.count; i-- > 0;)
        bind(&p, &p.modules[i]);
}
