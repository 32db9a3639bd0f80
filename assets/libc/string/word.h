/* Looking at bytes four at a time. An aligned word never crosses a page, so reading a whole one
   is safe wherever one of its bytes is. */
#ifndef LIBC_STRING_WORD_H
#define LIBC_STRING_WORD_H

#include <stddef.h>
#include <stdint.h>

typedef uint32_t __attribute__((may_alias)) word;

enum { WORD = sizeof(word) };

static inline unsigned misalignment(const void *pointer)
{
    return (uintptr_t)pointer % WORD;
}

static inline word repeated(unsigned char byte)
{
    word pair = byte | byte << 8;
    return pair | pair << 16;
}

static inline const word *word_of(const void *pointer)
{
    return (const word *)((uintptr_t)pointer - misalignment(pointer));
}

/* How far a pair of words moves right, to leave the four bytes at an address. */
static inline unsigned shift_of(const void *pointer)
{
    return -8 * (uintptr_t)pointer % 32;
}

/* Ones in those bytes of an address's word that come before it. */
static inline word bytes_before(const void *pointer)
{
    return ~(~0U >> 8 * misalignment(pointer));
}

/* The top bit of each byte that is zero. */
static inline word zero_bytes(word value)
{
    const word low_bits = 0x7f7f7f7f;
    return ~(((value & low_bits) + low_bits) | value | low_bits);
}

static inline int has_zero_byte(word value)
{
    return zero_bytes(value) != 0;
}

/* How many bytes come before the first whose top bit is set. A branch here would be unpredictable.
 */
static inline unsigned first_marked(word marks)
{
    marks |= marks >> 8;
    word clear = ~(marks | marks >> 16);
    return (clear >> 31) + (clear >> 23 & 1) + (clear >> 15 & 1);
}

/* HP's string functions take a null pointer for an empty string, even where page 0 traps. */
static inline const char *or_empty(const char *string)
{
    return string ? string : "";
}

#endif
