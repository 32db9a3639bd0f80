/* getopt_long and getopt_long_only on seeded command lines: results, messages and the final order.
 */
#include <getopt.h>

#include "check.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))

static unsigned pick(unsigned limit)
{
    static unsigned state = 1;
    state = state * 1103515245 + 12345;
    return (state >> 16) % limit;
}

int main(void)
{
    static char *const words[] = {
        "-a",      "-ab",     "-abX",     "-b",     "-c",    "-cY",          "-z",
        "-az",     "--",      "-",        "one",    "two",   "three",        "--all",
        "--al",    "--all=1", "--block",  "--bl=7", "--col", "--colour",     "--color=no",
        "--quiet", "-all",    "--none=1", "-block", "-q",    "--all-the-way"};
    static const char *const letters[] = {"ab:c::", "+ab:c::", "-ab:c::", ":ab:c::", "+:ab:c::"};
    static int flag;
    static const struct option names[] = {
        {"all-the-way", no_argument, NULL, 'w'},
        {"all", no_argument, NULL, 'a'},
        {"block", required_argument, NULL, 'b'},
        {"color", optional_argument, NULL, 'c'},
        {"colour", optional_argument, NULL, 'c'},
        {"quiet", no_argument, &flag, 5},
        {0},
    };

    setvbuf(stdout, NULL, _IONBF, 0);
    dup2(1, 2);
    for (int round = 0; round < 600; round++) {
        char *argv[8] = {"program"};
        int argc = 1 + pick(7), long_only = pick(3) == 0;
        const char *options = letters[pick(COUNT(letters))];

        printf("%s %d:", options, long_only);
        opterr = 1;
        for (int i = 1; i < argc; i++) {
            printf(" %s", argv[i] = words[pick(COUNT(words))]);
            /* glibc goes on to list what an ambiguous name could mean. */
            if (!strcmp(argv[i], "--al") || (long_only && strstr("-ab -az --col", argv[i])))
                opterr = 0;
        }
        putchar('\n');
        optind = flag = 0;
        for (int result = 0; result != -1;) {
            int index = -1;
            result =
                (long_only ? getopt_long_only : getopt_long)(argc, argv, options, names, &index);
            printf("  %d optind %d index %d flag %d optarg %s optopt %d\n", result, optind, index,
                   flag, optarg ? optarg : "none", result == '?' || result == ':' ? optopt : 0);
        }
        for (int i = 1; i < argc; i++)
            printf(" %s", argv[i]);
        putchar('\n');
    }
    return 0;
}
