/* Disks and CDs: their devices, mounting them, and what the calls tell of them. */
/* pages: mount vfsmount umount fsctl statfs statvfs ustat pathconf pstat */
/* user: root */
/* media: samples */
#include "admin.h"
#include <sys/cdfsdir.h>
#include <sys/fstyp.h>
#include <sys/mman.h>
#include <sys/pstat.h>
#include <sys/statvfs.h>
#include <sys/vfs.h>
#include <ustat.h>

#define CD "/dev/dsk/c0t0d0"
#define SHORT_NAMES "/dev/dsk/c0t2d0"
#define TAPE "/dev/dsk/c0t3d0"

static int mount_as(const char *source, const char *type)
{
    return mount(source, "/mnt", MS_DATA | MS_RDONLY, type, NULL, 0);
}

static const char *content(const char *name)
{
    static char text[100];
    int fd = open(name, O_RDONLY);
    CHECK(fd >= 0 && read(fd, memset(text, 0, sizeof text), sizeof text - 1) >= 0);
    close(fd);
    return text;
}

static void devices(void)
{
    char sector[2048];
    int raw = open("/dev/rdsk/c0t0d0", O_RDONLY), tape = open(TAPE, O_RDONLY);
    CHECK(S_ISBLK(status_of(CD).st_mode) && S_ISCHR(status_of("/dev/vg01/rlvol2").st_mode));
    CHECK(lseek(raw, 16 * 2048, SEEK_SET) > 0 && read(raw, sector, 2048) == 2048);
    CHECK(memcmp(sector + 1, "CD001", 5) == 0);
    CHECK(lseek(tape, -4, SEEK_END) == 3996 && read(tape, sector, 2048) == 4);
    CHECK(memcmp(sector, "tape", 4) == 0 && read(tape, sector, 2048) == 0);
    CHECK_ERRNO(open(CD, O_RDWR), EROFS);
    CHECK_ERRNO(mount_as(TAPE, "hfs"), EINVAL);
    AS_USER(200, CHECK_ERRNO(open(CD, O_RDONLY), EACCES));
    close(raw);
    close(tape);

    struct pst_diskinfo disks[8];
    struct pst_lvinfo volumes[8];
    CHECK_EQ(pstat_getdisk(disks, sizeof *disks, 8, 0), 5);
    CHECK(disks[1].psd_dev.psd_major == 31 && disks[1].psd_cdev.psd_major == 188);
    CHECK_EQ(pstat_getlv(volumes, sizeof *volumes, 8, 0), 7);
    CHECK_EQ(pstat_getlv(volumes, sizeof *volumes, 0, status_of("/dev/vg01/lvol5").st_rdev), 1);
    CHECK_EQ(volumes->psl_dev.psd_minor & 0xff, 5);
}

static void records(void)
{
    struct cddir record;
    struct statfs about;
    char text[CDMAXNAMLEN + 1];
    int fd = open("/mnt/B.TXT;1", O_RDONLY), root = open("/mnt", O_RDONLY);
    int length = fsctl(fd, CDFS_DIR_REC, &record, sizeof record);
    CHECK(length == record.cdd_min.mincdd_reclen && record.cdd_min.mincdd_idlen == 7);
    CHECK(memcmp(record.cdd_file_id, "B.TXT;1", 7) == 0 && fstatfs(fd, &about) == 0);
    int size = about.f_bsize * record.cdd_min.mincdd_xar_len;
    struct cdxar_iso *attributes = malloc(size);
    CHECK(size == 2048 && fsctl(fd, CDFS_XAR, attributes, size) == size);
    CHECK_STR(attributes->xar_sys_id, "QUADRANT");

    CHECK(fsctl(root, CDFS_VOL_ID, text, sizeof text) == 7 && strcmp(text, "SAMPLE") == 0);
    CHECK(fsctl(root, CDFS_VOL_SET_ID, text, sizeof text) == 8 && strcmp(text, "SAMPLES") == 0);
    CHECK(fsctl(root, CDFS_CFID, text, sizeof text) > 0 && strncmp(text, "LEGAL", 5) == 0);
    CHECK_EQ(fsctl(root, CDFS_VOL_ID, text, 3), 3);
    CHECK_ERRNO(fsctl(root, CDFS_AFID, text, sizeof text), ENOENT);
    CHECK_ERRNO(fsctl(root, CDFS_BFID, text, sizeof text), ENOENT);
    CHECK_ERRNO(fsctl(root, CDFS_XAR, text, sizeof text), ENOENT);
    CHECK_ERRNO(fsctl(root, CDFS_VOL_ID, BAD_ADDRESS, sizeof text), EFAULT);
    CHECK_ERRNO(fsctl(root, 99, text, sizeof text), EINVAL);
    CHECK_ERRNO(umount(CD), EBUSY);
    close(fd);
    close(root);
}

static void compact_disc(void)
{
    struct cdfs_args disc = {CD};
    struct statvfs about;
    struct ustat old;
    CHECK_ERRNO(umount(CD), EINVAL);
    CHECK_ERRNO(mount(CD, "/mnt", MS_DATA, "cdfs", NULL, 0), EROFS);
    CHECK_ERRNO(mount_as(CD, "vxfs"), EINVAL);
    CHECK_ERRNO(mount_as("/dev/rdsk/c0t0d0", "cdfs"), ENOTBLK);
    CHECK_ERRNO(vfsmount(MOUNT_CDFS, "/mnt", 0, (caddr_t)&disc), EIO);
    CHECK_ERRNO(vfsmount(MOUNT_UFS, "/mnt", M_RDONLY, (caddr_t) & (struct ufs_args){CD, 0}), EBUSY);
    CHECK_EQ(vfsmount(MOUNT_CDFS, "/mnt", M_RDONLY, (caddr_t)&disc), 0);
    CHECK(mkdir("twice", 0755) == 0);
    CHECK_ERRNO(mount(CD, "twice", MS_DATA | MS_RDONLY, "cdfs", NULL, 0), EBUSY);

    CHECK_STR(content("/mnt/B.TXT;1"), "text");
    CHECK_STR(content("/mnt/dir/about.txt"), "about");
    CHECK(status_of("/mnt/DIR").st_dev == status_of(CD).st_rdev &&
          status_of("/mnt").st_fstype == MOUNT_CDFS);
    CHECK(statvfs("/mnt", &about) == 0 && about.f_frsize == 2048 && about.f_bavail == 0);
    CHECK((about.f_flag & ST_RDONLY) && (about.f_flag & ST_NOSUID) && about.f_blocks > 16);
    CHECK_STR(about.f_basetype, "cdfs");
    CHECK(ustat(status_of(CD).st_rdev, &old) == 0 && (int)old.f_tinode == -1);
    CHECK(memcmp(old.f_fname, "SAMPLE", 6) == 0 && old.f_blksize == 2048);

    CHECK_ERRNO(open("/mnt/b.txt", O_WRONLY), EROFS);
    CHECK_ERRNO(creat("/mnt/new", 0644), EROFS);
    CHECK_ERRNO(unlink("/mnt/b.txt"), EROFS);
    CHECK_ERRNO(rename("/mnt/b.txt", "/mnt/c.txt"), EROFS);
    CHECK_ERRNO(chmod("/mnt/b.txt", 0777), EROFS);
    CHECK_ERRNO(link("/mnt/b.txt", "elsewhere"), EXDEV);
    int fd = open("/mnt/b.txt", O_RDONLY);
    char *page = mmap(NULL, 4, PROT_READ, MAP_PRIVATE, fd, 0);
    CHECK(close(fd) == 0 && strcmp(page, "text") == 0);
    CHECK_ERRNO(umount("/mnt"), EBUSY);
    CHECK_EQ(munmap(page, 4), 0);
    records();
    CHECK(umount(CD) == 0 && access("/mnt/b.txt", F_OK) < 0);
}

static void disks(void)
{
    struct statfs about;
    struct statvfs more;
    struct ufs_args both = {SHORT_NAMES, MS_DELAY | MS_BEHIND};
    CHECK_ERRNO(mount(SHORT_NAMES, "/mnt", MS_DATA | MS_RDONLY, "hfs", &both, sizeof both), EINVAL);
    CHECK_ERRNO(mount(SHORT_NAMES, "/mnt", MS_DATA | MS_RDONLY, "hfs", BAD_ADDRESS, 8), EFAULT);
    CHECK_EQ(mount(SHORT_NAMES, "/mnt", MS_RDONLY), 0);
    CHECK(pathconf("/mnt", _PC_NAME_MAX) == 14 && pathconf("/mnt", _PC_NO_TRUNC) == -1);
    CHECK_STR(content("/mnt/fourteen.chars.and.more"), "short");
    CHECK(statfs("/mnt", &about) == 0 && about.f_magic == FS_MAGIC);
    CHECK_ERRNO(open("/mnt/zero", O_RDONLY), EACCES);
    CHECK_ERRNO(chdir("/mnt/dir/loop"), EIO);
    CHECK_ERRNO(statfs("/mnt/dir/loop", &about), EIO);
    CHECK_ERRNO(statvfs("/mnt/dir/loop", &more), EIO);
    CHECK_EQ(umount("/mnt"), 0);

    CHECK_ERRNO(mount_as("/dev/vg01/lvol2", "vxfs"), EINVAL);
    CHECK(mount_as("/dev/vg01/lvol5", "vxfs") == 0 && pathconf("/mnt", _PC_NAME_MAX) == 255);
    CHECK(status_of("/mnt").st_fstype == sysfs(GETFSIND, "vxfs"));
    CHECK_STR(content("/mnt/file"), "usr");
    CHECK_EQ(umount("/dev/vg01/lvol5"), 0);
    CHECK(mount_as("/dev/dsk/c0t1d0", "lif") == 0 && access("/mnt/AUTO", R_OK) == 0);
    CHECK_EQ(umount("/mnt"), 0);
}

/* The superuser vouches for an image in a file, so its devices work. */
static void in_a_file(void)
{
    copy_program(SHORT_NAMES, "image", 0600);
    CHECK_ERRNO(mount("image", "/mnt", 0), EROFS);
    CHECK(access("/dev/dsk/c0t4d0", F_OK) < 0 && mount_as("image", "hfs") == 0);
    CHECK_EQ(unlink("image"), 0);
    CHECK_STR(content("/mnt/fourteen.chars"), "short");
    CHECK_STR(content("/mnt/zero"), "");
    CHECK(umount("/dev/dsk/c0t4d0") == 0 && access("/dev/dsk/c0t4d0", F_OK) < 0);
}

int main(void)
{
    devices();
    compact_disc();
    disks();
    in_a_file();
    return 0;
}
