/* Mounting file systems in memory and by loopback. */
/* pages: mount vfsmount umount sysfs fsctl */
/* user: root */
#include "admin.h"
#include <mntent.h>
#include <sys/fstyp.h>
#include <sys/mman.h>
#include <sys/statvfs.h>
#include <sys/vfs.h>

/* Returns "source type options" from the line of mnttab for a directory. */
static const char *listed(const char *dir)
{
    static char line[200];
    FILE *table = setmntent(MNT_MNTTAB, "r");
    CHECK(table);
    strcpy(line, "");
    for (struct mntent *entry; (entry = getmntent(table));)
        if (strcmp(entry->mnt_dir, dir) == 0)
            sprintf(line, "%s %s %s", entry->mnt_fsname, entry->mnt_type, entry->mnt_opts);
    endmntent(table);
    return line;
}

static int runs_as_owner(const char *self)
{
    copy_program(self, "/mnt/program", 04755);
    CHECK_EQ(chown("/mnt/program", 200, 200), 0);
    return outcome(CHILD(execl("/mnt/program", "program", "euid", NULL))) == 200;
}

static void in_memory(const char *self)
{
    struct statvfs about;
    struct statfs old;
    make_file("/mnt/hidden", 0644);
    mount_memory("/mnt", MS_NOSUID, 1 << 20);
    CHECK_STR(listed("/mnt"), "memory memfs nosuid");
    CHECK(access("/mnt/hidden", F_OK) < 0 && statvfs("/mnt", &about) == 0 &&
          statfs("/mnt", &old) == 0);
    CHECK(about.f_flag & ST_NOSUID && about.f_blocks * about.f_frsize == 1 << 20);
    CHECK(old.f_fsid[1] == sysfs(GETFSIND, "memfs") &&
          status_of("/mnt").st_fstype == old.f_fsid[1]);
    CHECK(!runs_as_owner(self));
    CHECK_ERRNO(mount("memory", "/mnt", MS_DATA, "memfs", NULL, 0), EBUSY);
    int fd = open("/mnt/program", O_RDONLY);
    CHECK_ERRNO(umount("/mnt"), EBUSY);
    CHECK(close(fd) == 0 && umount("/mnt") == 0 && access("/mnt/hidden", F_OK) == 0);
    CHECK_STR(listed("/mnt"), "");

    mount_memory("/mnt", 0, 1 << 20);
    CHECK(runs_as_owner(self));
    CHECK(mknod("memory", S_IFBLK | 0600, status_of("/mnt").st_dev) == 0 && umount("memory") == 0);
    CHECK_ERRNO(umount("memory"), ENXIO);
    CHECK_ERRNO(mount("memory", "/mnt", 0), ENXIO);
}

static void by_loopback(void)
{
    char dir[100];
    CHECK(mkdir("real", 0755) == 0 && mount("real", "/mnt", MS_DATA, "lofs", NULL, 0) == 0);
    CHECK_STR(listed("/mnt"), "/tmp/work/real lofs defaults");
    CHECK(mkdir("/mnt/inner", 0755) == 0 && chdir("/mnt/inner") == 0);
    CHECK_STR(getcwd(dir, sizeof dir), "/mnt/inner");
    CHECK_EQ(status_of("../..").st_ino, status_of("/").st_ino);
    CHECK_ERRNO(umount("/mnt"), EBUSY);

    /* Both names lead to one file, with one set of locks and of pages. */
    int fd = open("file", O_RDWR | O_CREAT, 0644),
        other = open("/tmp/work/real/inner/file", O_RDWR);
    CHECK(write(fd, "a", 1) == 1 && lockf(fd, F_LOCK, 0) == 0);
    CHECK_EQ(outcome(CHILD(CHECK(lockf(other, F_TEST, 0) < 0))), 0);
    char *page = mmap(NULL, 1, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
    *page = 'b';
    CHECK(read(other, dir, 1) == 1 && *dir == 'b');
    CHECK(link("file", "twin") == 0 && rename("twin", "../twin") == 0 && unlink("/mnt/twin") == 0);
    CHECK_EQ(chdir("/tmp/work"), 0);
    CHECK_ERRNO(rename("real", "moved"), EBUSY);
    CHECK(umount("/mnt") == 0 && access("real/inner/file", F_OK) == 0);

    /* A directory that a mount hides can be reached through a loop, but not mounted from. */
    CHECK_EQ(mount("/", "real", MS_DATA, "lofs", NULL, 0), 0);
    CHECK_ERRNO(mount("real/dev", "/mnt", MS_DATA, "lofs", NULL, 0), EBUSY);
    CHECK_ERRNO(rmdir("real/dev"), EBUSY);
    CHECK_EQ(umount("real"), 0);
}

static void errors(void)
{
    struct ufs_args disk = {"/dev/root", 0}, plain = {"/etc/passwd", 0}, absent = {"memory", 0};
    CHECK_BAD_PATHS(mount("memory", path, MS_DATA, "memfs", NULL, 0));
    CHECK_BAD_PATHS(vfsmount(MOUNT_UFS, path, 0, (caddr_t)&disk));
    CHECK_BAD_PATHS(umount(path));
    AS_USER(200, {
        CHECK_ERRNO(mount("memory", "/mnt", MS_DATA, "memfs", NULL, 0), EPERM);
        CHECK_ERRNO(vfsmount(MOUNT_UFS, "/mnt", 0, (caddr_t)&disk), EPERM);
        CHECK_ERRNO(umount("/"), EPERM);
    });
    CHECK_ERRNO(mount("memory", ".", MS_DATA, "memfs", NULL, 0), EBUSY);
    CHECK_ERRNO(mount("memory", "/dev/pts", MS_DATA, "memfs", NULL, 0), EBUSY);
    CHECK_ERRNO(mount("memory", "/etc/passwd", MS_DATA, "memfs", NULL, 0), ENOTDIR);
    CHECK_ERRNO(mount("memory", "/mnt", MS_DATA, "nfs", NULL, 0), ENODEV);
    CHECK_ERRNO(mount("memory", "/mnt", 1 << 20), EINVAL);
    CHECK_ERRNO(mount("/etc/passwd", "/mnt", 0), ENOTBLK);
    CHECK_ERRNO(mount("/dev/root", "/mnt", 0), EBUSY);
    mount_memory("ro", MS_RDONLY, 4096);
    CHECK_ERRNO(mkdir("ro/dir", 0755), EROFS);
    CHECK_ERRNO(mount("ro", "/mnt", MS_DATA, "lofs", NULL, 0), EROFS);
    CHECK_ERRNO(vfsmount(MOUNT_NFS, "/mnt", 0, (caddr_t)&disk), EINVAL);
    CHECK_ERRNO(vfsmount(MOUNT_UFS, "/mnt", 0, (caddr_t)&disk), EBUSY);
    CHECK_ERRNO(vfsmount(MOUNT_CDFS, "/mnt", M_RDONLY, (caddr_t)&plain), ENOTBLK);
    CHECK_ERRNO(vfsmount(MOUNT_UFS, "/mnt", 0, (caddr_t)&absent), ENXIO);
    CHECK_ERRNO(umount("/etc/passwd"), ENOTBLK);
    CHECK_ERRNO(umount("/mnt"), EINVAL);
    CHECK_ERRNO(umount("/dev/root"), EBUSY);
    CHECK_ERRNO(umount("/dev/shm"), EBUSY);
}

int main(int argc, char **argv)
{
    char name[FSTYPSZ];
    if (argc > 1)
        return geteuid();
    CHECK_STR(listed("/"), "/dev/root hfs defaults");
    in_memory(argv[0]);
    by_loopback();
    errors();

    for (int i = 0; i < sysfs(GETNFSTYP); i++)
        CHECK(sysfs(GETFSTYP, i, name) == 0 && (!*name || sysfs(GETFSIND, name) == i));
    CHECK_EQ(sysfs(GETFSIND, "hfs"), MOUNT_UFS);
    CHECK_ERRNO(sysfs(GETFSIND, "none"), EINVAL);
    CHECK_ERRNO(sysfs(GETFSTYP, -1, name), EINVAL);
    CHECK_ERRNO(sysfs(GETFSTYP, 0, BAD_ADDRESS), EFAULT);
    CHECK_ERRNO(fsctl(99, 1, name, sizeof name), EBADF);
    CHECK_ERRNO(fsctl(open("/", O_RDONLY), 1, name, sizeof name), EINVAL);
    return 0;
}
