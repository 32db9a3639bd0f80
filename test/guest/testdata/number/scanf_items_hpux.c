/* An item that only begins a match fails, as C says; glibc lets some of these pass. */
#include "check.h"
#include <wchar.h>

int main(void)
{
    static const struct {
        const char *input, *format;
        int count;
    } cases[] = {
        {"100ergs", "%f", 0}, {"1e+", "%lf", 0},  {"1e5", "%2f", 0},   {"0x", "%f", 0},
        {"0x1p", "%f", 0},    {"infin", "%f", 0}, {"nan(a", "%f", 0},  {"-.", "%f", 0},
        {"0xg", "%x", 0},     {"0x", "%i", 0},    {"0x1", "%2x", 0},   {"-", "%d", 0},
        {"abc", "%5c", 0},    {"abc", "%5lc", 0}, {"", "%5c", EOF},    {"100e1rgs", "%f", 1},
        {"1.x", "%f", 1},     {"info", "%f", 1},  {"nan(a)", "%f", 1}, {"0xg", "%d", 1},
        {"0g", "%x", 1},      {"08", "%i", 1},    {"abc", "%3c", 1},   {"abc", "%5s", 1},
    };
    double item[8];

    for (unsigned i = 0; i < sizeof cases / sizeof *cases; i++) {
        if (sscanf(cases[i].input, cases[i].format, item) != cases[i].count)
            CHECK_FAIL("%s of \"%s\" does not give %d", cases[i].format, cases[i].input,
                       cases[i].count);
    }
    CHECK_EQ(swscanf(L"100ergs", L"%lf", item), 0);

    /* What was read stays read. */
    FILE *stream = tmpfile();
    CHECK(fputs("100ergs", stream) > 0 && fseek(stream, 0, SEEK_SET) == 0);
    CHECK(fscanf(stream, "%lf", item) == 0 && getc(stream) == 'r');
    return 0;
}
