/* Putting back what an installation has replaced, if a script fails after its files are loaded. */
#include "sw.h"

static struct Change {
    struct Change *earlier;
    char *path;
    char *kept,
        *link_text; /* another link to the old file, or its text; neither if there was none */
} * latest;

static struct Change *add_change(const char *path)
{
    struct Change *change = allocate(1, sizeof *change);
    *change = (struct Change){.earlier = latest, .path = copy_string(path)};
    return latest = change;
}

void remember(const char *path)
{
    static int count;
    static char *known_parent;
    struct stat status;
    if (lstat(path, &status) < 0) {
        char *parent = parent_name(path);
        if (errno == ENOENT && !is_directory(parent) &&
            (!known_parent || strcmp(parent, known_parent) != 0))
            remember(parent);
        known_parent = parent;
        add_change(path);
    } else if (S_ISLNK(status.st_mode)) {
        add_change(path)->link_text = copy_string(read_link(path));
    } else if (!S_ISDIR(status.st_mode)) {
        /* A file on another file system cannot be kept, so its replacement will stay. */
        char *kept = format_string("%s/%d", work_folder, ++count);
        if (link(path, kept) == 0)
            add_change(path)->kept = kept;
    }
}

void undo(void)
{
    for (; latest; latest = latest->earlier) {
        const char *path = latest->path;
        /* A folder in which a script has left something stays. */
        if (rmdir(path) < 0 && errno == ENOTDIR && !latest->kept)
            unlink(path);
        if ((latest->kept && rename(latest->kept, path) < 0) ||
            (latest->link_text && symlink(latest->link_text, path) < 0))
            complain_of(path);
    }
}

void forget(void)
{
    latest = NULL;
}
