/* The stand-in programs' start-up code, which like HP's knows only /usr/lib/dld.sl. */
#include <abi/mman.h>

#include "call.h"
#include "headers.h"
#include "libc.h"

void start(int argc, char **argv)
{
    struct headers h;
    long file = CALL(open, "/usr/lib/dld.sl", 0, 0);
    CALL(read, file, &h, sizeof h);
    long text = call(0, h.text_size, PROT_READ | PROT_EXEC, MAP_SHARED | MAP_SHLIB, file,
                     h.text_offset, SYS_mmap);
    CALL(close, file, 0, 0);
    ((void (*)(void))(text + h.entry - h.text_address))();
    _start(argc, argv);
}
