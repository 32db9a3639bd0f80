/* Reading an Installed Products Database; see sd(4). */
#include "sw.h"

#define BLANKS " \t\r"

static const char *const classes[] = {"vendor",  "category",     "bundle", "product",
                                      "fileset", "control_file", "file",   "subproduct"};

bool is_a(const Object *object, const char *class)
{
    return strcmp(object->class, class) == 0;
}

/* Empty if the object lacks it. */
const char *attribute(const Object *object, const char *keyword)
{
    for (size_t i = object->keywords.count; i--;)
        if (strcmp(object->keywords.items[i], keyword) == 0)
            return object->values.items[i];
    return "";
}

bool is(const Object *object, const char *keyword, const char *value)
{
    return strcmp(attribute(object, keyword), value) == 0;
}

static void set_default(Object *object, char *keyword, const char *value)
{
    if (*attribute(object, keyword))
        return;
    list_add(&object->keywords, keyword);
    list_add(&object->values, copy_string(value));
}

/* Ends the value in place, and moves to the line after it. */
static char *take_value(char **rest)
{
    char *value = *rest, *end = value;
    if (**rest == '"') {
        for (++*rest; **rest && **rest != '"'; *end++ = *(*rest)++)
            if (**rest == '\\' && (*rest)[1] && strchr("\"\\#", (*rest)[1]))
                ++*rest;
    } else if (**rest != '#') {
        for (end += strcspn(end, "\n"); end > value && strchr(BLANKS, end[-1]);)
            end--;
    }
    *rest += strcspn(*rest, "\n");
    *rest += **rest == '\n';
    *end = '\0';
    return value;
}

/* A file that is absent has no objects. */
static Object *read_objects(const char *path)
{
    Object *first = NULL, *current = NULL;
    FILE *file = fopen(path, "r");
    if (!file && errno != ENOENT && errno != ENOTDIR)
        die_of(path);
    if (!file)
        return NULL;
    for (char *rest = read_all(file).data; *(rest += strspn(rest, BLANKS "\n"));) {
        char *keyword = rest, *end = rest + strcspn(rest, BLANKS "\n");
        rest = *keyword == '#' ? end + strcspn(end, "\n") : end + strspn(end, BLANKS);
        char *value = take_value(&rest);
        bool opens = false;
        *end = '\0';
        for (size_t i = 0; i < COUNT(classes) && !*value; i++)
            opens |= strcmp(keyword, classes[i]) == 0;
        if (opens) {
            Object *object = allocate(1, sizeof *object);
            object->class = keyword;
            current = *(current ? &current->next : &first) = object;
        } else if (current && *keyword != '#') {
            list_add(&current->keywords, keyword);
            list_add(&current->values, value);
        }
    }
    close_input(file, path);
    return first;
}

static char *path_in(const Object *software, const char *name)
{
    return join_path(join_path(software->root, software->folder), name);
}

/* Its files and control files. */
Object *read_info(const Object *software)
{
    return read_objects(path_in(software, "INFO"));
}

/* The one bundle, product or fileset that a folder describes, or NULL. */
static Object *read_software(const char *root, char *folder, Object *product)
{
    struct stat status;
    const char *path = path_in(&(Object){.root = root, .folder = folder}, "INDEX");
    Object *software = read_objects(path);
    while (software && (is_a(software, "vendor") || is_a(software, "category")))
        software = software->next;
    if (!software || is_a(software, "fileset") != !!product || stat(path, &status) < 0)
        return NULL;
    software->root = root;
    software->folder = folder;
    software->product = product;
    software->subproducts = software->next;
    software->next = NULL;
    if (!product)
        set_default(software, "location",
                    *attribute(software, "directory") ? attribute(software, "directory") : "/");
    set_default(software, "install_date", format_time("%Y%m%d%H%M.%S", status.st_mtime));
    set_default(software, "software_spec", specification(software));
    return software;
}

static List names_in(const char *root, const char *folder)
{
    List names = {0};
    if (is_directory(join_path(root, folder)) && !read_directory(join_path(root, folder), &names))
        exit(failure_status);
    return names;
}

/* The bundles and products. Their own folders are read, so a database without a global INDEX does.
 */
Object *read_catalog(const char *root)
{
    Object *catalog = NULL;
    List products = names_in(root, DATABASE);
    while (products.count) {
        char *folder = join_path(DATABASE, products.items[--products.count]);
        Object *product = read_software(root, join_path(folder, "pfiles"), NULL);
        if (!product)
            continue;
        for (List names = names_in(root, folder); names.count;) {
            Object *fileset =
                read_software(root, join_path(folder, names.items[--names.count]), product);
            if (fileset) {
                fileset->next = product->filesets;
                product->filesets = fileset;
            }
        }
        product->next = catalog;
        catalog = product;
    }
    return catalog;
}

char *full_name(const Object *software)
{
    const char *tag = attribute(software, "tag");
    return software->product ? format_string("%s.%s", attribute(software->product, "tag"), tag)
                             : copy_string(tag);
}

const char *revision_of(const Object *software)
{
    const char *own = attribute(software, "revision");
    return *own || !software->product ? own : attribute(software->product, "revision");
}

char *specification(const Object *software)
{
    const Object *product = software->product ? software->product : software;
    return format_string("%s,l=%s,r=%s,a=%s,v=%s", full_name(software),
                         attribute(product, "location"), revision_of(product),
                         attribute(product, "architecture"), attribute(product, "vendor_tag"));
}

/* The fileset of another catalog that has the same name. */
Object *find_twin(Object *catalog, const Object *fileset)
{
    EACH (product, catalog)
        EACH (other,
              is(product, "tag", attribute(fileset->product, "tag")) ? product->filesets : NULL)
            if (is(other, "tag", attribute(fileset, "tag")))
                return other;
    return NULL;
}

char *installed_path(const Object *file)
{
    const char *path = attribute(file, "path");
    return join_path(target, path + strspn(path, "/"));
}
