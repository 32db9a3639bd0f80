/* Sorting integers, and records of three words. */
#include "sizes.h"

enum { COUNT = 3000 };

static uint32_t numbers[COUNT];
static struct {
    uint32_t key, rest[2];
} records[COUNT];

static int compare(const void *first, const void *second)
{
    uint32_t a = *(const uint32_t *)first, b = *(const uint32_t *)second;
    return a < b ? -1 : a > b;
}

static NOINLINE uint32_t kernel(void)
{
    for (int i = 0; i < COUNT; i++) {
        numbers[i] = next_random();
        records[i].key = next_random();
    }
    qsort(numbers, COUNT, sizeof numbers[0], compare);
    qsort(records, COUNT, sizeof records[0], compare);
    return numbers[COUNT / 3] ^ records[COUNT / 2].key;
}
