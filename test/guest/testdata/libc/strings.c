/* String and memory functions, at every alignment and at the edge of a mapping. */
#include "check.h"

#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/mman.h>
#include <unistd.h>

enum { AREA = 128, LONGEST = 70 };

static unsigned char area[AREA], other[AREA], expected[AREA];

/* Bytes with and without the top bit, and none zero. */
static void fill(volatile unsigned char *bytes)
{
    for (int i = 0; i < AREA; i++)
        bytes[i] = 1 + i * 37 % 255;
}

static void check_area(void)
{
    int same = 1;
    for (int i = 0; i < AREA; i++)
        same &= area[i] == expected[i];
    CHECK(same);
}

static void test_copy(int to, int from, int length)
{
    fill(area);
    fill(expected);
    for (int i = 0; i < length; i++)
        expected[to + i] = other[from + i];
    CHECK(memmove(area + to, area + from, length) == area + to);
    check_area();
    fill(area);
    CHECK(memcpy(area + to, other + from, length) == area + to);
    check_area();
    CHECK_EQ(memcmp(area + to, other + from, length), 0);

    char *source = (char *)other + from, *copy = (char *)area + to, kept = source[length];
    source[length] = expected[to + length] = 0;
    CHECK(stpcpy(copy, source) == copy + length);
    check_area();
    CHECK_EQ(strlen(copy), length);
    CHECK_EQ(strcmp(copy, source), 0);
    CHECK(strchr(copy, 0) == copy + length);
    if (length > 0) {
        char last = copy[length - 1];
        CHECK(strchr(copy, last) == copy + length - 1 && strrchr(copy, copy[0]) == copy);
        CHECK(memchr(copy, last, length) == copy + length - 1 && !memchr(copy, last, length - 1));
        copy[length - 1] = 0;
        CHECK(strcmp(copy, source) < 0 && memcmp(source, copy, length) > 0);
        CHECK(strncmp(copy, source, length - 1) == 0 && strncmp(source, copy, length) > 0);
    }
    source[length] = kept;

    for (int i = 0; i < length; i++)
        expected[to + i] = 0xa5;
    memset(area + to, 0x1a5, length);
    check_area();
}

static void test_edge_of_mapping(void)
{
    long page = sysconf(_SC_PAGESIZE);
    char *start = mmap(NULL, 3 * page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    char copy[32];

    CHECK(mprotect(start, page, PROT_NONE) == 0 &&
          mprotect(start + 2 * page, page, PROT_NONE) == 0);
    start += page;
    memset(start, 'x', page - 1);
    for (int length = 0; length < 24; length++) {
        char *text = start + page - 1 - length;
        CHECK_EQ(strlen(text), length);
        CHECK(!strchr(text, 'y') && !memchr(text, 'y', length + 1));
        for (int skew = 0; skew < 4; skew++) {
            CHECK_EQ(strcmp(memcpy(copy + skew, text, length + 1), text), 0);
            CHECK(strcmp(text, copy + skew) == 0 && memcmp(copy + skew, text, length + 1) == 0);
            CHECK(memcpy(text, copy + skew, length + 1) == text &&
                  !memchr(text + length + 1, 0, 0));
            memmove(start + skew + 1, start, length);
        }
    }
}

/* Long enough, and often enough, for the translator to do whole pages at once. */
static void test_long_blocks(void)
{
    enum { SPAN = 3 * 4096, ROUNDS = 150 };
    static unsigned char block[2 * SPAN], model[2 * SPAN];
    srand(1);
    for (int round = 0; round < ROUNDS; round++) {
        int from = rand() % SPAN, length = rand() % (SPAN - 64), same = 1;
        int to = round % 2 ? rand() % SPAN : abs(from + rand() % 40 - 20);
        unsigned char *source = block + from, *target = block + to;

        memset(source, 1 + round, length);
        for (int i = 0; i < length; i += 1 + i % 7)
            source[i] = 1 + i % 200;
        source[length] = 0;
        for (int i = 0; i <= length; i++)
            model[to + i] = ((volatile unsigned char *)source)[i];
        char *text = (char *)source, *copy = (char *)model + to;
        CHECK_EQ(strlen(text), length);
        CHECK(strcmp(text, copy) == 0 && !strchr(text, 0xf0) && !memchr(text, 0, length));
        copy[length] = 1;
        CHECK(strcmp(text, copy) < 0 && memcmp(copy, text, length + 1) > 0);
        CHECK(strncmp(copy, text, length) == 0 && memcmp(text, copy, length) == 0);

        memmove(target, source, length);
        for (int i = 0; i < length; i++)
            same &= target[i] == model[to + i];
        CHECK(same);
    }
}

static void test_searching(void)
{
    const char *text = "abcabcabd, \xe9t\xe9";
    char line[] = ",a,,b c,", padded[6], *rest;

    CHECK(strstr(text, "abcabd") == text + 3 && strstr(text, "") == text && !strstr(text, "abe"));
    CHECK_EQ(strspn(text, "cba"), 8);
    CHECK_EQ(strcspn(text, "\xe9 "), 10);
    CHECK_EQ(strcspn(text, ""), strlen(text));
    CHECK(strpbrk(text, "t\xe9") == text + 11 && !strpbrk(text, "xyz"));
    CHECK(!strcmp(strtok_r(line, ",", &rest), "a") && !strcmp(strtok_r(NULL, ",", &rest), "b c"));
    CHECK(!strtok_r(NULL, ",", &rest) && !strtok_r(NULL, ",", &rest));
    CHECK(strcasecmp("HP-ux", "hp-UX") == 0 && strncasecmp("abX", "ABy", 3) < 0);
    CHECK(memccpy(padded, "ab:cd", ':', 5) == padded + 3 && !memccpy(padded, "abcde", ':', 5));
    CHECK(memcmp(strncpy(padded, "ab", 6), "ab\0\0\0", 6) == 0);
    CHECK(!strcmp(strncat(padded, text, 2), "abab"));
    CHECK(ffs(0) == 0 && ffs(0x180) == 8);
}

static void test_path_parts(void)
{
    static const char *const cases[][3] = {
        {"/usr/lib", "/usr", "lib"},
        {"/usr/", "/", "usr"},
        {"usr", ".", "usr"},
        {"/", "/", "/"},
        {"", ".", "."},
        {"a//b//", "a", "b"},
        {"///", "/", "/"},
        {"a", ".", "a"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        char path[16];
        CHECK(!strcmp(dirname(strcpy(path, cases[i][0])), cases[i][1]));
        CHECK(!strcmp(basename(strcpy(path, cases[i][0])), cases[i][2]));
    }
}

int main(void)
{
    fill(other);
    for (int to = 0; to < 8; to++) {
        for (int from = 0; from < 8; from++) {
            for (int length = 0; length < LONGEST; length += length < 16 ? 1 : 17)
                test_copy(to, from, length);
        }
    }
    test_edge_of_mapping();
    test_long_blocks();
    test_searching();
    test_path_parts();
    return 0;
}
