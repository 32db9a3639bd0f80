/* Loads the library that its argument names. */
#include <dl.h>

int main(int argc, char **argv)
{
    return argc < 2 || !shl_load(argv[1], BIND_DEFERRED | BIND_VERBOSE, 0);
}
