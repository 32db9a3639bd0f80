/* The call of the emulator's importer, and the folder in which it leaves a depot's catalog. */
#include "sw.h"

enum { SYS_QUADRANT_DEPOT = 1003, REPLY_SIZE = 16384 };

char *work_folder;

static void add_word(Text *request, const char *word)
{
    text_append(request, word, strlen(word) + 1);
}

/* Ends the command if the importer refuses, in which case it has changed nothing. */
void call_importer(const char *verb, const char *source, const char *root, const List *names)
{
    static char reply[REPLY_SIZE];
    Text request = {0};
    add_word(&request, verb);
    add_word(&request, source);
    add_word(&request, root);
    for (size_t i = 0; i < names->count; i++)
        add_word(&request, names->items[i]);
    long refused =
        syscall(SYS_QUADRANT_DEPOT, request.data, request.length - 1, reply, sizeof reply - 1);
    if (refused < 0 && errno == EPERM)
        die("depots cannot be read after chroot");
    if (refused < 0 && errno == ENOSYS)
        die("this machine was built without the importer");
    if (refused < 0)
        die_of(source);
    if (refused)
        die("%s", reply);
    if (strcmp(verb, "install") == 0)
        for (char *note = strtok(reply, "\n"); note; note = strtok(NULL, "\n"))
            tell("NOTE:    %s", note);
}

/* What is finished is recorded, whatever the user presses. */
void write_index(const List *configured)
{
    sigset_t all, before;
    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, &before);
    call_importer("index", "/", target, configured);
    sigprocmask(SIG_SETMASK, &before, NULL);
}

static void erase(const char *path, const struct stat *status)
{
    if ((S_ISDIR(status->st_mode) ? rmdir(path) : unlink(path)) < 0 && errno != ETXTBSY)
        complain_of(path);
}

void erase_tree(const char *path)
{
    if (is_directory(path))
        walk(path, &(Walk){.leave = erase});
}

void clear_work_folder(void)
{
    if (work_folder)
        erase_tree(work_folder);
    work_folder = NULL;
}

/* The catalog of some of a depot's software, or with no names of all. It lasts until the next call.
 */
Object *read_depot(const char *verb, const char *source, const List *names)
{
    static char name[sizeof "/var/tmp/swXXXXXX"];
    if (access(source, R_OK) < 0)
        die_of(source);
    if (seteuid(0) < 0)
        die("only the superuser may read a depot");
    defer_signals();
    if (!*name)
        atexit(clear_work_folder);
    clear_work_folder();
    if (!(work_folder = mkdtemp(strcpy(name, "/var/tmp/swXXXXXX"))))
        die_of("/var/tmp");
    call_importer(verb, source, work_folder, names);
    return read_catalog(work_folder);
}
