/* The System V interface for loading libraries at run time; see dlopen(3C). */
#include <dlfcn.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "libdld.h"

static char last_error[sizeof((struct dld_request *)0)->text];
static int error_waiting;

static int failed(int error, const struct dld_request *request)
{
    if (error) {
        strcpy(last_error, request->text[0] ? request->text : strerror(error));
        error_waiting = 1;
    }
    return error != 0;
}

char *dlerror(void)
{
    char *message = error_waiting ? last_error : NULL;
    error_waiting = 0;
    return message;
}

void *dlopen(const char *path, int mode)
{
    struct dld_request request;
    shl_t handle;
    int flags = mode & RTLD_NOW ? BIND_IMMEDIATE : BIND_DEFERRED;
    if (!(mode & RTLD_GLOBAL))
        flags |= DLD_LOCAL;
    if (path && !strchr(path, '/'))
        flags |= DLD_SEARCH_PATHS;
    failed(load_library(&request, path, flags, &handle), &request);
    return handle;
}

int dlclose(void *handle)
{
    struct dld_request request;
    return failed(unload_library(&request, handle), &request) ? -1 : 0;
}

void *dlsym(void *handle, const char *name)
{
    struct dld_request request;
    enum dld_search search = SEARCH_DEPENDENCIES;
    if (handle == RTLD_DEFAULT || handle == NULL) {
        search = SEARCH_ALL;
    } else if (handle == RTLD_NEXT || handle == RTLD_SELF) {
        search = handle == RTLD_NEXT ? SEARCH_AFTER : SEARCH_FROM;
        handle = __builtin_return_address(0);
    }
    if (failed(find_symbol(&request, search, handle, name, TYPE_UNDEFINED), &request))
        return NULL;
    return (void *)request.word[0];
}

/* Returns a copy of a name that lasts as long as the process, as callers expect of dladdr. */
static char *keep(const char *name)
{
    static struct kept {
        struct kept *next;
        char name[];
    } * all;
    for (struct kept *k = all; k; k = k->next)
        if (strcmp(k->name, name) == 0)
            return k->name;
    struct kept *k = malloc(sizeof *k + strlen(name) + 1);
    if (!k)
        return NULL;
    k->next = all;
    all = k;
    return strcpy(k->name, name);
}

static int locate(struct dld_request *request, unsigned long address)
{
    request->word[0] = address;
    return dld_call(DLD_ADDRESS, request);
}

int dladdr(const void *address, Dl_info *info)
{
    struct dld_request request;
    if (failed(locate(&request, (unsigned long)address), &request))
        return 0;
    shl_t handle = (shl_t)request.word[0];
    *info = (Dl_info){.dli_saddr = (void *)request.word[1]};
    if (info->dli_saddr)
        info->dli_sname = keep(request.text);
    if (failed(describe_library(&request, handle, 0), &request))
        return 0;
    info->dli_fname = keep(request.text);
    info->dli_fbase = (void *)request.word[TEXT];
    return 1;
}

static void *describe(shl_t handle, int index, struct load_module_desc *out, size_t size)
{
    struct dld_request request;
    if (failed(describe_library(&request, handle, index), &request))
        return NULL;
    const unsigned long *word = request.word;
    struct load_module_desc module = {
        .text_base = word[TEXT],
        .text_size = word[TEXT_END] - word[TEXT],
        .data_base = word[DATA],
        .data_size = word[DATA_END] - word[DATA],
        .linkage_ptr = word[LINKAGE],
    };
    if (out)
        memcpy(out, &module, size < sizeof module ? size : sizeof module);
    return (void *)word[TEXT];
}

void *dlget(int index, struct load_module_desc *module, size_t size)
{
    return describe(NULL, index, module, size);
}

/* A debugger passes a reader to ask about another process, which we cannot answer. */
static int refuses_reader(const void *reader, struct dld_request *request)
{
    request->text[0] = '\0';
    return failed(reader ? ENOSYS : 0, request);
}

unsigned long dlmodinfo(unsigned long address, struct load_module_desc *module, size_t size,
                        void *reader, int process, unsigned long long load_map)
{
    (void)process, (void)load_map;
    struct dld_request request;
    if (refuses_reader(reader, &request) || failed(locate(&request, address), &request))
        return 0;
    return (unsigned long)describe((shl_t)request.word[0], 0, module, size);
}

char *dlgetname(struct load_module_desc *module, size_t size, void *reader, int process,
                unsigned long long load_map)
{
    (void)size, (void)process, (void)load_map;
    struct dld_request request;
    if (refuses_reader(reader, &request) ||
        failed(describe_library(&request, (shl_t)module->text_base, 0), &request))
        return NULL;
    return keep(request.text);
}
