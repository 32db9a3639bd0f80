/* The default for a scanner that lex wrote: there is no input after the first file. */
#include "internal/stand_in.h"

STAND_IN;

int yywrap(void)
{
    return 1;
}
