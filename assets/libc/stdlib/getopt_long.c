/* GNU's way with options: long names, optional arguments, and options that follow operands. */
#include <getopt.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { OPERAND_IN_ORDER = 1, TRY_SHORT = INT_MIN };

struct call {
    int argc;
    char **argv;
    const char *letters; /* without the leading + or - */
    const struct option *names;
    int *index;
    int long_only;
};

/* What is left of a cluster such as -abc, and the run of operands that has been passed over. */
static const char *cluster;
static int operands_start, operands_end;

__attribute__((format(printf, 3, 4))) static int refuse(const struct call *call, int quiet_result,
                                                        const char *format, ...)
{
    if (call->letters[0] == ':')
        return quiet_result;
    if (opterr) {
        va_list arguments;
        va_start(arguments, format);
        fprintf(stderr, "%s: ", call->argv[0]);
        vfprintf(stderr, format, arguments);
        fputc('\n', stderr);
        va_end(arguments);
    }
    return '?';
}

static const char *find_letter(const struct call *call, char letter)
{
    return letter == ':' ? NULL : strchr(call->letters, letter);
}

static int short_option(const struct call *call)
{
    char letter = *cluster++;
    const char *known = find_letter(call, letter), *rest = cluster;
    int takes_argument = known && known[1] == ':';

    if (takes_argument || !*rest) {
        cluster = NULL;
        optind++;
    }
    if (!known) {
        optopt = (unsigned char)letter;
        return refuse(call, '?', "invalid option -- '%c'", letter);
    }
    if (takes_argument && *rest) {
        optarg = (char *)rest;
    } else if (takes_argument && known[2] != ':') {
        if (optind >= call->argc) {
            optopt = (unsigned char)letter;
            return refuse(call, ':', "option requires an argument -- '%c'", letter);
        }
        optarg = call->argv[optind++];
    }
    return (unsigned char)letter;
}

/* Finds the option that a name, or the start of one, stands for. Synonyms are not ambiguous. */
static const struct option *find_name(const struct call *call, const char *name, size_t length,
                                      int *ambiguous)
{
    const struct option *found = NULL;

    for (const struct option *option = call->names; option && option->name; option++) {
        if (strncmp(option->name, name, length))
            continue;
        if (!option->name[length]) {
            *ambiguous = 0;
            return option;
        }
        if (!found)
            found = option;
        else if (call->long_only || option->has_arg != found->has_arg ||
                 option->flag != found->flag || option->val != found->val)
            *ambiguous = 1;
    }
    return found;
}

static int long_option(const struct call *call, const char *dashes)
{
    char *name = call->argv[optind] + strlen(dashes), *equals = strchrnul(name, '=');
    int ambiguous = 0;
    const struct option *option = find_name(call, name, equals - name, &ambiguous);

    if (!option && !dashes[1] && find_letter(call, name[0]))
        return TRY_SHORT;
    optind++;
    if (!option || ambiguous) {
        optopt = 0;
        return option ? refuse(call, '?', "option '%s%s' is ambiguous", dashes, name)
                      : refuse(call, '?', "unrecognized option '%s%s'", dashes, name);
    }
    if (*equals && option->has_arg == no_argument) {
        optopt = option->val;
        return refuse(call, '?', "option '%s%s' doesn't allow an argument", dashes, option->name);
    }
    if (*equals) {
        optarg = equals + 1;
    } else if (option->has_arg == required_argument) {
        if (optind >= call->argc) {
            optopt = option->val;
            return refuse(call, ':', "option '%s%s' requires an argument", dashes, option->name);
        }
        optarg = call->argv[optind++];
    }
    if (call->index)
        *call->index = option - call->names;
    if (!option->flag)
        return option->val;
    *option->flag = option->val;
    return 0;
}

/* Moves the options that have been read in front of the operands that they followed. */
static void gather_operands(char **argv)
{
    for (; operands_end < optind; operands_start++, operands_end++) {
        char *option = argv[operands_end];
        memmove(argv + operands_start + 1, argv + operands_start,
                (operands_end - operands_start) * sizeof *argv);
        argv[operands_start] = option;
    }
}

static int is_option(const char *word)
{
    return word[0] == '-' && word[1];
}

static int next_option(struct call call)
{
    char order = call.letters[0] == '+' || call.letters[0] == '-' ? *call.letters++
                 : getenv("POSIXLY_CORRECT")                      ? '+'
                                                                  : 0;
    optarg = NULL;
    if (optind == 0) {
        optind = 1;
        cluster = NULL;
    }
    if (cluster)
        return short_option(&call);

    /* The caller may have set optind back. */
    if (operands_start == operands_end || operands_end > optind)
        operands_start = operands_end = optind;
    gather_operands(call.argv);
    while (!order && optind < call.argc && !is_option(call.argv[optind]))
        operands_end = ++optind;

    const char *word = optind < call.argc ? call.argv[optind] : NULL;
    if (!word || !strcmp(word, "--")) {
        optind += word != NULL;
        gather_operands(call.argv);
        optind = operands_end = operands_start;
        return -1;
    }
    if (!is_option(word)) {
        if (order == '+')
            return -1;
        optarg = call.argv[optind++];
        return OPERAND_IN_ORDER;
    }
    if (word[1] == '-' && call.names)
        return long_option(&call, "--");
    if (call.long_only && (word[2] || !find_letter(&call, word[1]))) {
        int result = long_option(&call, "-");
        if (result != TRY_SHORT)
            return result;
    }
    cluster = word + 1;
    return short_option(&call);
}

int getopt_long(int argc, char *const argv[], const char *letters, const struct option *names,
                int *index)
{
    return next_option((struct call){argc, (char **)argv, letters, names, index, 0});
}

int getopt_long_only(int argc, char *const argv[], const char *letters, const struct option *names,
                     int *index)
{
    return next_option((struct call){argc, (char **)argv, letters, names, index, 1});
}
