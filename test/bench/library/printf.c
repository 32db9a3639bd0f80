/* Numbers and words turned into text, and back. */
#include "sizes.h"

static NOINLINE uint32_t kernel(void)
{
    static const char *const words[] = {"red", "orange", "ultramarine", "a shade of grey"};
    uint32_t total = 0;
    for (int i = 0; i < 500; i++) {
        char line[128];
        int number = next_size(30);
        total += snprintf(line, sizeof line, "%d: %-12s at %08x, %5u%c\n", number, words[i % 4],
                          (unsigned)next_random(), (unsigned)i, '%');
        total += strtol(line, NULL, 10);
        total += snprintf(line, sizeof line, i % 2 ? "%.3f" : "%g", number / 1000.0);
        total += (uint32_t)strtod(line, NULL);
    }
    return total;
}
