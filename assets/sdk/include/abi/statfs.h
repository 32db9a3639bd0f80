/* Generated from kernel/abi/statfs.go by `go generate ./kernel/...`. Do not edit. */
/* clang-format off */
#ifndef _ABI_STATFS_H
#define _ABI_STATFS_H

#define ST_RDONLY 1
#define ST_NOSUID 2
#define ST_EXPORTED 4
#define ST_QUOTA 8
#define ST_LARGEFILES 16

#define MOUNT_UFS 0
#define MOUNT_NFS 1
#define MOUNT_CDFS 2
#define MOUNT_DOS 3
#define MOUNT_VXFS 7
#define MOUNT_LOFS 8
#define MOUNT_MEMFS 9
#define MOUNT_HOSTFS 10
#define MOUNT_LIF 11
#define FS_MAGIC 0x11954
#define FS_MAGIC_LFN 0x95014

#ifndef __ASSEMBLER__
#include <sys/types.h>

#ifndef __abi_omit_Statfs
struct statfs {
    long f_type;
    long f_bsize;
    long f_blocks;
    long f_bfree;
    long f_bavail;
    long f_files;
    long f_ffree;
    long f_fsid[2];
    long f_magic;
    long f_featurebits;
    char __pad10[16];
    unsigned short f_cnode;
    char __pad12[2];
};
typedef char __abi_size_Statfs[sizeof(struct statfs) == 64 ? 1 : -1];
#endif

#ifndef __abi_omit_Statvfs
struct statvfs {
    unsigned long f_bsize;
    unsigned long f_frsize;
    unsigned long f_blocks;
    unsigned long f_bfree;
    unsigned long f_bavail;
    unsigned long f_files;
    unsigned long f_ffree;
    unsigned long f_favail;
    char f_basetype[16];
    unsigned long f_namemax;
    char f_fstr[32];
    unsigned int f_magic;
    unsigned int f_type;
    unsigned int f_featurebits;
    unsigned long f_flag;
    unsigned int f_fsindex;
    unsigned long f_fsid;
    time_t f_time;
    unsigned int f_size;
    char __pad19[36];
};
typedef char __abi_size_Statvfs[sizeof(struct statvfs) == 152 ? 1 : -1];
#endif

#ifndef __abi_omit_Statvfs64
struct statvfs64 {
    unsigned long f_bsize;
    unsigned long f_frsize;
    __extension__ unsigned long long f_blocks;
    __extension__ unsigned long long f_bfree;
    __extension__ unsigned long long f_bavail;
    __extension__ unsigned long long f_files;
    __extension__ unsigned long long f_ffree;
    __extension__ unsigned long long f_favail;
    char f_basetype[16];
    unsigned long f_namemax;
    char f_fstr[32];
    unsigned int f_magic;
    unsigned int f_type;
    unsigned int f_featurebits;
    unsigned long f_flag;
    unsigned int f_fsindex;
    unsigned long f_fsid;
    time_t f_time;
    __extension__ unsigned long long f_size;
    char __pad19[32];
};
typedef char __abi_size_Statvfs64[sizeof(struct statvfs64) == 176 ? 1 : -1];
#endif

#ifndef __abi_omit_Ustat
struct ustat {
    int f_tfree;
    unsigned int f_tinode;
    char f_fname[6];
    char f_fpack[6];
    int f_blksize;
};
typedef char __abi_size_Ustat[sizeof(struct ustat) == 24 ? 1 : -1];
#endif
#endif

#endif
