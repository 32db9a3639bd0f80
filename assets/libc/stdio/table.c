/* The table of streams, and their locks. */
#include "internal/stream.h"
#include "internal/thread.h"

#include <stdlib.h>

static FILE own_table[_NFILE] __attribute__((used)) = {
    {.__flag = _IOREAD, .__fileL = 0},
    {.__flag = _IOWRT, .__fileL = 1},
    {.__flag = _IOWRT | _IONBF, .__fileL = 2},
};

extern FILE __iob[_NFILE] __attribute__((alias("own_table")));
extern FILE _iob[_NFILE] __attribute__((alias("own_table")));

/* A program from HP-UX 8 or 9 has __iob in its own data, with room for only this many. */
enum { OLD_TABLE_SIZE = 8 };

static FILE *table_end(void)
{
    FILE *table = __iob;
    __asm__("" : "+r"(table)); /* the compiler takes a second name to be the same variable */
    return table + (table == own_table ? _NFILE : OLD_TABLE_SIZE);
}

static struct stream streams[_NFILE];
static struct extra_stream *extras;
static struct lock table_lock;

static int is_extra(const FILE *file)
{
    return (uintptr_t)file < (uintptr_t)__iob || (uintptr_t)file >= (uintptr_t)table_end();
}

struct stream *__stream_of(FILE *file)
{
    return is_extra(file) ? &((struct extra_stream *)file)->stream : &streams[file - __iob];
}

/* The next FILE, open or not. */
static FILE *slot_after(FILE *file)
{
    if (!file)
        return __iob;
    if (is_extra(file))
        return (FILE *)((struct extra_stream *)file)->next;
    return file + 1 < table_end() ? file + 1 : (FILE *)extras;
}

FILE *__stream_after(FILE *file)
{
    do
        file = slot_after(file);
    while (file && !(file->__flag & OPEN_FLAGS));
    return file;
}

/* The lowest free slot is taken, so a program that closes stdout and opens a file gets stdout. */
FILE *__stream_claim(void)
{
    lock_acquire(&table_lock);
    FILE *file = __iob;
    while (file && (file->__flag & OPEN_FLAGS))
        file = slot_after(file);
    if (!file) {
        struct extra_stream *extra = calloc(1, sizeof *extra);
        if (extra) {
            extra->next = extras;
            extras = extra;
            file = &extra->file;
        }
    }
    if (file)
        *file = (FILE){.__flag = _IOREAD};
    lock_release(&table_lock);
    return file;
}

/* These lock even in a process with one thread, which may be about to make another. */
void flockfile(FILE *file)
{
    __lock_take(&__stream_of(file)->lock);
}

int ftrylockfile(FILE *file)
{
    return __lock_try(&__stream_of(file)->lock) ? 0 : -1;
}

void funlockfile(FILE *file)
{
    __lock_give(&__stream_of(file)->lock);
}

/* A thread may be cancelled in the middle of reading or writing. */
void __abandon_streams(void)
{
    for (FILE *file = NULL; (file = slot_after(file));)
        __lock_abandon(&__stream_of(file)->lock);
}
