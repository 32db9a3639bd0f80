/* The machine's parts: swapinfo, ioscan, and the commands that test for a kind of processor. */
#include "utils.h"

#include <glob.h>
#include <sys/pstat.h>
#include <sys/utsname.h>

enum { KILOBYTE = 1024 };

static void show_space(const char *type, long long available, long long used, const char *rest)
{
    long long unit = option('m') ? KILOBYTE : 1;
    printf("%-8s%7lld %7lld %7lld %4lld%%%s\n", type, available / unit, used / unit,
           (available - used) / unit, available ? (used * 100 + available / 2) / available : 0,
           rest);
}

/* Nothing is paged out: the one area is the memory that programs can be promised. */
int swapinfo_main(char **argv)
{
    struct pst_swapinfo area;
    long long available = 0, used = 0;
    if (*parse_options(argv, "Madfmnqrtw", 0, "[-Madfmnqrtw]"))
        usage();
    const char *unit = option('m') ? "Mb" : "Kb";
    bool devices = !option('q') && (option('d') || !last_option("Mfr"));
    if (!option('q'))
        printf("%15s%8s%8s%6s%8s%8s\nTYPE      AVAIL    USED    FREE  USED   LIMIT RESERVE  PRI  "
               "NAME\n",
               unit, unit, unit, "PCT", "START/", unit);
    for (int i = 0; pstat_getswap(&area, sizeof area, 1, i) == 1; i = area.pss_idx + 1) {
        long long taken =
            area.pss_nblksenabled - area.pss_nfpgs * (sysconf(_SC_PAGE_SIZE) / KILOBYTE);
        if (devices)
            show_space("dev", area.pss_nblksenabled, taken,
                       format_string("%8ld%8s%5ld  memory", (long)area.pss_start, "-",
                                     (long)area.pss_priority));
        available += area.pss_nblksenabled;
        used += taken;
    }
    if (option('q'))
        printf("%lld\n", available / (option('m') ? KILOBYTE : 1));
    else if (option('t'))
        show_space("total", available, used, "       -       0    -");
    return 0;
}

typedef struct {
    const char *class, *path, *driver, *type, *description, *files;
    int instance;
} Part;

static void show_part(Part part)
{
    if ((option('C') && strcmp(option('C'), part.class) != 0) ||
        (option('d') && strcmp(option('d'), part.driver) != 0) ||
        (option('H') && strncmp(option('H'), part.path, strlen(option('H'))) != 0) ||
        (option('u') && !part.files) || number_option('I', 0, part.instance) != part.instance)
        return;
    if (option('f'))
        printf("%-10s%2d  %-9s %-10s CLAIMED   %-10s %s\n", part.class, part.instance, part.path,
               part.driver, part.type, part.description);
    else
        printf("%-9s %-10s %s\n", part.path, part.class, part.description);
    if (option('n') && part.files)
        printf("%*s%s\n", option('f') ? 24 : 21, "", part.files);
}

static void show_disks(void)
{
    glob_t found;
    if (glob("/dev/dsk/c0t*d0", 0, NULL, &found) != 0)
        return;
    for (size_t i = 0; i < found.gl_pathc; i++) {
        const char *name = base_name(found.gl_pathv[i]);
        int unit = atoi(name + strlen("c0t"));
        show_part((Part){"disk", format_string("2.%d.0", unit), "sdisk", "DEVICE", "Attached image",
                         format_string("/dev/dsk/%s   /dev/rdsk/%s", name, name), unit});
    }
}

/* There is no bus, so the hardware paths only number the parts. */
int ioscan_main(char **argv)
{
    struct pst_static machine;
    struct pst_processor processor;
    if (*parse_options(argv, "C:H:I:d:fknu", 0,
                       "[-fknu] [-C class] [-d driver] [-H path] [-I instance]"))
        usage();
    if (pstat_getstatic(&machine, sizeof machine, 1, 0) < 0)
        die_of("pstat");
    const char *heading =
        option('f') ? "Class      I  H/W Path  Driver     S/W State H/W Type   Description"
                    : "H/W Path  Class      Description";
    puts(heading);
    for (; *heading; heading++)
        putchar('=');
    putchar('\n');
    show_part((Part){"tty", "1", "asio0", "INTERFACE", "Console", "/dev/console", 0});
    show_disks();
    show_part((Part){"lan", "3", "lan", "INTERFACE", "Network interface lan0", NULL, 0});
    for (int i = 0; pstat_getprocessor(&processor, sizeof processor, 1, i) == 1; i++)
        show_part((Part){"processor", format_string("%d", 32 + i), "processor", "PROCESSOR",
                         "Processor", NULL, i});
    show_part((Part){"memory", "49", "memory", "MEMORY",
                     format_string("Memory, %lld MB", (long long)machine.physical_memory *
                                                          machine.page_size / KILOBYTE / KILOBYTE),
                     NULL, 0});
    return 0;
}

/* The digit after hp9000s is the series, as it is after the slash in 9000/785. */
int series_main(char **argv)
{
    struct utsname names;
    (void)argv;
    return uname(&names) < 0 || !strchr(names.machine, '/') ||
           strchr(names.machine, '/')[1] != command_name[strlen("hp9000s")];
}
