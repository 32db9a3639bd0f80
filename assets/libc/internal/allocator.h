/*
 * Included before every source of every library. A program's own realloc and free, which the
 * libraries then use, may be from before C89 and take no null pointer.
 */
#if !defined LIBC_INTERNAL_ALLOCATOR_H && !defined __ASSEMBLER__
#define LIBC_INTERNAL_ALLOCATOR_H

void *malloc(__SIZE_TYPE__);
void *__plain_realloc(void *, __SIZE_TYPE__) __asm__("realloc");
void __plain_free(void *) __asm__("free");

extern inline __attribute__((gnu_inline, always_inline)) void *realloc(void *block,
                                                                       __SIZE_TYPE__ size)
{
    return block ? __plain_realloc(block, size) : malloc(size);
}

extern inline __attribute__((gnu_inline, always_inline)) void free(void *block)
{
    if (block)
        __plain_free(block);
}

#endif
