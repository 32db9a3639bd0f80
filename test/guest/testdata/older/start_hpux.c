/* What the start-up code of HP-UX 8, 9 and 10.0 needs of dld.sl, and the places of that time. */
#include "check.h"

#include <fcntl.h>
#include <sys/mman.h>

int main(void)
{
    struct {
        unsigned short system, magic;
        long rest[33];
        long text_size, text_address, text_offset, data_size, data_address, data_offset;
    } header;
    int file = open("/lib/dld.sl", O_RDONLY);
    CHECK_EQ(read(file, &header, sizeof header), sizeof header);
    CHECK_EQ(header.system, 0x20b);
    CHECK(mmap(0, header.text_size, PROT_READ | PROT_EXEC, MAP_SHARED, file, header.text_offset) !=
          MAP_FAILED);
    CHECK(mmap(0, header.data_size, PROT_READ | PROT_WRITE | PROT_EXEC, MAP_PRIVATE, file,
               header.data_offset) != MAP_FAILED);

    static const char *const places[] = {"/lib/libc.0",
                                         "/lib/libm.0",
                                         "/lib/libM.0",
                                         "/usr/lib/libdld.0",
                                         "/usr/lib/libcurses.0",
                                         "/usr/lib/libPW.0",
                                         "/usr/lib/libmalloc.0",
                                         "/usr/lib/libstd.2",
                                         "/usr/lib/libstream.2",
                                         "/usr/lib/terminfo/v/vt100",
                                         "/etc/checklist",
                                         "/etc/wtmp",
                                         "/bin/sh",
                                         "/usr/tmp"};
    for (size_t i = 0; i < sizeof places / sizeof *places; i++) {
        if (access(places[i], F_OK) < 0)
            CHECK_FAIL("there is no %s", places[i]);
    }
    return 0;
}
