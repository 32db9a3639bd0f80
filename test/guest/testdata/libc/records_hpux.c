/* utmp(4) and utmpx(4) kept in step, logingroup, and the headers of magic(4), model(4) and
 * nlist(4). */
/* user: root */
#include "check.h"

#include <fcntl.h>
#include <grp.h>
#include <magic.h>
#include <model.h>
#include <nlist.h>
#include <utmp.h>
#include <utmpx.h>

static void test_login_records(void)
{
    struct utmpx wide = {.ut_user = "a_rather_long_name",
                         .ut_id = "t1",
                         .ut_line = "tty1",
                         .ut_type = USER_PROCESS,
                         .ut_tv = {1000, 5},
                         .ut_host = "a.host.with.a.long.name.test"},
                 boot;
    struct utmp narrow = {.ut_id = "t1", .ut_type = USER_PROCESS};

    /* The kernel wrote the first record. */
    int fd = open(UTMPX_FILE, O_RDONLY);
    CHECK_EQ(read(fd, &boot, sizeof boot + 1), sizeof boot);
    CHECK(boot.ut_type == BOOT_TIME && !strcmp(boot.ut_line, BOOT_MSG) &&
          boot.ut_tv.tv_sec == getutent()->ut_time);

    CHECK(pututxline(&wide) != NULL);
    setutent();
    narrow = *getutid(&narrow);
    CHECK(!memcmp(narrow.ut_user, "a_rather", 8) && narrow.ut_time == 1000);
    setutxent();
    CHECK(!memcmp(getutxline(&wide), &wide, sizeof wide));

    /* A record that a program writes by hand outdates its longer form. */
    strcpy(narrow.ut_user, "ann");
    CHECK_EQ(pwrite(open(UTMP_FILE, O_WRONLY), &narrow, sizeof narrow, sizeof narrow),
             sizeof narrow);
    setutxent();
    CHECK_STR(getutxline(&wide)->ut_user, "ann");
    CHECK(pututline(&narrow) != NULL);
    CHECK_EQ(read(fd, &wide, sizeof wide), sizeof wide);
    CHECK_STR(wide.ut_user, "ann");
}

static void test_login_groups(void)
{
    CHECK(initgroups("bin", 20) == 0 && getgroups(0, NULL) == 2);
    CHECK_EQ(unlink("/etc/logingroup"), 0);
    CHECK(initgroups("bin", 20) == 0 && getgroups(0, NULL) == 1);
}

static void test_object_files(const char *self)
{
    struct nlist narrow[] = {{.n_name = "main"}, {0}};
    struct nlist64 wide[] = {{.n_name = "absent", .n_value = 1}, {.n_name = "main"}, {0}};
    MAGIC magic;

    CHECK_EQ(read(open(self, O_RDONLY), &magic, sizeof magic), 4);
    CHECK(magic.system_id == MYSYS && magic.file_type == SHARE_MAGIC &&
          sizeof(machptr) == sizeof self);
    CHECK_EQ(nlist(self, narrow) | nlist64(self, wide), 0);
    CHECK(wide[1].n_value && wide[1].n_value == narrow[0].n_value && wide[1].is_32 &&
          !wide[0].n_value);
}

int main(int argc, char **argv)
{
    test_login_records();
    test_login_groups();
    test_object_files(argv[argc - 1]);
    return 0;
}
