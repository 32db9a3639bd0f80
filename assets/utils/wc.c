/* Counting and summing: wc, cksum and sum. */
#include "utils.h"

#include <wchar.h>

#include <stdint.h>

typedef struct {
    long long lines, words, bytes, characters;
} Counts;

static Counts total;
static bool has_operands;
static unsigned char block[COPY_SIZE];

static bool read_failed;

static size_t read_block(FILE *file, const char *path)
{
    ssize_t length = read(fileno(file), block, sizeof block);
    read_failed = length < 0;
    return length >= 0 ? (size_t)length : complain_of(path);
}

/* HP-UX separates the counts with one space, and does not align them. */
static void print_counts(const Counts *counts, const char *name)
{
    const long long values[] = {counts->lines, counts->words, counts->bytes, counts->characters};
    const char *letters = "lwcm", *separator = "";
    for (int i = 0; letters[i]; i++)
        if (last_option(letters) ? option(letters[i]) != NULL : letters[i] != 'm') {
            printf("%s%lld", separator, values[i]);
            separator = " ";
        }
    printf(has_operands ? " %s\n" : "\n", name);
}

static void count_file(FILE *file, const char *path)
{
    Counts counts = {0};
    bool in_word = false, multibyte = option('m') && MB_CUR_MAX > 1;
    mbstate_t state = {0};
    for (size_t length; (length = read_block(file, path));) {
        size_t lines = 0, words = 0, unfinished = 0;
        for (size_t i = 0; i < length; i++) {
            bool was_in_word = in_word;
            in_word = !isspace(block[i]);
            words += in_word && !was_in_word;
            lines += block[i] == '\n';
            unfinished += multibyte && mbrlen((char *)block + i, 1, &state) == (size_t)-2;
        }
        counts.lines += lines;
        counts.words += words;
        counts.bytes += length;
        counts.characters += length - unfinished;
    }
    print_counts(&counts, path);
    total.lines += counts.lines;
    total.words += counts.words;
    total.bytes += counts.bytes;
    total.characters += counts.characters;
}

int wc_main(char **argv)
{
    char **paths = parse_options(argv, "clmw", 0, "[-c|-m] [-lw] [file ...]");
    has_operands = *paths;
    each_input(paths, count_file);
    if (count_words(paths) > 1)
        print_counts(&total, "total");
    return exit_status;
}

static uint32_t add_to_crc(uint32_t crc, unsigned char byte)
{
    enum { POLYNOMIAL = 0x04c11db7 };
    static uint32_t table[256];
    for (uint32_t i = table[255] ? 256 : 0; i < 256; i++) {
        uint32_t entry = i << 24;
        for (int bit = 0; bit < 8; bit++)
            entry = entry << 1 ^ (entry >> 31 ? POLYNOMIAL : 0);
        table[i] = entry;
    }
    return crc << 8 ^ table[crc >> 24 ^ byte];
}

static void sum_file(FILE *file, const char *path)
{
    bool crc = named("cksum") || option('p'), rotate = option('r');
    uint32_t sum = 0;
    long long size = 0;
    for (size_t length; (length = read_block(file, path)); size += length)
        for (size_t i = 0; i < length; i++)
            sum = crc      ? add_to_crc(sum, block[i])
                  : rotate ? ((sum >> 1 | sum << 15) + block[i]) & 0xffff
                           : sum + block[i];
    if (read_failed)
        return;
    for (long long rest = size; crc && rest; rest >>= 8)
        sum = add_to_crc(sum, rest);
    while (!crc && sum > 0xffff)
        sum = (sum & 0xffff) + (sum >> 16);
    printf(rotate ? "%05lu %5lld" : "%lu %lld", (unsigned long)(crc ? ~sum : sum),
           crc ? size : (size + BLOCK_SIZE - 1) / BLOCK_SIZE);
    printf(has_operands ? " %s\n" : "\n", path);
}

int cksum_main(char **argv)
{
    char **paths = named("sum") ? parse_options(argv, "pr", 0, "[-p|-r] [file ...]")
                                : parse_options(argv, "", 0, "[file ...]");
    has_operands = *paths;
    return each_input(paths, sum_file);
}
