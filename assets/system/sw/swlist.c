/* swlist: the software that is installed, or that a depot holds. Scripts read its headings. */
#include "sw.h"

typedef enum { BUNDLE, PRODUCT, SUBPRODUCT, FILESET, CONTROL_FILE, FILES, UNSET } Level;

enum { NAME_WIDTH = 37, VALUE_WIDTH = 14 };

static List keywords;

static void show_every_attribute(const Object *object)
{
    for (size_t i = 0; i < object->keywords.count; i++) {
        const char *keyword = object->keywords.items[i], *value = object->values.items[i];
        bool wanted = !option('a');
        for (size_t j = 0; j < keywords.count; j++)
            wanted |= strcmp(keyword, keywords.items[j]) == 0;
        if (wanted)
            printf(strchr(value, '\n') ? "%-23s \"%s\"\n" : "%-23s %s\n", keyword, value);
    }
}

/* A heading is a comment, which what it holds follows. */
static void show(const Object *object, const char *name, bool heading)
{
    bool is_file = !*attribute(object, "tag") || is_a(object, "control_file");
    if (option('v')) {
        printf("# %s\n%s\n", name, object->class);
        show_every_attribute(object);
        return;
    }
    Text line = {0};
    char *column = format_string("%c %-*s", heading ? '#' : ' ', NAME_WIDTH, name);
    text_append(&line, column, strlen(column));
    for (size_t i = 0; i < keywords.count && (option('a') || !is_file); i++) {
        const char *keyword = keywords.items[i];
        column = format_string(" %-*s", VALUE_WIDTH,
                               strcmp(keyword, "revision") ? attribute(object, keyword)
                                                           : revision_of(object));
        text_append(&line, column, strlen(column));
    }
    while (line.data[line.length - 1] == ' ')
        line.length--;
    put_line(&line);
}

static void show_files(const Object *software, Level level)
{
    EACH (file, level >= CONTROL_FILE ? read_info(software) : NULL)
        if (is_a(file, level == FILES ? "file" : "control_file"))
            show(file, format_string("%s: %s", full_name(software), attribute(file, "path")),
                 false);
}

static void show_product(const Object *product, Level level)
{
    check_interruption();
    show(product, full_name(product), level > PRODUCT);
    show_files(product, level);
    EACH (subproduct, level == SUBPRODUCT ? product->subproducts : NULL)
        show(subproduct, format_string("%s.%s", full_name(product), full_name(subproduct)), false);
    EACH (fileset, level >= FILESET ? product->filesets : NULL)
        if (fileset->chosen || !selections.count) {
            show(fileset, full_name(fileset), level > FILESET);
            show_files(fileset, level);
        }
}

static bool is_in_bundle(Object *catalog, const Object *product)
{
    EACH (bundle, catalog)
        if (is_a(bundle, "bundle") && bundle_holds(bundle, product, NULL))
            return true;
    return false;
}

static void show_top_level(Object *catalog)
{
    bool headed = false;
    EACH (bundle, catalog)
        if (is_a(bundle, "bundle")) {
            fputs(headed ? "" : "#\n# Bundle(s):\n#\n\n", stdout);
            show(bundle, full_name(bundle), false);
            headed = true;
        }
    headed = false;
    EACH (product, catalog)
        if (is_a(product, "product") && !is_in_bundle(catalog, product)) {
            fputs(headed ? "" : "#\n# Product(s) not contained in a Bundle:\n#\n\n", stdout);
            show_product(product, PRODUCT);
            headed = true;
        }
}

/* The deepest that was asked for. */
static Level chosen_level(void)
{
    static const char *const names[] = {"bundle",  "product",      "subproduct",
                                        "fileset", "control_file", "file"};
    Level deepest = option('R') ? FILESET : UNSET;
    const char *name;
    for (int cursor = 0; (name = next_option('l', &cursor));) {
        Level level = BUNDLE;
        while (level < UNSET && strcmp(name, names[level]) != 0)
            level++;
        if (level == UNSET)
            die("%s: the levels are bundle, product, subproduct, fileset, control_file and file",
                name);
        if (deepest == UNSET || level > deepest)
            deepest = level;
    }
    return deepest;
}

static void show_level(Object *catalog, Level level)
{
    EACH (software, catalog) {
        bool whole = !selections.count || software->chosen;
        if (is_a(software, "bundle") && whole && (level == BUNDLE || level == UNSET))
            show(software, full_name(software), level == UNSET);
    }
    EACH (product, level == BUNDLE ? NULL : catalog) {
        bool named_within = product->named;
        EACH (fileset, product->filesets)
            named_within |= fileset->named;
        /* With no level, a selection shows the one below it. */
        if (is_a(product, "product") && (!selections.count || has_chosen(product)))
            show_product(product, level != UNSET ? level : named_within ? FILESET : PRODUCT);
    }
}

int swlist(char **argv)
{
    char host[256];
    const char *keyword;
    parse_command_line(
        argv, "a:dl:rRs:",
        "[-dRv] [-a attribute] [-l level] [-s depot] [-f file] [software ...] [@ target]");
    for (int cursor = 0; (keyword = next_option('a', &cursor));)
        list_add(&keywords, copy_string(keyword));
    if (!keywords.count)
        keywords = split_list("revision title", " ");
    Level level = chosen_level();
    bool is_depot = option('s') || option('d');
    if (option('s') || (is_depot && strcmp(target, "/") == 0))
        target = local_path(option('s') ? option('s') : DEFAULT_DEPOT);
    if (!is_depot && !is_directory(target))
        die("%s: not a folder; to list a depot, give -d", target);
    Object *catalog = is_depot ? read_depot("list", target, &(List){0}) : read_catalog(target);
    choose(catalog, is_depot ? format_string("in %s", target) : "installed");
    gethostname(host, sizeof host);
    tell("# Initializing...\n# Contacting target \"%s\"...\n#\n# Target:  %s:%s\n#\n", host, host,
         target);
    if (level == UNSET && !selections.count)
        show_top_level(catalog);
    else
        show_level(catalog, level);
    return exit_status;
}
