/* The two pstat(2) calls of HP-UX 11i that programs import, made from those of 11.00. */
#define _PSTAT64
#include "internal/libc.h"

#include <string.h>
#include <sys/param.h>
#include <sys/pstat.h>

/* The index is a descriptor: the only one for a count of 0, and otherwise the first. */
int pstat_getfile2(struct pst_fileinfo2 *list, size_t size, size_t count, int index, pid_t pid)
{
    struct pst_status process;
    struct pst_fileinfo file;
    size_t stored = 0;

    if (size == 0 || index < 0)
        return fail(EINVAL);
    if (pstat_getproc(&process, sizeof process, 0, pid) != 1)
        return -1;
    while (stored < MAX(count, 1) && index <= process.pst_highestfd &&
           pstat_getfile(&file, sizeof file, MIN(count, 1), process.pst_idx << 16 | index) == 1) {
        struct pst_fileinfo2 record = {
            .psf_flag = file.psf_flag,
            .psf_uid = process.pst_uid,
            .psf_fd = file.psf_fd,
            .psf_id = file.psf_id,
            .psf_offset = file.psf_offset,
            .psf_offset64 = file.psf_offset64,
        };
        memcpy(memset((char *)list + stored++ * size, 0, size), &record, MIN(size, sizeof record));
        index = file.psf_fd + 1;
    }
    return count == 0 && stored == 0 ? fail(ENOENT) : (int)stored;
}

/* HP-UX looks in its cache of names, and gives a length of 0 on a miss. Here there is no cache. */
int pstat_getpathname(char *name, size_t size, const struct pst_fid *file)
{
    if (size == 0 || !file)
        return fail(EINVAL);
    name[0] = '\0';
    return 0;
}
