/* Running the machine: mount, umount and reboot. */
#include "utils.h"

#include <mntent.h>
#include <sys/mount.h>
#include <sys/reboot.h>

/* A line of fstab(4) or mnttab(4). */
typedef struct {
    char *source, *directory, *type, *options;
    time_t mounted;
} Entry;

typedef struct {
    Entry *entries;
    size_t count;
} Table;

/* The kernel writes a blank or a backslash in a name as three octal digits. */
static char *unescape(const char *field)
{
    char *name = copy_string(field), *to = name;
    while (*field) {
        if (field[0] == '\\' && strspn(field + 1, "01234567") >= 3) {
            *to++ = (field[1] - '0') << 6 | (field[2] - '0') << 3 | (field[3] - '0');
            field += 4;
        } else {
            *to++ = *field++;
        }
    }
    *to = '\0';
    return name;
}

static bool is_among(const char *word, const char *list)
{
    return hasmntopt(&(struct mntent){.mnt_opts = (char *)list}, word) != NULL;
}

/* Returns the lines that describe a file system. A missing table is empty. */
static Table read_table(const char *path)
{
    Table table = {0};
    FILE *file = setmntent(path, "r");
    if (!file && errno != ENOENT)
        die_of(path);
    for (const struct mntent *line; file && (line = getmntent(file));) {
        if (!*line->mnt_type || is_among(line->mnt_type, "swap,swapfs,dump,ignore"))
            continue;
        table.entries = resize(table.entries, table.count + 1, sizeof *table.entries);
        table.entries[table.count++] =
            (Entry){unescape(line->mnt_fsname), unescape(line->mnt_dir),
                    copy_string(line->mnt_type), copy_string(line->mnt_opts), line->mnt_time};
    }
    if (file)
        endmntent(file);
    return table;
}

static bool same_name(const char *left, const char *right)
{
    struct stat one, other;
    return strcmp(left, right) == 0 ||
           (stat(left, &one) == 0 && stat(right, &other) == 0 && same_file(&one, &other));
}

static const Entry *find_directory(const Table *table, const char *name)
{
    for (size_t i = 0; i < table->count; i++)
        if (same_name(table->entries[i].directory, name))
            return &table->entries[i];
    return NULL;
}

static const Entry *find_source(const Table *table, const char *name)
{
    for (size_t i = 0; i < table->count; i++)
        if (same_name(table->entries[i].source, name))
            return &table->entries[i];
    return NULL;
}

static bool type_is_wanted(const Entry *entry)
{
    return !option('F') || strcmp(entry->type, option('F')) == 0;
}

static int list_mounts(void)
{
    Table table = read_table(MNT_MNTTAB);
    for (const Entry *entry = table.entries; entry < table.entries + table.count; entry++) {
        const char *when = format_time("%a %b %e %H:%M:%S %Y", entry->mounted);
        if (!type_is_wanted(entry))
            continue;
        if (option('p'))
            printf("%-20s %-20s %-6s %s 0 0\n", entry->source, entry->directory, entry->type,
                   entry->options);
        else if (option('v'))
            printf("%s on %s type %s %s on %s\n", entry->source, entry->directory, entry->type,
                   entry->options, when);
        else
            printf("%s on %s %s on %s\n", entry->directory, entry->source, entry->options, when);
    }
    return 0;
}

typedef struct {
    int flags;
    bool must_write;
    struct media_args media;
} Request;

static bool apply_option(Request *request, const char *name)
{
    static const struct {
        const char *on, *off;
        int flag, media_flag;
    } switches[] = {
        {"ro", "rw", MS_RDONLY, 0},        {"nosuid", "suid", MS_NOSUID, 0},
        {"quota", "noquota", MS_QUOTA, 0}, {"cdcase", "nocdcase", 0, MS_CDCASE},
        {"norr", "rr", 0, MS_NORR},        {"nojoliet", "joliet", 0, MS_NOJOLIET},
    };
    /* These tune writing, or only matter to mount -a. */
    static const char no_effect[] =
        "defaults,noauto,largefiles,nolargefiles,behind,delayed,fs_async,no_fs_async,log,"
        "delaylog,tmplog,nolog,datainlog,nodatainlog,blkclear,mincache,convosync";
    static const char volume[] = "volume=";
    for (size_t i = 0; i < COUNT(switches); i++) {
        bool on = strcmp(name, switches[i].on) == 0;
        if (!on && strcmp(name, switches[i].off) != 0)
            continue;
        request->flags = (request->flags & ~switches[i].flag) | (on ? switches[i].flag : 0);
        request->media.flags &= ~switches[i].media_flag;
        request->media.flags |= on ? switches[i].media_flag : 0;
        return true;
    }
    if (strncmp(name, volume, strlen(volume)) == 0) {
        size_t room = sizeof request->media.volume;
        return (size_t)snprintf(request->media.volume, room, "%s", name + strlen(volume)) < room;
    }
    return is_among(format_string("%.*s", (int)strcspn(name, "="), name), no_effect);
}

static bool apply_options(Request *request, const char *list)
{
    List options = split_list(list, ",");
    for (size_t i = 0; i < options.count; i++) {
        if (!apply_option(request, options.items[i])) {
            complain("%s is not an option", options.items[i]);
            return false;
        }
    }
    return true;
}

static const char *mount_failure(const Entry *entry, bool on_medium)
{
    if (on_medium && errno == EINVAL && entry->type)
        return format_string("no %s file system can be read there", entry->type);
    if (on_medium && errno == EINVAL)
        return "no such file system can be read there";
    if (on_medium && errno == ENOTBLK)
        return "it is neither a block device nor an uncompressed image of a disk or a CD";
    if (on_medium && errno == EROFS)
        return "a disk or a CD can only be read";
    if (errno == ENODEV)
        return format_string("%s is not a type of file system here", entry->type);
    if (errno == EPERM && geteuid() != 0)
        return "only root may mount";
    return strerror(errno);
}

/* The command's own options follow the entry's. With no type, the kernel finds it. */
static void mount_entry(const Entry *entry)
{
    Request request = {MS_DATA, false, {entry->source, entry->type ? 0 : MS_ANYTYPE, ""}};
    if (!apply_options(&request, entry->options))
        return;
    const char *list;
    for (int cursor = 0; (list = next_option('o', &cursor));) {
        if (!apply_options(&request, list))
            return;
        request.must_write |= is_among(MNTOPT_RW, list);
    }
    const char *type = entry->type ? entry->type : MNTTYPE_HFS;
    bool on_medium = !is_among(type, "memfs,lofs,hostfs,nfs");
    if (option('r') || (on_medium && !request.must_write))
        request.flags |= MS_RDONLY;
    if (mount(entry->source, entry->directory, request.flags, type,
              on_medium ? &request.media : NULL, on_medium ? sizeof request.media : 0) < 0)
        complain("cannot mount %s on %s: %s", entry->source, entry->directory,
                 mount_failure(entry, on_medium));
    else if (option('e'))
        printf("%s mounted on %s\n", entry->source, entry->directory);
}

static int depth_of(const char *path)
{
    return split_list(path, "/").count;
}

/* The order of fstab(4) does not matter, so the directories nearest the root go first. */
static int mount_all(const Table *wanted)
{
    Table mounted = read_table(MNT_MNTTAB);
    size_t seen = 0;
    for (int depth = 0; seen < wanted->count; depth++) {
        for (const Entry *entry = wanted->entries; entry < wanted->entries + wanted->count;
             entry++) {
            if (depth_of(entry->directory) != depth)
                continue;
            seen++;
            if (type_is_wanted(entry) && !is_among(MNTOPT_NOAUTO, entry->options) &&
                !find_directory(&mounted, entry->directory))
                mount_entry(entry);
        }
    }
    return exit_status;
}

int mount_main(char **argv)
{
    char **operands = parse_options(argv, "F:Qaelo:prv", 0,
                                    "[-aeprv] [-F type] [-o options] [source] [directory]");
    int count = count_words(operands);
    if (count > (option('a') ? 0 : 2))
        usage();
    if (count == 0 && !option('a'))
        return list_mounts();
    Table fstab = read_table(MNT_CHECKLIST);
    if (option('a'))
        return mount_all(&fstab);
    Entry entry = {operands[0], operands[1], NULL, "", 0};
    if (count == 1) {
        const Entry *listed = find_directory(&fstab, operands[0]);
        if (!listed && !(listed = find_source(&fstab, operands[0])))
            die("%s is not in %s", operands[0], MNT_CHECKLIST);
        entry = *listed;
    }
    if (option('F'))
        entry.type = (char *)option('F');
    mount_entry(&entry);
    return exit_status;
}

static void unmount(const char *name)
{
    if (umount(name) < 0)
        complain_of(name);
    else if (option('v'))
        printf("%s unmounted\n", name);
}

/* The root and the host's folders stay: nothing in the machine could mount them again. */
static int unmount_all(const Table *mounted)
{
    for (size_t i = mounted->count; i-- > 0;) {
        const Entry *entry = &mounted->entries[i];
        if (type_is_wanted(entry) && strcmp(entry->directory, "/") != 0 &&
            strcmp(entry->type, "hostfs") != 0)
            unmount(entry->directory);
    }
    return exit_status;
}

int umount_main(char **argv)
{
    char **name = parse_options(argv, "F:av", 0, "[-v] directory|source ... | -a [-F type] [-v]");
    if (!*name == !option('a'))
        usage();
    Table mounted = read_table(MNT_MNTTAB);
    if (option('a'))
        return unmount_all(&mounted);
    for (; *name; name++) {
        const Entry *entry = is_directory(*name) ? NULL : find_source(&mounted, *name);
        unmount(entry ? entry->directory : *name);
    }
    return exit_status;
}

int reboot_main(char **argv)
{
    if (*parse_options(argv, "hnqr", 0, "[-h|-r] [-nq]"))
        usage();
    reboot((option('h') ? RB_HALT : RB_AUTOBOOT) | (option('n') ? RB_NOSYNC : 0));
    die_of("cannot stop the machine");
}
