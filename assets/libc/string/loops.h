/*
 * The loops over words that the string functions spend their time in. They are in assembly because
 * the translator knows this shape, and runs it a page at a time: see docs/internals/fast-paths.md.
 * Each takes a count of words that is not zero.
 */
#ifndef LIBC_STRING_LOOPS_H
#define LIBC_STRING_LOOPS_H

#include "word.h"

#define INLINE static inline __attribute__((always_inline))

/* More words than there are. */
#define ENDLESS SIZE_MAX

/* clang-format off */
#define REPEAT(slot) "addib,<> -1,%[count],1b\n\t" slot "\n2:"
#define STOP_AT(pattern) "uxor,nbz %[loaded]," pattern ",%%r0\n\tb,n 2f\n\t"
#define LOAD "1:\tldw,ma 4(%[from]),%[loaded]\n\t"
#define LOAD_SKEWED \
    "mtsar %[shift]\n" LOAD "vshd %[kept],%[loaded],%[value]\n\tcopy %[loaded],%[kept]\n\t"
#define STOP_IF_UNEQUAL "ldw,ma 4(%[other]),%[rival]\n\tcomb,<>,n %[value],%[rival],2f\n\t"
#define SKEWED_OPERANDS \
    [from] "+&r"(from), [kept] "+&r"(kept), [count] "+&r"(count), \
    [loaded] "=&r"(loaded), [value] "=&r"(value)

INLINE void copy_up(word *to, const unsigned char *source, size_t count)
{
    const word *from = word_of(source);
    word loaded, value;

    if (!misalignment(source)) {
        __asm__ volatile(LOAD REPEAT("stw,ma %[loaded],4(%[to])")
                         : [from] "+r"(from), [to] "+r"(to), [count] "+r"(count),
                           [loaded] "=&r"(loaded)
                         : : "memory");
        return;
    }
    word kept = *from++;
    __asm__ volatile(LOAD_SKEWED REPEAT("stw,ma %[value],4(%[to])")
                     : SKEWED_OPERANDS, [to] "+&r"(to)
                     : [shift] "r"(shift_of(source)) : "memory", "SAR");
}

/* Both addresses are those of the ends. */
INLINE void copy_down(word *to, const unsigned char *source, size_t count)
{
    const word *from = word_of(source);
    word loaded, value;

    if (!misalignment(source)) {
        __asm__ volatile("1:\tldw,mb -4(%[from]),%[loaded]\n\t" REPEAT("stw,mb %[loaded],-4(%[to])")
                         : [from] "+r"(from), [to] "+r"(to), [count] "+r"(count),
                           [loaded] "=&r"(loaded)
                         : : "memory");
        return;
    }
    word kept = *from;
    __asm__ volatile("mtsar %[shift]\n1:\tldw,mb -4(%[from]),%[loaded]\n\t"
                     "vshd %[loaded],%[kept],%[value]\n\tcopy %[loaded],%[kept]\n\t"
                     REPEAT("stw,mb %[value],-4(%[to])")
                     : SKEWED_OPERANDS, [to] "+&r"(to)
                     : [shift] "r"(shift_of(source)) : "memory", "SAR");
}

INLINE void fill_words(word *to, word value, size_t count)
{
    __asm__ volatile("1:\tstw,ma %[value],4(%[to])\n\t" REPEAT("nop")
                     : [to] "+&r"(to), [count] "+&r"(count) : [value] "r"(value) : "memory");
}

/* Gives how many words are equal. In a string it may stop a word before the terminator's. */
INLINE size_t equal_words(const word *other, const unsigned char *source, size_t limit,
                          int is_string)
{
    const word *from = word_of(source);
    word kept = misalignment(source) ? *from++ : ~0U, loaded, value, rival;
    size_t count = limit;

    if (!is_string) {
        __asm__(LOAD_SKEWED STOP_IF_UNEQUAL REPEAT("nop")
                : SKEWED_OPERANDS, [other] "+&r"(other), [rival] "=&r"(rival)
                : [shift] "r"(shift_of(source)) : "memory", "SAR");
    } else if (!has_zero_byte(kept | bytes_before(source))) {
        __asm__(LOAD_SKEWED STOP_IF_UNEQUAL STOP_AT("%%r0") REPEAT("nop")
                : SKEWED_OPERANDS, [other] "+&r"(other), [rival] "=&r"(rival)
                : [shift] "r"(shift_of(source)) : "memory", "SAR");
    }
    return limit - count;
}

/* Gives how many words lack the pattern's byte. */
INLINE size_t words_without(const word *from, word pattern, size_t limit)
{
    size_t count = limit;
    word loaded;

    __asm__(LOAD STOP_AT("%r[pattern]") REPEAT("nop")
            : [from] "+&r"(from), [count] "+&r"(count), [loaded] "=&r"(loaded)
            : [pattern] "rM"(pattern) : "memory");
    return limit - count;
}

/* Gives the first word with a zero byte, or with the pattern's. */
INLINE const word *word_with_zero_or(const word *from, word pattern)
{
    size_t count = ENDLESS;
    word loaded;

    __asm__(LOAD STOP_AT("%%r0") STOP_AT("%[pattern]") REPEAT("nop")
            : [from] "+&r"(from), [count] "+&r"(count), [loaded] "=&r"(loaded)
            : [pattern] "r"(pattern) : "memory");
    return from - 1;
}
/* clang-format on */

#endif
