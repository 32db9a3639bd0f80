/* chatr: how a program or shared library will be loaded; see a.out(4). */
#include "utils.h"

#include <magic.h>
#include <stdint.h>

/* Places in the file's header, in the header for exec, and in that of the linkage tables. */
enum { AUX_AT = 28, AUX_SIZE = 32, SUBSPACES_AT = 52, SUBSPACE_COUNT = 56, NAMES_AT = 68 };
enum {
    EXEC_TYPE = 4,
    EXEC_FLAGS = 40,
    SUBSPACE_SIZE = 40,
    SUBSPACE_FILE_AT = 8,
    SUBSPACE_NAME = 28
};
enum {
    LIBRARIES_AT = 8,
    LIBRARY_COUNT = 12,
    STRINGS_AT = 40,
    LINKAGE_FLAGS = 72,
    EMBEDDED_PATH = 96,
    LIBRARY_SIZE = 8
};
enum {
    TRAP_NIL = 1,
    SHLIB_PATH = 0x04,
    EMBEDDED = 0x08,
    SHLIB_PATH_FIRST = 0x10,
    INTERNAL_NAME = 0x40
};
enum { SEARCHABLE = 1 << 24, DEFERRED = 1 << 16, MOST_ENTRIES = 65536 };

static struct {
    const char *path;
    int fd;
    uint32_t magic, exec, linkage; /* the last is 0 if it is not dynamically linked */
} file;

static uint32_t word(uint32_t at)
{
    uint32_t value;
    if (pread(file.fd, &value, sizeof value, at) != sizeof value)
        die("%s: the file is cut short", file.path);
    return value;
}

static uint32_t count_at(uint32_t at)
{
    if (word(at) > MOST_ENTRIES)
        die("%s: the file is damaged", file.path);
    return word(at);
}

static char *string(uint32_t at)
{
    char text[PATH_MAX + 1] = "";
    pread(file.fd, text, PATH_MAX, at);
    return copy_string(text);
}

static char *linkage_string(uint32_t offset_at)
{
    return string(file.linkage + word(file.linkage + STRINGS_AT) + word(offset_at));
}

static const char *kind(void)
{
    switch (file.magic) {
    case EXEC_MAGIC:
        return "normal executable";
    case SHARE_MAGIC:
        return "shared executable";
    case DEMAND_MAGIC:
        return "demand loaded executable";
    case DL_MAGIC:
    case SHL_MAGIC:
        return "shared library";
    }
    return NULL;
}

static bool is_library(void)
{
    return file.magic == DL_MAGIC || file.magic == SHL_MAGIC;
}

static bool open_file(const char *path, int flags)
{
    uint16_t start[2] = {0};
    if (file.path)
        close(file.fd);
    file = (typeof(file)){.path = path, .fd = open(path, flags)};
    if (file.fd < 0 || read(file.fd, start, sizeof start) < 0)
        return complain_of(path);
    file.magic = start[1];
    uint32_t at = kind() ? word(AUX_AT) : 0, end = kind() ? at + count_at(AUX_SIZE) : 0;
    for (; at < end && !file.exec; at += 2 * sizeof at + (count_at(at + sizeof at) + 3) / 4 * 4)
        file.exec = (uint16_t)word(at) == EXEC_TYPE ? at : 0;
    if (!file.exec) {
        complain("%s: not a 32-bit program or shared library", path);
        return false;
    }
    for (uint32_t i = 0; i < count_at(SUBSPACE_COUNT) && !file.linkage; i++) {
        at = word(SUBSPACES_AT) + i * SUBSPACE_SIZE;
        if (strcmp(string(word(NAMES_AT) + word(at + SUBSPACE_NAME)), "$SHLIB_INFO$") == 0)
            file.linkage = word(at + SUBSPACE_FILE_AT);
    }
    return true;
}

static uint32_t library(uint32_t index)
{
    return file.linkage + word(file.linkage + LIBRARIES_AT) + index * LIBRARY_SIZE;
}

static uint32_t library_count(void)
{
    return file.linkage ? count_at(file.linkage + LIBRARY_COUNT) : 0;
}

/* The first entry may be the file's own name. */
static uint32_t first_library(void)
{
    return !is_library() || (file.linkage && word(file.linkage + LINKAGE_FLAGS) & INTERNAL_NAME);
}

static void show_linkage(void)
{
    uint32_t flags = word(file.linkage + LINKAGE_FLAGS), count = library_count();
    printf("%9sshared library dynamic path search:\n", "");
    printf("%13sSHLIB_PATH     %-8s  %s\n", "", flags & SHLIB_PATH ? "enabled" : "disabled",
           flags & SHLIB_PATH_FIRST ? "first" : "second");
    printf("%13sembedded path  %-8s  %-6s %s\n", "", flags & EMBEDDED ? "enabled" : "disabled",
           flags & SHLIB_PATH_FIRST ? "second" : "first",
           (int32_t)word(file.linkage + EMBEDDED_PATH) > 0
               ? linkage_string(file.linkage + EMBEDDED_PATH)
               : "Not Defined");
    if (count && first_library())
        printf("%9sinternal name:\n%13s%s\n", "", "", linkage_string(library(0)));
    if (count > first_library())
        printf("%9sshared library list:\n", "");
    for (uint32_t i = first_library(); i < count; i++)
        printf("%13s%-9s %s\n", "", word(library(i) + 4) & SEARCHABLE ? "dynamic" : "static",
               linkage_string(library(i)));
    if (count && !is_library())
        printf("%9sshared library binding:\n%13s%s\n", "", "",
               word(library(count - 1) + 4) & DEFERRED ? "deferred" : "immediate");
}

static void show(const char *suffix)
{
    printf("%s:%s\n%9s%s\n", file.path, suffix, "", kind());
    if (file.linkage)
        show_linkage();
    if (!is_library())
        printf("%9snull pointer references %s\n", "",
               word(file.exec + EXEC_FLAGS) & TRAP_NIL ? "trap" : "enabled");
}

static void change_bits(uint32_t at, uint32_t bits, bool on)
{
    uint32_t value = on ? word(at) | bits : word(at) & ~bits;
    if (pwrite(file.fd, &value, sizeof value, at) != sizeof value)
        die_of(file.path);
}

static bool is_either(const char *value, const char *yes, const char *no)
{
    if (!value || (strcmp(value, yes) != 0 && strcmp(value, no) != 0))
        usage();
    return strcmp(value, yes) == 0;
}

/* The order of +s and +b, if both are given, is that of the search. */
static void change(char **words)
{
    for (bool ordered = false; *words; words++) {
        const char *flag = *words;
        if (strchr("zZ", flag[1])) {
            change_bits(file.exec + EXEC_FLAGS, TRAP_NIL, flag[1] == 'z');
            continue;
        }
        const char *value = *++words;
        bool found = false;
        if (!file.linkage)
            die("%s: it uses no shared libraries", file.path);
        for (uint32_t i = 0; i < library_count(); i++)
            if (flag[1] == 'B')
                change_bits(library(i) + 4, DEFERRED, is_either(value, "deferred", "immediate"));
            else if (flag[1] == 'l' && i >= first_library() &&
                     strcmp(linkage_string(library(i)), value) == 0) {
                change_bits(library(i) + 4, SEARCHABLE, *flag == '-');
                found = true;
            }
        if (flag[1] == 'l' && !found)
            die("%s: it does not list %s", file.path, value);
        if (!strchr("sb", flag[1]))
            continue;
        change_bits(file.linkage + LINKAGE_FLAGS, flag[1] == 's' ? SHLIB_PATH : EMBEDDED,
                    is_either(value, "enable", "disable"));
        if (ordered)
            change_bits(file.linkage + LINKAGE_FLAGS, SHLIB_PATH_FIRST, flag[1] == 'b');
        ordered = true;
    }
}

static bool is_among(const char *flag, const char *flags)
{
    return strlen(flag) == 2 && strstr(flags, format_string("%s ", flag));
}

int chatr_main(char **argv)
{
    List changes = {0};
    bool silent = false;
    parse_options(
        (char *[]){*argv, NULL}, "", 0,
        "[-s] [-z|-Z] [-B immediate|deferred] [+s|+b enable|disable] [-l|+l library] file ...");
    for (argv++; *argv && strchr("+-", **argv); argv++)
        if (strcmp(*argv, "-s") == 0) {
            silent = true;
        } else if (is_among(*argv, "-z -Z ")) {
            list_add(&changes, *argv);
        } else if (is_among(*argv, "+s +b -B -l +l ") && argv[1]) {
            list_add(&changes, *argv++);
            list_add(&changes, *argv);
        } else {
            complain("illegal option %s", *argv);
            usage();
        }
    if (!*argv)
        usage();
    for (; *argv; argv++) {
        if (!open_file(*argv, changes.count ? O_RDWR : O_RDONLY))
            continue;
        if (changes.count)
            change(changes.items);
        if (!silent)
            show(changes.count ? " new values" : "");
    }
    return exit_status;
}
