/* The start and the end of a program, its arguments and its environment. */
#include "unit.h"
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

static int argument_count;
static char **arguments;

void keep_arguments(int count, char **values)
{
    argument_count = count;
    arguments = values;
}

/* The program's name is argument 0, and is not counted. */
int FTN_300_IARGC(void)
{
    return argument_count > 0 ? argument_count - 1 : 0;
}

void Ftn_getarg(const int *number, char *value, const int *length)
{
    bool exists = *number >= 0 && *number < argument_count;
    assign_text((struct text){value, *length}, text_of(exists ? arguments[*number] : ""));
}

void GETENV(char *name, int name_length, char *value, int value_length)
{
    char *key = to_c_string((struct text){name, name_length});
    assign_text((struct text){value, value_length}, text_of(getenv(key)));
    free(key);
}

static void announce(const char *statement, struct text message)
{
    fflush(NULL);
    fprintf(stderr, "%s%s%.*s\n", statement, message.length > 0 ? " " : "", message.length,
            message.start);
}

void stop_program(struct text message)
{
    if (message.length > 0)
        announce("STOP", message);
    close_all_units();
    exit(EXIT_SUCCESS);
}

/* With nobody at a terminal to answer, the program goes on. */
void pause_program(struct text message)
{
    announce("PAUSE", message);
    if (!isatty(STDIN_FILENO))
        return;
    fputs("Type go to continue, or anything else to stop.\n", stderr);
    char answer[80];
    if (!fgets(answer, sizeof answer, stdin) || strcasecmp(answer, "go\n") != 0)
        stop_program(text_of(""));
}

void Ftn_x_exit(const int *status)
{
    close_all_units();
    exit(*status);
}

void U_EXIT(void)
{
    exit(EXIT_SUCCESS);
}
