/* The manual of the base system, which is the Markdown of docs/reference/commands.md. */
#ifndef MAN_H
#define MAN_H

#include "utils.h"

#define MANUAL "/usr/share/man/commands.md"

typedef struct {
    List names;
    char *summary;
    char **lines; /* what follows the summary */
    size_t count;
} Page;

const Page *own_pages(void); /* ends with one that has no names */
const Page *own_page(const char *name);
void print_page(FILE *out, const Page *page, const char *name);
void print_page_body(FILE *out, const Page *page);
int manual_width(void);

#endif
