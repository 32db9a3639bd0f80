/* Picks the command by the name the program was run under. */
#include "utils.h"

#include <locale.h>

static const struct Command {
    const char *path;
    int (*run)(char **argv);
} commands[] = {
#define COMMAND(path, function) {path, function},
#include "commands.def"
};

static const struct Command *find_command(const char *path)
{
    const char *name = strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
    for (size_t i = 0; i < COUNT(commands); i++)
        if (strcmp(strrchr(commands[i].path, '/') + 1, name) == 0)
            return &commands[i];
    return NULL;
}

int main(int argc, char **argv)
{
    static char error_buffer[BUFSIZ];
    const struct Command *command = argc ? find_command(argv[0]) : NULL;
    setvbuf(stderr, error_buffer, _IOLBF, sizeof error_buffer);
    if (!command && argc > 1)
        command = find_command(*++argv);
    if (!command)
        die("%s: not one of this program's commands; run it as `utils COMMAND ...`",
            argc ? argv[0] : "");
    command_name = strrchr(command->path, '/') + 1;
    if (getenv("LANG") || getenv("LC_ALL") || getenv("LC_CTYPE"))
        setlocale(LC_CTYPE, "");
    int status = command->run(argv);
    if (fflush(stdout) == EOF || ferror(stdout))
        die_of("cannot write");
    return status;
}
