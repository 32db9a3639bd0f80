/* Loads each library that is named, with everything bound. It must be at that very path. */
#include <dl.h>

#include "check.h"

int main(int argc, char **argv)
{
    for (int i = 1; i < argc; i++) {
        if (access(argv[i], R_OK) != 0 || !shl_load(argv[i], BIND_IMMEDIATE | BIND_VERBOSE, 0))
            CHECK_FAIL("cannot load %s", argv[i]);
    }
    return 0;
}
