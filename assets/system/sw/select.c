/* Software selections: [bundle.]product[.subproduct][.fileset][,version ...], with sh's patterns.
 */
#include "sw.h"

#include <fnmatch.h>

/* Field by field, and those that are numbers by their value. */
int compare_revisions(const char *left, const char *right)
{
    while (*left && *right) {
        size_t left_length = strcspn(left, "."), right_length = strcspn(right, ".");
        int order = isdigit((unsigned char)*left) && isdigit((unsigned char)*right)
                        ? (atoll(left) > atoll(right)) - (atoll(left) < atoll(right))
                        : 0;
        size_t left_digits = strspn(left, "0123456789"), right_digits = strspn(right, "0123456789");
        if (!order && !left_digits != !right_digits)
            order = left_digits ? -1 : 1;
        if (!order)
            order = compare_bytes(left + left_digits, left_length - left_digits,
                                  right + right_digits, right_length - right_digits);
        if (order)
            return order;
        left += left_length + (left[left_length] == '.');
        right += right_length + (right[right_length] == '.');
    }
    return !!*left - !!*right;
}

static bool meets(const Object *product, const Object *fileset, const char *condition)
{
    static const struct {
        const char *letters, *keyword;
    } components[] = {{"r", "revision"},     {"a", "architecture"}, {"v", "vendor_tag"},
                      {"c", "category_tag"}, {"l", "location"},     {"q", "qualifier"},
                      {"fr", "revision"},    {"fa", "architecture"}};
    const char *relation = condition + strcspn(condition, "=<>!"),
               *wanted = relation + strspn(relation, "=<>!");
    for (size_t i = 0; i < COUNT(components) && *relation; i++) {
        if (compare_bytes(condition, relation - condition, components[i].letters,
                          strlen(components[i].letters)))
            continue;
        const char *value =
            attribute(*condition == 'f' && fileset ? fileset : product, components[i].keyword);
        if (wanted == relation + 1 && *relation == '=')
            return fnmatch(wanted, value, 0) == 0;
        int order = compare_revisions(value, wanted);
        if (*relation == '!')
            return order != 0;
        return memchr(relation, order < 0 ? '<' : order > 0 ? '>' : '=', wanted - relation);
    }
    die("%s: not a version, such as r=1.2", condition);
}

static bool meets_all(const Object *product, const Object *fileset, char **conditions)
{
    for (; *conditions; conditions++)
        if (!meets(product, fileset, *conditions))
            return false;
    return true;
}

static bool is_tagged(const Object *software, const char *pattern)
{
    return fnmatch(pattern, attribute(software, "tag"), 0) == 0;
}

static List contents_of(const Object *group)
{
    Text all = {0};
    text_append(&all, "", 0);
    for (size_t i = 0; i < group->keywords.count; i++)
        if (strcmp(group->keywords.items[i], "contents") == 0) {
            text_append(&all, group->values.items[i], strlen(group->values.items[i]));
            text_append(&all, " ", 1);
        }
    List words = split_list(all.data, " \t\n");
    for (size_t i = 0; i < words.count; i++)
        words.items[i][strcspn(words.items[i], ",")] = '\0';
    return words;
}

static bool subproduct_holds(const Object *subproduct, const Object *fileset)
{
    List tags = contents_of(subproduct);
    while (tags.count)
        if (is(fileset, "tag", tags.items[--tags.count]))
            return true;
    return false;
}

/* Whether patterns for a product, and perhaps for parts of it, take in a fileset. */
static bool covers(char **patterns, const Object *product, const Object *fileset)
{
    if (!*patterns || !is_tagged(product, *patterns))
        return !*patterns;
    if (!*++patterns || (!patterns[1] && is_tagged(fileset, *patterns)))
        return true;
    EACH (subproduct, product->subproducts)
        if (is_a(subproduct, "subproduct") && is_tagged(subproduct, *patterns) &&
            subproduct_holds(subproduct, fileset) &&
            (!patterns[1] || is_tagged(fileset, patterns[1])))
            return true;
    return false;
}

/* With no fileset, whether it holds any part of the product. */
bool bundle_holds(const Object *bundle, const Object *product, const Object *fileset)
{
    const char *tag = attribute(product, "tag");
    bool held = false;
    for (size_t i = 0; i < bundle->keywords.count && !held; i++)
        held = strcmp(bundle->keywords.items[i], "contents") == 0 &&
               strstr(bundle->values.items[i], tag);
    for (List names = held ? contents_of(bundle) : (List){0}; names.count;) {
        List parts = split_list(names.items[--names.count], ".");
        if (parts.count &&
            (fileset ? covers(parts.items, product, fileset) : is_tagged(product, *parts.items)))
            return true;
    }
    return false;
}

static bool choose_in_bundle(Object *catalog, Object *bundle, char **patterns)
{
    bool found = false;
    EACH (product, catalog)
        EACH (fileset, product->filesets)
            if (covers(patterns, product, fileset) && bundle_holds(bundle, product, fileset))
                found = fileset->chosen = true;
    bundle->chosen |= !*patterns;
    return found || !*patterns;
}

static bool choose_one(Object *catalog, const char *selection)
{
    bool found = false;
    List words = split_list(selection, ","),
         patterns = split_list(words.count ? *words.items : "", ".");
    EACH (software, patterns.count ? catalog : NULL) {
        if (is_a(software, "bundle") && is_tagged(software, *patterns.items) &&
            meets_all(software, NULL, words.items + 1))
            found |= choose_in_bundle(catalog, software, patterns.items + 1);
        EACH (fileset, software->filesets)
            if (covers(patterns.items, software, fileset) &&
                meets_all(software, fileset, words.items + 1))
                found = fileset->chosen = (patterns.count > 1 ? fileset : software)->named = true;
    }
    return found;
}

/* Ends the command if a selection names nothing. */
void choose(Object *catalog, const char *where)
{
    for (size_t i = 0; i < selections.count; i++)
        if (!choose_one(catalog, selections.items[i]))
            complain("there is no software \"%s\" %s", selections.items[i], where);
    if (exit_status)
        exit(exit_status);
}

bool has_chosen(const Object *product)
{
    EACH (fileset, product->filesets)
        if (fileset->chosen)
            return true;
    return false;
}
