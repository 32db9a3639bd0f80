/* The values of I/O items, which are big-endian and of any size and alignment. */
#include "libcl.h"

int64_t load_integer(struct item item)
{
    uint64_t value = (signed char)item.address[0];
    for (int i = 1; i < item.size; i++)
        value = value << 8 | (unsigned char)item.address[i];
    return value;
}

void store_integer(struct item item, int64_t value)
{
    for (int i = item.size - 1; i >= 0; i--, value >>= 8)
        item.address[i] = value;
}

struct item complex_part(struct item item, int which)
{
    int size = item.size / 2;
    return (struct item){REAL, size, item.address + which * size};
}
