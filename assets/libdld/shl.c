/* HP's interface for loading libraries at run time; see shl_load(3X). */
#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "libdld.h"

static int result(int error)
{
    if (error)
        errno = error;
    return error ? -1 : 0;
}

static void print(const char *text)
{
    write(STDERR_FILENO, text, strlen(text));
}

/* The address is only ever a wish, and programs are told to pass 0. */
shl_t shl_load(const char *path, int flags, long address)
{
    (void)address;
    struct dld_request request;
    shl_t handle;
    if (flags & DYNAMIC_PATH && sysconf(_SC_SDK_REVISION) != 1)
        flags |= DLD_SEARCH_PATHS;
    int error = load_library(&request, path, flags & ~DLD_LOCAL, &handle);
    if (error && flags & BIND_VERBOSE) {
        print("/usr/lib/dld.sl: ");
        print(request.text[0] ? request.text : strerror(error));
        print("\n");
    }
    result(error);
    return handle;
}

int shl_unload(shl_t handle)
{
    struct dld_request request;
    return result(unload_library(&request, handle));
}

int shl_findsym(shl_t *handle, const char *name, short type, void *value)
{
    struct dld_request request;
    shl_t where = handle ? *handle : NULL;
    int error = find_symbol(&request, where ? SEARCH_MODULE : SEARCH_ALL, where, name, type);
    if (error) {
        /* That a symbol is absent is an answer, which programs tell from an error by errno 0. */
        errno = error == ENOSYM ? 0 : error;
        return -1;
    }
    if (handle && !where)
        *handle = (shl_t)request.word[1];
    if (value)
        *(unsigned long *)value = request.word[0];
    return 0;
}

int shl_definesym(const char *name, short type, long value, int flags)
{
    (void)flags; /* none is defined */
    struct dld_request request;
    request.word[0] = (unsigned long)name;
    request.word[1] = type;
    request.word[2] = value;
    return result(dld_call(DLD_DEFINE_SYMBOL, &request));
}

static int describe(shl_t handle, int index, struct shl_descriptor *d)
{
    struct dld_request request;
    int error = describe_library(&request, handle, index);
    if (error)
        return result(error);
    const unsigned long *word = request.word;
    d->tstart = word[TEXT];
    d->tend = word[TEXT_END];
    d->dstart = word[DATA];
    d->dend = word[DATA_END];
    d->ltptr = (void *)word[LINKAGE];
    d->handle = (shl_t)word[HANDLE];
    d->initializer = (void *)word[INITIALIZER];
    d->ref_count = word[REFERENCES];
    request.text[sizeof d->filename - 1] = '\0';
    strcpy(d->filename, request.text);
    return 0;
}

static struct shl_descriptor last_descriptor;

int shl_get_r(int index, struct shl_descriptor *descriptor)
{
    return describe(NULL, index, descriptor);
}

int shl_get(int index, struct shl_descriptor **descriptor)
{
    *descriptor = &last_descriptor;
    return shl_get_r(index, *descriptor);
}

int shl_gethandle_r(shl_t handle, struct shl_descriptor *descriptor)
{
    return handle ? describe(handle, 0, descriptor) : result(EINVAL);
}

int shl_gethandle(shl_t handle, struct shl_descriptor **descriptor)
{
    *descriptor = &last_descriptor;
    return shl_gethandle_r(handle, *descriptor);
}

/* A listing is made twice: first to measure it, with symbols NULL, and then to fill it in. */
struct listing {
    struct shl_symbol *symbols;
    char *names;
    size_t count, name_bytes;
};

static int has_type(int actual, int wanted)
{
    return actual != TYPE_UNDEFINED && (wanted == TYPE_UNDEFINED || wanted == actual ||
                                        (wanted == TYPE_DATA && actual == TYPE_STORAGE));
}

static int list_symbols(shl_t handle, int type, int flags, struct listing *list)
{
    struct dld_request request;
    for (unsigned long position = 0;; position++) {
        request.word[0] = (unsigned long)handle;
        request.word[1] = flags;
        request.word[2] = position;
        int error = dld_call(DLD_LIST_SYMBOL, &request);
        if (error)
            return error == ENOENT ? 0 : error;
        if (!has_type(request.word[2], type))
            continue;
        if (list->symbols) {
            char *name = strcpy(list->names + list->name_bytes, request.text);
            list->symbols[list->count] = (struct shl_symbol){
                name, request.word[2], (void *)request.word[0], (shl_t)request.word[1]};
        }
        list->count++;
        list->name_bytes += strlen(request.text) + 1;
    }
}

/* The array and its names are one allocation, which the caller frees. */
int shl_getsymbols(shl_t handle, short type, int flags, void *(*allocate)(size_t),
                   struct shl_symbol **symbols)
{
    int which = flags & (IMPORT_SYMBOLS | EXPORT_SYMBOLS | INITIALIZERS);
    if (which == 0 || (which & (which - 1)) != 0 || !allocate || !symbols)
        return result(EINVAL);
    struct listing size = {0};
    int error = list_symbols(handle, type, flags | NO_VALUES, &size);
    if (error)
        return result(error);
    *symbols = allocate(size.count * sizeof **symbols + size.name_bytes + 1);
    if (!*symbols)
        return result(ENOMEM);
    struct listing list = {*symbols, (char *)(*symbols + size.count), 0, 0};
    error = list_symbols(handle, type, flags, &list);
    return error ? result(error) : (int)list.count;
}
