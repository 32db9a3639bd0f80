/* Marks a library that has only a part of HP's, so that the loader prefers any other copy. */
#ifndef LIBC_INTERNAL_STAND_IN_H
#define LIBC_INTERNAL_STAND_IN_H

#define STAND_IN const char __quadrant_stand_in = 1

#endif
