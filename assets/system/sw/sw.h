/* Software Distributor. The emulator's importer reads depots and installs their files. These
 * commands choose the software, run its control scripts, and read the database of sd(4). */
#ifndef SW_H
#define SW_H

#include "system.h"

#define DATABASE "var/adm/sw/products"
#define DEFAULT_DEPOT "/var/spool/sw"
#define EACH(item, objects) for (Object *item = (objects); item; item = item->next)

/* One object of an INDEX or INFO file. */
typedef struct Object Object;
struct Object {
    Object *next;
    const char *class;
    List keywords, values;
    /* The rest is for bundles, products and filesets. */
    char *folder; /* of its INDEX, below the root */
    const char *root;
    Object *product, *filesets, *subproducts;
    bool chosen, named; /* a named product or fileset was chosen by its own tag */
};

/* catalog.c */
Object *read_catalog(const char *root);
Object *read_info(const Object *software);
const char *attribute(const Object *object, const char *keyword);
bool is(const Object *object, const char *keyword, const char *value);
bool is_a(const Object *object, const char *class);
char *full_name(const Object *software);
const char *revision_of(const Object *software);
char *specification(const Object *software);
Object *find_twin(Object *catalog, const Object *fileset);
char *installed_path(const Object *file);

/* select.c */
int compare_revisions(const char *left, const char *right);
void choose(Object *catalog, const char *where);
bool bundle_holds(const Object *bundle, const Object *product, const Object *fileset);
bool has_chosen(const Object *product);

/* main.c */
extern const char *target; /* the root, or with swlist -d the depot */
extern List selections;
void parse_command_line(char **argv, const char *letters, const char *synopsis);
bool setting(const char *keyword, bool fallback);
char *local_path(const char *name);
void tell(const char *format, ...) PRINTF_LIKE;
void begin_changes(void);
void defer_signals(void);
void check_interruption(void);

/* importer.c; the verbs are those of internal/swcall */
extern char *work_folder;
Object *read_depot(const char *verb, const char *source, const List *names);
void call_importer(const char *verb, const char *source, const char *root, const List *names);
void write_index(const List *configured);
void erase_tree(const char *path);
void clear_work_folder(void);

/* scripts.c */
typedef enum { PRODUCT_FIRST, PRODUCT_LAST } Order;
bool run_scripts(Object *catalog, const char *tag, Order order);
void mark_configured(Object *catalog);

/* undo.c */
void remember(const char *path);
void undo(void);
void forget(void);

/* swremove.c */
void remove_files(Object *files, Object *catalog);
void remove_records(Object *catalog);

int swconfig(char **argv), swinstall(char **argv), swlist(char **argv), swremove(char **argv);

#endif
