/* The requests behind both the shl_* and the dl* functions. */
#include "libdld.h"

#include <stdlib.h>

int load_library(struct dld_request *request, const char *path, int flags, shl_t *handle)
{
    request->word[0] = (unsigned long)path;
    request->word[1] = flags;
    int error = dld_call(DLD_LOAD, request);
    *handle = error ? NULL : (shl_t)request->word[0];
    if (!error)
        dld_run_initializers(request);
    return error;
}

int unload_library(struct dld_request *request, shl_t handle)
{
    request->word[0] = (unsigned long)handle;
    int error = dld_call(DLD_UNLOAD, request);
    if (error)
        return error;
    dld_run_initializers(request);
    return dld_call(DLD_SWEEP, request);
}

int describe_library(struct dld_request *request, shl_t handle, int index)
{
    request->word[0] = (unsigned long)handle;
    request->word[1] = index;
    return dld_call(DLD_DESCRIBE, request);
}

int find_symbol(struct dld_request *request, enum dld_search search, const void *handle,
                const char *name, int type)
{
    request->word[0] = search;
    request->word[1] = (unsigned long)handle;
    request->word[2] = (unsigned long)name;
    request->word[3] = type;
    return dld_call(DLD_FIND_SYMBOL, request);
}

static void finish(void)
{
    struct dld_request request;
    if (dld_call(DLD_FINISH, &request) == 0)
        dld_run_initializers(&request);
}

/* The loader calls this after the +init list of each file that has a +fini list. */
void __dld_finish_at_exit(void)
{
    static int registered;
    if (!registered++)
        atexit(finish);
}
