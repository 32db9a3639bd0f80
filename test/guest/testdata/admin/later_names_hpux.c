/* What monitors import besides: swap totals, pstat's calls of 11i, statvfsdev, 10.20's lwp_self. */
/* pages: pstat */
/* cc: -D_PSTAT64 */
/* media: samples */
/* user: root */
#include "admin.h"
#include <prot.h>
#include <sys/pstat.h>
#include <sys/statvfs.h>
#include <sys/syscall.h>

#define CD "/dev/dsk/c0t0d0"

static void check_machine(void)
{
    struct pst_swapinfo area;
    long paging[128];
    long long processor[48];

    CHECK(syscall(SYS_pstat, PSTAT_VMINFO, paging, sizeof paging, 1, 0) == 1 &&
          pstat_getswap(&area, sizeof area, 1, 0) == 1);
    CHECK(paging[200 / 4] > 0 && paging[200 / 4] == area.pss_nblksenabled / 4 &&
          paging[196 / 4] == area.pss_nfpgs);
    sleep(2);
    CHECK(pstat_getprocessor((void *)processor, sizeof processor, 1, 0) == 1 &&
          processor[264 / 8 + CP_IDLE] >= 100);
    CHECK_EQ(syscall(394), syscall(SYS_lwp_self));
}

static void check_files(void)
{
    struct pst_fileinfo2 files[8];
    char name[8] = "?";

    CHECK(dup2(creat("file", 0600), 9) == 9 && write(9, "abc", 3) == 3);
    CHECK_EQ(pstat_getfile2(files, sizeof *files, 8, 3, getpid()), 2);
    CHECK(files[0].psf_fd == 3 && files[1].psf_fd == 9 && files[1].psf_offset == 3);
    CHECK_EQ(files[1].psf_id.psf_fileid, status_of("file").st_ino);
    CHECK(pstat_getfile2(files, sizeof *files, 0, 9, getpid()) == 1 &&
          pstat_getfile2(files, sizeof *files, 8, 10, getpid()) == 0);
    CHECK_ERRNO(pstat_getfile2(files, sizeof *files, 0, 8, getpid()), ENOENT);
    CHECK_ERRNO(pstat_getfile2(files, sizeof *files, 1, 0, 29999), ESRCH);
    CHECK(pstat_getpathname(name, sizeof name, (void *)files) == 0 && name[0] == '\0');
}

static void check_devices(void)
{
    struct statvfs mounted, by_name;
    struct statvfs64 by_descriptor;

    CHECK_ERRNO(statvfsdev(CD, &by_name), EINVAL);
    CHECK_ERRNO(statvfsdev("/absent", &by_name), ENOENT);
    CHECK_ERRNO(mount(CD, "/mnt", MS_DATA | MS_RDONLY | MS_REMOUNT, "cdfs", NULL, 0), EINVAL);
    CHECK_EQ(mount(CD, "/mnt", MS_DATA | MS_RDONLY | MS_LARGEFILES, "cdfs", NULL, 0), 0);
    CHECK(statvfs("/mnt", &mounted) == 0 && statvfsdev(CD, &by_name) == 0 &&
          fstatvfsdev64(open(CD, O_RDONLY), &by_descriptor) == 0);
    CHECK(by_name.f_fsid == mounted.f_fsid && by_descriptor.f_blocks == mounted.f_blocks);
    CHECK_STR(by_name.f_basetype, "cdfs");
}

int main(void)
{
    check_machine();
    check_files();
    check_devices();
    setprpwent();
    CHECK(!getprpwent() && errno == ENOENT);
    return 0;
}
