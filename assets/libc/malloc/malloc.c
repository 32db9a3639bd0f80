/*
 * malloc and its family. free only parks a chunk on a list, through a word of its header: small
 * chunks wait there to be reused as they are, large ones until the next allocation. That is
 * fast, and it leaves the data intact, which old programs that walk a list while freeing it need.
 */
#include "heap.h"
#include "internal/libc.h"

#include <limits.h>
#include <malloc.h>
#include <stdint.h>
#include <string.h>
#include <sys/param.h>

enum {
    SMALL_LIMIT = 512,
    MAX_REQUEST = INT_MAX - 2 * NBPG,
    MERGE_FRACTION =
        16, /* parked chunks are merged before growing, if they are this much of the heap */
};

static struct {
    struct chunk *small[SMALL_LIMIT / 8 + 1]; /* parked, by size */
    struct chunk *large;                      /* parked */
    struct chunk *reserve;                    /* what new small chunks are cut from */
    size_t small_bytes;
    size_t bytes_taken; /* requested from the system, roughly */
    struct lock lock;
} pool;

static size_t chunk_size(size_t request)
{
    return request < MIN_CHUNK - HEADER_SIZE ? MIN_CHUNK : (request + HEADER_SIZE + 7) & ~(size_t)7;
}

static struct chunk *chunk_of(void *block)
{
    return (struct chunk *)((char *)block - HEADER_SIZE);
}

static void *block_of(struct chunk *chunk)
{
    return (char *)chunk + HEADER_SIZE;
}

static void release_list(struct chunk **list)
{
    while (*list) {
        struct chunk *chunk = *list;
        *list = chunk->next;
        __heap_release(chunk);
    }
}

static void release_reserve(void)
{
    if (pool.reserve)
        __heap_release(pool.reserve);
    pool.reserve = NULL;
}

static void release_small(void)
{
    for (size_t i = 0; i < COUNT(pool.small); i++)
        release_list(&pool.small[i]);
    pool.small_bytes = 0;
}

/* Finds a chunk of at least `size` bytes, trying the cheapest sources first. */
static struct chunk *obtain(size_t size)
{
    struct chunk *chunk;

    release_list(&pool.large);
    if ((chunk = __heap_take(size)))
        return chunk;
    release_reserve();
    if (pool.small_bytes > pool.bytes_taken / MERGE_FRACTION)
        release_small();
    if ((chunk = __heap_take(size)))
        return chunk;

    int error = errno;
    char *old_end = __heap_end;
    if (__heap_grow(size))
        pool.bytes_taken += old_end ? __heap_end - old_end : 0;
    else
        release_small();
    chunk = __heap_take(size);
    errno = chunk ? error : ENOMEM;
    return chunk;
}

static struct chunk *cut_small(size_t size)
{
    if (!pool.reserve || size_of(pool.reserve) < size) {
        release_reserve();
        if (!(pool.reserve = obtain(size)))
            return NULL;
    }
    struct chunk *chunk = pool.reserve;
    pool.reserve = size_of(chunk) - size >= MIN_CHUNK ? split(chunk, size) : NULL;
    return chunk;
}

static __attribute__((noinline)) void *allocate_new(size_t request)
{
    if (request > MAX_REQUEST)
        return fail_null(ENOMEM);
    size_t size = chunk_size(request);
    struct chunk *chunk = size <= SMALL_LIMIT ? cut_small(size) : obtain(size);
    if (!chunk)
        return NULL;
    __heap_trim(chunk, size);
    return block_of(chunk);
}

static inline void *allocate(size_t request)
{
    if (request <= SMALL_LIMIT - HEADER_SIZE) {
        size_t size = chunk_size(request);
        struct chunk *chunk = pool.small[size / 8];
        if (chunk) {
            pool.small[size / 8] = chunk->next;
            pool.small_bytes -= size;
            chunk->tagged_size &= ~(size_t)PARKED;
            return block_of(chunk);
        }
    }
    return allocate_new(request);
}

static inline int is_live(const struct chunk *chunk)
{
    return (chunk->tagged_size & (IN_USE | PARKED)) == IN_USE;
}

/* A block that is already free is left alone, as far as that can be told. */
static inline void park(struct chunk *chunk)
{
    if (!is_live(chunk))
        return;
    size_t size = size_of(chunk);
    struct chunk **list = &pool.large;
    if (size <= SMALL_LIMIT) {
        list = &pool.small[size / 8];
        pool.small_bytes += size;
    }
    chunk->tagged_size |= PARKED;
    chunk->next = *list;
    *list = chunk;
}

/* Kept apart so that, with one thread, malloc and free need no stack frame. */
static __attribute__((noinline)) void *allocate_locked(size_t request)
{
    lock_acquire(&pool.lock);
    void *block = allocate(request);
    lock_release(&pool.lock);
    return block;
}

static __attribute__((noinline)) void park_locked(struct chunk *chunk)
{
    lock_acquire(&pool.lock);
    park(chunk);
    lock_release(&pool.lock);
}

HIDDEN struct lock *__heap_lock(void)
{
    return &pool.lock;
}

void *malloc(size_t request)
{
    return __libc_threaded ? allocate_locked(request) : allocate(request);
}

void free(void *block)
{
    if (!block)
        return;
    if (__libc_threaded)
        park_locked(chunk_of(block));
    else
        park(chunk_of(block));
}

/* Version 7 let a program free a block and then realloc it. */
static int unpark(struct chunk *chunk)
{
    size_t size = size_of(chunk);
    struct chunk **link = size <= SMALL_LIMIT ? &pool.small[size / 8] : &pool.large;

    while (*link && *link != chunk)
        link = &(*link)->next;
    if (!*link)
        return 0;
    *link = chunk->next;
    chunk->tagged_size &= ~(size_t)PARKED;
    if (size <= SMALL_LIMIT)
        pool.small_bytes -= size;
    return 1;
}

static int resize_in_place(struct chunk *chunk, size_t size)
{
    if (size > size_of(chunk)) {
        /* A small block that moves leaves a chunk that is quick to reuse. */
        if (size <= SMALL_LIMIT)
            return 0;
        release_list(&pool.large);
        if (following(chunk) == pool.reserve)
            release_reserve();
        if (!__heap_extend(chunk, size))
            return 0;
    }
    __heap_trim(chunk, size);
    return 1;
}

static void *resize(struct chunk *chunk, size_t request)
{
    if (!is_live(chunk) && !unpark(chunk))
        return fail_null(EINVAL);
    if (request > MAX_REQUEST)
        return fail_null(ENOMEM);
    if (resize_in_place(chunk, chunk_size(request)))
        return block_of(chunk);
    void *moved = allocate(request);
    if (moved) {
        memcpy(moved, block_of(chunk), size_of(chunk) - HEADER_SIZE);
        park(chunk);
    }
    return moved;
}

void *realloc(void *block, size_t request)
{
    if (!block)
        return malloc(request);
    if (request == 0) {
        __plain_free(block);
        return NULL;
    }
    lock_acquire(&pool.lock);
    block = resize(chunk_of(block), request);
    lock_release(&pool.lock);
    return block;
}

void *memalign(size_t alignment, size_t request)
{
    if (alignment == 0 || (alignment & (alignment - 1)))
        return fail_null(EINVAL);
    if (alignment > MAX_REQUEST / 2 || request > MAX_REQUEST - alignment - 2 * MIN_CHUNK)
        return fail_null(ENOMEM);

    lock_acquire(&pool.lock);
    size_t size = chunk_size(request);
    struct chunk *chunk = obtain(size + alignment + MIN_CHUNK);
    if (chunk) {
        /* What comes before the aligned block must be long enough to be a chunk itself. */
        size_t lead = MIN_CHUNK + (-((uintptr_t)block_of(chunk) + MIN_CHUNK) & (alignment - 1));
        struct chunk *aligned = split(chunk, lead);
        __heap_release(chunk);
        chunk = aligned;
        __heap_trim(chunk, size);
    }
    lock_release(&pool.lock);
    return chunk ? block_of(chunk) : NULL;
}
ALIAS(aligned_alloc, memalign);

size_t malloc_usable_size(void *block)
{
    return block ? size_of(chunk_of(block)) - HEADER_SIZE : 0;
}

struct mallinfo mallinfo(void)
{
    struct mallinfo info = {0};

    lock_acquire(&pool.lock);
    release_list(&pool.large);
    release_reserve();
    struct heap_totals totals = __heap_totals();
    for (size_t i = 0; i < COUNT(pool.small); i++) {
        for (struct chunk *chunk = pool.small[i]; chunk; chunk = chunk->next)
            info.smblks++;
    }
    info.arena = totals.bytes;
    info.ordblks = totals.free_chunks;
    info.fsmblks = pool.small_bytes;
    info.fordblks = totals.free_bytes;
    info.uordblks = totals.bytes - totals.free_bytes - pool.small_bytes;
    lock_release(&pool.lock);
    return info;
}
