/*
 * Stands for libraries that programs list for functions that are in libc here, or list without
 * using. A call of anything else that HP's had stops the program, with the function's name.
 */
#include "internal/stand_in.h"

STAND_IN;
