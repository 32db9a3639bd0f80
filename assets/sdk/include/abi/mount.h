/* Generated from kernel/abi/mount.go by `go generate ./kernel/...`. Do not edit. */
/* clang-format off */
#ifndef _ABI_MOUNT_H
#define _ABI_MOUNT_H

#define MS_RDONLY 1
#define MS_NOSUID 2
#define MS_QUOTA 4
#define MS_DATA 8
#define MS_LARGEFILES 16
#define MS_NOLARGEFILES 32
#define MS_REMOUNT 64
#define MS_OVERLAY 128
#define M_RDONLY 1
#define M_NOSUID 2

#define MS_DELAY 1
#define MS_BEHIND 2
#define MS_FSASYNC 4
#define MS_NO_FSASYNC 8

#define MS_CDCASE 256
#define MS_NORR 512
#define MS_NOJOLIET 1024
#define MS_ANYTYPE 2048

#define CDFS_DIR_REC 1
#define CDFS_XAR 2
#define CDFS_AFID 3
#define CDFS_BFID 4
#define CDFS_CFID 5
#define CDFS_VOL_ID 6
#define CDFS_VOL_SET_ID 7

#define GETFSIND 1
#define GETFSTYP 2
#define GETNFSTYP 3
#define FSTYPSZ 16

#ifndef __ASSEMBLER__
#include <sys/types.h>

#ifndef __abi_omit_UfsArgs
struct ufs_args {
    char *fspec;
    int flags;
};
typedef char __abi_size_UfsArgs[sizeof(struct ufs_args) == 8 ? 1 : -1];
#endif

#ifndef __abi_omit_MediaArgs
struct media_args {
    char *fspec;
    int flags;
    char volume[16];
};
typedef char __abi_size_MediaArgs[sizeof(struct media_args) == 24 ? 1 : -1];
#endif

#ifndef __abi_omit_MemfsArgs
struct memfs_args {
    unsigned int size;
};
typedef char __abi_size_MemfsArgs[sizeof(struct memfs_args) == 4 ? 1 : -1];
#endif
#endif

#endif
