/* A library that calls each function whose signature differs between libc.1 and libc.2. */
#include <dirent.h>
#include <errno.h>
#include <grp.h>
#include <pwd.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#define REQUIRE(condition)                                                                         \
    if (!(condition))                                                                              \
    return __LINE__

int use_them(void)
{
    char text[512];
    struct passwd user, *found_user = NULL;
    struct group group, *found_group = NULL;
    struct dirent entry, *found_entry = NULL;
    struct tm date;
    time_t noon = 43200;

    REQUIRE(!getpwuid_r(0, &user, text, sizeof text, &found_user) && found_user == &user);
    REQUIRE(!getpwnam_r("nobody here", &user, text, sizeof text, &found_user) && !found_user);
    REQUIRE(!getgrgid_r(0, &group, text, sizeof text, &found_group) && found_group == &group);
    REQUIRE(!getgrnam_r("nobody here", &group, text, sizeof text, &found_group) && !found_group);
    REQUIRE(!readdir_r(opendir("/"), &entry, &found_entry) && found_entry == &entry);
    REQUIRE(localtime_r(&noon, &date) == &date && ctime_r(&noon, text) == text);
    REQUIRE(gmtime_r(&noon, &date) == &date && asctime_r(&date, text) == text);
    REQUIRE(!strcmp(text, "Thu Jan  1 12:00:00 1970\n"));
    REQUIRE(ttyname_r(99, text, sizeof text) > 0 && getlogin_r(text, 0) > 0);
    return 0;
}
