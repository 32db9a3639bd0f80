/* The state of the system and its processes; see pstat(2). */
#ifndef _SYS_PSTAT_H
#define _SYS_PSTAT_H

#include <sys/types.h>

#ifdef _PSTAT64
typedef int64_t _T_LONG_T;
#define __PSTAT(name) __asm__("__" #name "64")
#else
typedef long _T_LONG_T;
#define __PSTAT(name)
#endif

#include <abi/pstat.h>

#define pst_lv pst_lvinfo

union __attribute__((__transparent_union__)) pstun {
    void *pst_any;
    struct pst_static *pst_static;
    struct pst_dynamic *pst_dynamic;
    struct pst_status *pst_status;
    char *pst_command;
    struct pst_vminfo *pst_vminfo;
    struct pst_diskinfo *pst_diskinfo;
    struct pst_processor *pst_processor;
    struct pst_lvinfo *pst_lvinfo;
    struct pst_swapinfo *pst_swapinfo;
};

int pstat(int, union pstun, size_t, size_t, int) __PSTAT(pstat);

#define __PSTAT_GET(name, type) int name(struct type *, size_t, size_t, int) __PSTAT(name)
__PSTAT_GET(pstat_getstatic, pst_static);
__PSTAT_GET(pstat_getdynamic, pst_dynamic);
__PSTAT_GET(pstat_getvminfo, pst_vminfo);
__PSTAT_GET(pstat_getipc, pst_ipcinfo);
__PSTAT_GET(pstat_getprocessor, pst_processor);
__PSTAT_GET(pstat_getproc, pst_status);
__PSTAT_GET(pstat_getprocvm, pst_vm_status);
__PSTAT_GET(pstat_getdisk, pst_diskinfo);
__PSTAT_GET(pstat_getlv, pst_lvinfo);
__PSTAT_GET(pstat_getswap, pst_swapinfo);
__PSTAT_GET(pstat_getsem, pst_seminfo);
__PSTAT_GET(pstat_getmsg, pst_msginfo);
__PSTAT_GET(pstat_getshm, pst_shminfo);
__PSTAT_GET(pstat_getfile, pst_fileinfo);
__PSTAT_GET(pstat_getstable, pst_stable);

#ifdef _PSTAT64
/* These two came with HP-UX 11i. */
struct pst_fileinfo2 {
    uint32_t psf_valid;
    int32_t psf_ftype, psf_subtype, psf_flag, psf_nstrentt;
    uint32_t psf_hi_fileid, psf_lo_fileid, psf_hi_nodeid, psf_lo_nodeid;
    int32_t psf_count;
    uid_t psf_uid;
    int32_t psf_fd;
    struct psfileid psf_id;
    int32_t psf_offset;
    off64_t psf_offset64;
};
struct pst_fid;
int pstat_getfile2(struct pst_fileinfo2 *, size_t, size_t, int, pid_t) __PSTAT(pstat_getfile2);
int pstat_getpathname(char *, size_t, const struct pst_fid *) __PSTAT(pstat_getpathname);

__PSTAT_GET(pstat_getcrashinfo, pst_crashinfo);
__PSTAT_GET(pstat_getcrashdev, pst_crashdev);
int pstat_getlwp(struct lwp_status *, size_t, size_t, int, pid_t);
#endif

#endif
