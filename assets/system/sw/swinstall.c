/* swinstall: all of the chosen software is installed, or none. */
#include "sw.h"

/* From the first preinstall script to the end, and from the loading of the files. */
static Object *unfinished, *loaded;

static void take_back(void)
{
    run_scripts(loaded, "unpostinstall", PRODUCT_FIRST);
    undo();
    run_scripts(unfinished, "unpreinstall", PRODUCT_LAST);
    if (unfinished)
        complain("nothing was installed");
}

static bool has_newer(Object *depot, const Object *product)
{
    EACH (other, depot)
        if (is(other, "tag", attribute(product, "tag")) && has_chosen(other) &&
            compare_revisions(revision_of(other), revision_of(product)) > 0)
            return true;
    return false;
}

static bool is_needed(const Object *fileset, const Object *old)
{
    int order = old ? compare_revisions(revision_of(fileset), revision_of(old)) : 1;
    if (order < 0 && !setting("allow_downdate", false))
        die("%s is installed in the later revision %s; to replace it, give -x allow_downdate=true",
            full_name(old), revision_of(old));
    if (order || setting("reinstall", false))
        return true;
    tell("NOTE:    %s is installed already; to install it again, give -x reinstall=true.",
         full_name(fileset));
    return false;
}

/* The chosen software as the importer takes it; nothing if that has no fileset. */
static List names_of(Object *depot)
{
    List names = {0};
    bool any = false;
    EACH (software, depot) {
        bool whole = is_a(software, "bundle") && software->chosen;
        EACH (product, whole ? depot : NULL)
            EACH (fileset, product->filesets)
                whole &= fileset->chosen || !bundle_holds(software, product, fileset);
        if (whole)
            list_add(&names, full_name(software));
        EACH (fileset, software->filesets)
            if (fileset->chosen) {
                list_add(&names,
                         format_string("%s,r=%s", full_name(fileset), revision_of(software)));
                any = true;
            }
    }
    return any ? names : (List){0};
}

static void set_chosen(Object *catalog, Object *like)
{
    EACH (product, catalog)
        EACH (fileset, product->filesets) {
            const Object *twin = find_twin(like, fileset);
            fileset->chosen = twin && twin->chosen && strcmp(twin->folder, fileset->folder) == 0;
        }
}

static bool remember_record(const char *path, const struct stat *status)
{
    (void)status;
    remember(join_path(target, path + strlen(work_folder) + 1));
    return true;
}

static void remember_all(Object *depot)
{
    walk(join_path(work_folder, DATABASE), &(Walk){.enter = remember_record});
    EACH (product, depot)
        EACH (fileset, product->filesets)
            EACH (file, fileset->chosen ? read_info(fileset) : NULL)
                if (is_a(file, "file"))
                    remember(installed_path(file));
}

/* The files of the revisions that are about to be replaced. Those with records elsewhere are left
 * chosen. */
static Object *old_files(Object *installed, Object *depot)
{
    Object *files = NULL, **end = &files;
    EACH (product, depot)
        EACH (fileset, product->filesets) {
            Object *old = fileset->chosen ? find_twin(installed, fileset) : NULL;
            if (!old)
                continue;
            old->chosen = strcmp(old->folder, fileset->folder) != 0;
            for (*end = read_info(old); *end;)
                end = &(*end)->next;
        }
    return files;
}

static void run_or_stop(Object *catalog, const char *tag, Order order)
{
    if (!run_scripts(catalog, tag, order))
        exit(exit_status);
    check_interruption();
}

static void install(const char *source, Object *depot, Object *installed, const List *names)
{
    Object *replaced = old_files(installed, depot);
    bool configure = strcmp(target, "/") == 0 && !setting("defer_configure", false);
    atexit(take_back);
    run_or_stop(unfinished = depot, "preinstall", PRODUCT_FIRST);
    remember_all(depot);
    call_importer("install", source, target, names);
    set_chosen(loaded = read_catalog(target), depot);
    run_or_stop(loaded, "postinstall", PRODUCT_LAST);
    if (configure) {
        run_or_stop(loaded, "configure", PRODUCT_FIRST);
        mark_configured(loaded);
    }
    unfinished = loaded = NULL;
    forget();
    if (replaced) {
        remove_records(installed);
        remove_files(replaced, read_catalog(target));
    }
}

int swinstall(char **argv)
{
    parse_command_line(
        argv,
        "prs:", "[-pr] [-s depot] [-x option=value] [-X file] [-f file] software ... [@ root]");
    begin_changes();
    const char *source = local_path(option('s') ? option('s') : DEFAULT_DEPOT);
    Object *installed = read_catalog(target), *offered = read_depot("list", source, &(List){0});
    choose(offered, format_string("in %s", source));
    EACH (product, offered)
        EACH (fileset, product->filesets)
            fileset->chosen = fileset->chosen && !has_newer(offered, product) &&
                              is_needed(fileset, find_twin(installed, fileset));
    List names = names_of(offered);
    if (!names.count)
        return exit_status;

    Object *depot = read_depot("check", source, &names);
    EACH (product, depot) {
        product->chosen = true;
        EACH (fileset, product->filesets)
            fileset->chosen = true;
    }
    run_or_stop(depot, "checkinstall", PRODUCT_FIRST);
    if (!(names = names_of(depot)).count)
        die("nothing was installed");
    if (!option('p'))
        install(source, depot, installed, &names);
    EACH (product, depot)
        EACH (fileset, product->filesets)
            if (fileset->chosen)
                tell("       * %s %s,r=%s", option('p') ? "Would install" : "Installed",
                     full_name(fileset), revision_of(fileset));
    return exit_status;
}
