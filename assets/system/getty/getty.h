/* The entries of gettydefs(4). */
#ifndef GETTY_H
#define GETTY_H

#include "system.h"

typedef struct Definition {
    struct Definition *next;
    char *label, *prompt, *next_label;
    struct termios initial, final;
    int line;
} Definition;

/* Never empty: an entry is built in for a file that gives none. */
Definition *read_definitions(Config *config);

/* NULL if no entry has the label. */
const Definition *find_definition(const Definition *list, const char *label);

#endif
