/* The stand-in's one program. Its first argument chooses what it does. */
#include "libc.h"

static void on_signal(int number)
{
    say(1, number == 16 ? "caught\n" : "caught another\n");
}

int main(int argc, char **argv)
{
    switch (argc < 2 ? 0 : argv[1][0]) {
    case 'c':
        return copy_file(argv[2]) != 0;
    case 'a':
        return append(argv[2], argv[3]) != 0;
    case 'r':
        return run(argv + 2) != 0;
    case 's':
        signal_self(on_signal);
        say(1, "resumed\n");
        return 0;
    case 'q':
        return text_address() >> 30;
    }
    say(1, library_name);
    return 0;
}
