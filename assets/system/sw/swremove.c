/* swremove, and the removal of what a new revision no longer has. */
#include "sw.h"

static int compare_paths(const void *left, const void *right)
{
    return strcmp(*(char *const *)left, *(char *const *)right);
}

static void add_paths(List *paths, Object *files)
{
    EACH (file, files) {
        struct stat status;
        char *path = installed_path(file);
        /* The importer follows a link that stands where the depot has a folder, and leaves out
         * what replaces one member of a library. */
        bool followed =
            is(file, "type", "d") && lstat(path, &status) == 0 && !S_ISDIR(status.st_mode);
        if (is_a(file, "file") && !followed && !is(file, "type", "a"))
            list_add(paths, path);
    }
}

/* A program that is running cannot be removed, so it gives up its name. */
static void remove_file(const char *path)
{
    if (rmdir(path) == 0 || errno != ENOTDIR || unlink(path) == 0 || errno == ENOTDIR)
        return;
    const char *aside = format_string("%s/#%s", parent_name(path), base_name(path));
    if (errno == ETXTBSY && rename(path, aside) == 0)
        tell("WARNING: %s is running, and was renamed %s.", path, aside);
    else
        complain_of(path);
}

/* Those that a fileset of the catalog also has stay, unless it is chosen. So do folders that are
 * not empty. */
void remove_files(Object *files, Object *catalog)
{
    List paths = {0}, kept = {0};
    add_paths(&paths, files);
    EACH (product, catalog)
        EACH (fileset, product->filesets)
            if (!fileset->chosen)
                add_paths(&kept, read_info(fileset));
    qsort(paths.items, paths.count, sizeof *paths.items, compare_paths);
    qsort(kept.items, kept.count, sizeof *kept.items, compare_paths);
    while (paths.count--)
        if (!bsearch(&paths.items[paths.count], kept.items, kept.count, sizeof *kept.items,
                     compare_paths))
            remove_file(paths.items[paths.count]);
}

static bool bundle_remains(Object *catalog, const Object *bundle)
{
    EACH (product, catalog)
        if (product->filesets && bundle_holds(bundle, product, NULL))
            return true;
    return false;
}

/* Those of the chosen filesets, and of the products and bundles that are left with none. */
void remove_records(Object *catalog)
{
    EACH (product, catalog)
        EACH (fileset, product->filesets)
            if (fileset->chosen)
                erase_tree(join_path(target, fileset->folder));
    Object *left = read_catalog(target);
    EACH (software, left)
        if (is_a(software, "bundle") ? !bundle_remains(left, software) : !software->filesets)
            erase_tree(join_path(target, parent_name(software->folder)));
    write_index(&(List){0});
}

static void remove_chosen(Object *catalog)
{
    Object *files = NULL, **end = &files;
    EACH (product, catalog)
        EACH (fileset, product->filesets)
            for (*end = fileset->chosen ? read_info(fileset) : NULL; *end;)
                end = &(*end)->next;
    remove_files(files, catalog);
    if (exit_status)
        die("the software stays in the database, since some of its files remain");
    run_scripts(catalog, "postremove", PRODUCT_LAST);
    remove_records(catalog);
}

int swremove(char **argv)
{
    parse_command_line(argv, "pr",
                       "[-pr] [-x option=value] [-X file] [-f file] software ... [@ root]");
    begin_changes();
    Object *catalog = read_catalog(target);
    choose(catalog, "installed");
    if (!run_scripts(catalog, "checkremove", PRODUCT_FIRST))
        return exit_status;
    if (!option('p')) {
        if ((strcmp(target, "/") == 0 && !run_scripts(catalog, "unconfigure", PRODUCT_LAST)) ||
            !run_scripts(catalog, "preremove", PRODUCT_FIRST))
            return exit_status;
        check_interruption();
        remove_chosen(catalog);
    }
    EACH (product, catalog)
        EACH (fileset, product->filesets)
            if (fileset->chosen)
                tell("       * %s %s,r=%s", option('p') ? "Would remove" : "Removed",
                     full_name(fileset), revision_of(fileset));
    return exit_status;
}
