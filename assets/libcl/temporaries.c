/* The stack on which compiled code keeps strings whose length it learns only at run time. */
#include "libcl.h"
#include <stdlib.h>

static struct temporary {
    struct temporary *below;
    double space[];
} * top;

void *U_dDget(int size)
{
    struct temporary *block = malloc(sizeof *block + (size > 0 ? size : 0));
    if (!block)
        conclude(STOP_ON_ERROR, OUT_OF_MEMORY, NO_UNIT, text_of(""));
    block->below = top;
    top = block;
    return block->space;
}

void U_dDrelease(void)
{
    struct temporary *block = top;
    if (block) {
        top = block->below;
        free(block);
    }
}
