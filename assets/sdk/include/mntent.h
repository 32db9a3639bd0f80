/* Tables of file systems; see fstab(4) and mnttab(4). */
#ifndef _MNTENT_H
#define _MNTENT_H

#include <stdio.h>
#include <sys/types.h>

#define MNT_CHECKLIST "/etc/fstab"
#define MNT_MNTTAB "/etc/mnttab"
#define MNTTAB MNT_CHECKLIST
#define MOUNTED MNT_MNTTAB
#define MNTMAXSTR 128

#define MNTTYPE_HFS "hfs"
#define MNTTYPE_CDFS "cdfs"
#define MNTTYPE_VXFS "vxfs"
#define MNTTYPE_LOFS "lofs"
#define MNTTYPE_MEMFS "memfs"
#define MNTTYPE_NFS "nfs"
#define MNTTYPE_SWAP "swap"
#define MNTTYPE_IGNORE "ignore"
#define MNTOPT_DEFAULTS "defaults"
#define MNTOPT_RO "ro"
#define MNTOPT_RW "rw"
#define MNTOPT_QUOTA "quota"
#define MNTOPT_NOAUTO "noauto"
#define MNTOPT_CDCASE "cdcase"
#define MNTOPT_SUID "suid"
#define MNTOPT_NOSUID "nosuid"

struct mntent {
    char *mnt_fsname;
    char *mnt_dir;
    char *mnt_type;
    char *mnt_opts;
    int mnt_freq;
    int mnt_passno;
    long mnt_time;
};

FILE *setmntent(const char *, const char *);
struct mntent *getmntent(FILE *);
int getmntent_r(FILE *, struct mntent *, char *, int);
int addmntent(FILE *, const struct mntent *);
char *hasmntopt(const struct mntent *, const char *);
int endmntent(FILE *);

#endif
