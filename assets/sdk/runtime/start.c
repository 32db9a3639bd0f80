/* Start-up after crt0.S: map /usr/lib/dld.sl with plain system calls, let it link, and enter libc.
 */
#include <abi/mman.h>

#include "dld_entry.h"
#include "gateway.h"

/* The file header, and the auxiliary header that follows it; see a.out(4). */
struct headers {
    unsigned short system, magic;
    unsigned long rest_of_file_header[31];
    unsigned long id[2];
    long text_size, text_address, text_offset;
    long data_size, data_address, data_offset;
    long bss_size, entry, flags, fill;
};

enum { SHARED_LIBRARY = 0x10e, STANDARD_ERROR = 2, CANNOT_RUN = 127 };

extern char **environ;
/* The last part of argv[0], which sources from BSD expect. */
__attribute__((weak)) char *__progname;
void _start(int argc, char **argv, char **envp);

static void require(int condition)
{
    static const char message[] = "crt0: cannot load /usr/lib/dld.sl\n";
    if (!condition) {
        system_call(SYS_write, STANDARD_ERROR, (long)message, sizeof message - 1);
        system_call(SYS_exit, CANNOT_RUN, 0, 0);
    }
}

static char *map(long size, long protection, long flags, long file, long offset)
{
    long address = size == 0 ? 0 : __gateway(0, size, protection, flags, file, offset, SYS_mmap);
    require(!call_failed(address));
    return (char *)address;
}

static void run_dld(char **argv)
{
    struct headers h;
    /* Where a user's own HP-UX has taken over /usr/lib, Quadrant's libraries are in this folder. */
    long file = system_call(SYS_open, (long)"/quadrant/lib/dld.sl", 0, 0);
    if (file < 0)
        file = system_call(SYS_open, (long)"/usr/lib/dld.sl", 0, 0);
    require(file >= 0 && system_call(SYS_read, file, (long)&h, sizeof h) == sizeof h &&
            h.magic == SHARED_LIBRARY);
    char *text =
        map(h.text_size, PROT_READ | PROT_EXEC, MAP_SHARED | MAP_SHLIB, file, h.text_offset);
    char *data = map(h.data_size, PROT_READ | PROT_WRITE | PROT_EXEC, MAP_PRIVATE | MAP_SHLIB, file,
                     h.data_offset);
    system_call(SYS_close, file, 0, 0);

    struct dld_parameters parameters = {0, text, text + h.text_size, argv, environ};
    ((dld_entry *)(text + (h.entry - h.text_address)))(-1, &parameters, data, data + h.data_size);
}

__attribute__((visibility("hidden"))) void __start_program(int argc, char **argv, char **envp)
{
    environ = envp;
    __progname = argc > 0 ? argv[0] : "";
    for (char *p = __progname; *p != '\0'; p++)
        if (*p == '/')
            __progname = p + 1;
    run_dld(argv);
    _start(argc, argv, environ);
}
