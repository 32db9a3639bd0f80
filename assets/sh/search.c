/* Finding programs on PATH, remembering where they were, and becoming one. */
#include "sh.h"

#include "../utils/missing_port.h"

Table aliases, remembered_paths;

void bind_name(Table *table, const char *name, const char *value)
{
    Binding *binding = table_insert(table, name, sizeof *binding);
    free(binding->value);
    binding->value = heap_copy(value);
}

void unbind_name(Table *table, const char *name)
{
    Binding *binding = table_find(table, name);
    if (binding) {
        free(binding->value);
        table_remove(table, name);
    }
}

void unbind_all(Table *table)
{
    for (size_t i = 0; i < COUNT(table->buckets); i++)
        while (table->buckets[i])
            unbind_name(table, table->buckets[i]->name);
}

/* Joins the next directory of a colon-separated list to the name; NULL after the last. */
char *next_in_path(const char **path, const char *name)
{
    if (!*path)
        return NULL;
    Buffer joined = {0};
    size_t length = strcspn(*path, ":");
    buffer_append(&joined, *path, length);
    if (length && (*path)[length - 1] != '/')
        buffer_add(&joined, '/');
    buffer_puts(&joined, name);
    *path = (*path)[length] ? *path + length + 1 : NULL;
    return buffer_string(&joined);
}

bool is_usable_file(const char *path, int access_mode)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode) &&
           (access_mode != X_OK || status.st_mode & 0111) && access(path, access_mode) == 0;
}

char *search_path(const char *name, const char *path, int access_mode)
{
    if (strchr(name, '/'))
        return temp_copy(name);
    for (char *candidate; (candidate = next_in_path(&path, name));)
        if (is_usable_file(candidate, access_mode))
            return candidate;
    return NULL;
}

/* Failing an executable file, returns any of that name, so that the error says why it cannot run.
 */
const char *find_program(const char *name)
{
    const Binding *remembered = table_find(&remembered_paths, name);
    if (remembered && access(remembered->value, X_OK) == 0)
        return temp_copy(remembered->value);
    const char *directories = variable_or("PATH", DEFAULT_PATH),
               *path = search_path(name, directories, X_OK);
    if (path && *path == '/' && !strchr(name, '/'))
        bind_name(&remembered_paths, name, path);
    return path ? path : search_path(name, directories, F_OK);
}

void warn_not_found(const char *name)
{
    const char *explanation = missing_port(name);
    warn("%s: %s", name, explanation ? explanation : " not found.");
}

static bool looks_like_text(const char *path)
{
    char head[80];
    int fd = open(path, O_RDONLY);
    ssize_t count = fd < 0 ? 0 : read(fd, head, sizeof head);
    if (fd >= 0)
        close(fd);
    for (ssize_t i = 0; i < count && head[i] != '\n'; i++)
        if (!head[i])
            return false;
    return true;
}

void exec_program(const char *path, char **argv)
{
    char **environment = export_environment();
    execve(path, argv, environment);
    int cause = errno;
    if (cause == ENOEXEC && looks_like_text(path)) {
        List arguments = {0};
        list_add(&arguments, "sh");
        list_add(&arguments, "--");
        list_add(&arguments, temp_copy(path));
        for (char **argument = argv + 1; *argument; argument++)
            list_add(&arguments, *argument);
        execve("/bin/sh", arguments.items, environment);
    }
    bool missing = (cause == ENOENT || cause == ENOTDIR) && access(path, F_OK) < 0;
    if (missing)
        warn_not_found(argv[0]);
    else if (cause == EACCES)
        warn("%s: Execute permission denied.", argv[0]);
    else if (cause == ENOENT)
        warn("%s: Cannot execute: its interpreter was not found.", argv[0]);
    else
        warn("%s: Cannot execute: %s.", argv[0], strerror(cause));
    raise_error(missing || cause == ENOENT ? STATUS_NOT_FOUND : STATUS_CANNOT_RUN);
}
