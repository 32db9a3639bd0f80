/* netgroup(4), hosts.equiv(4) and netrc(4). */
/* user: root */
#include "check.h"

#include <netdb.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/wait.h>

static void write_file(const char *path, const char *text)
{
    FILE *file = fopen(path, "w");
    CHECK(file && fputs(text, file) >= 0 && fclose(file) == 0);
}

static void test_netgroups(void)
{
    char *host, *user, *domain;

    write_file(
        "/etc/netgroup",
        "# Groups\nall machines \\\n people all\nmachines (alpha,-,) ( Beta , - , lab ) all\n"
        "people (-,ann,) (broken) (-,bob,) # (-,eve,)\nanyone (,,)\nempty");
    CHECK(innetgr("all", "beta", NULL, "lab") && innetgr("machines", NULL, "bob", NULL) &&
          innetgr("anyone", "x", "y", "z"));
    CHECK(!innetgr("all", "beta", NULL, "other") && !innetgr("all", "alpha", "ann", NULL) &&
          !innetgr("all", "-", NULL, NULL));
    CHECK(!innetgr("all", NULL, "eve", NULL) && !innetgr("empty", NULL, NULL, NULL) &&
          !innetgr("absent", NULL, NULL, NULL));
    CHECK_EQ(setnetgrent("people"), 0);
    CHECK(getnetgrent(&host, &user, &domain) && !strcmp(host, "-") && !strcmp(user, "ann") &&
          !domain);
    CHECK(getnetgrent(&host, &user, &domain) && !getnetgrent(&host, &user, &domain));
    endnetgrent();
}

static void test_equivalence(void)
{
    write_file("/etc/resolv.conf", "domain lab.test\n");
    write_file("/etc/hosts.equiv", "near\nopen -@people\nopen +\n+@machines +@people\n");
    CHECK_EQ(ruserok("near.lab.test", 0, "guest", "guest") | ruserok("alpha", 0, "ann", "guest") |
                 ruserok("open", 0, "eve", "guest"),
             0);
    CHECK_EQ(ruserok("near.other.test", 0, "guest", "guest") &
                 ruserok("nearby", 0, "guest", "guest") & ruserok("alpha", 0, "eve", "guest") &
                 ruserok("open", 0, "bob", "guest"),
             -1);
    CHECK_EQ(ruserok("beta", 0, "ann", "guest"), 0);
    CHECK_EQ(setdomainname("office", 6), 0);
    CHECK_EQ(ruserok("beta", 0, "ann", "guest"), -1);
}

/* What rexec sends, with its NULs as colons. */
static const char *sent(const char *user, const char *password)
{
    static char request[64];
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_addr = {INADDR_LOOPBACK}};
    int listener = socket(AF_INET, SOCK_STREAM, 0), length = 0;

    CHECK_EQ(bind(listener, &address, sizeof address) | listen(listener, 1) |
                 getsockname(listener, &address, &(int){sizeof address}),
             0);
    if (fork() == 0) {
        freopen("/dev/null", "w", stderr);
        _exit(rexec(&(char *){"localhost"}, address.sin_port, user, password, "ls", NULL) < 0);
    }
    int fd = accept(listener, NULL, NULL);
    for (int strings = 0; strings < 4 && read(fd, request + length, 1) == 1; length++) {
        strings += !request[length];
        request[length] = request[length] ? request[length] : ':';
    }
    request[length] = '\0';
    CHECK(!length || write(fd, "", 1) == 1);
    CHECK(wait(NULL) > 0 && close(fd) == 0 && close(listener) == 0);
    return request;
}

static void test_netrc(void)
{
    putenv("HOME=.");
    write_file(".netrc",
               "machine other login x password y\nmacdef init\nmachine localhost login macro\n\n"
               "machine LOCALHOST,login ann account a\n\tpassword \"one, two\"\n"
               "machine localhost login bob password three\ndefault login eve password four\n");
    CHECK_EQ(chmod(".netrc", 0600), 0);
    CHECK_STR(sent(NULL, NULL), ":ann:one, two:ls:");
    CHECK_STR(sent("bob", NULL), ":bob:three:ls:");
    CHECK_STR(sent("eve", NULL), ":eve:four:ls:");
    CHECK_STR(sent(NULL, "given"), ":ann:given:ls:");
    CHECK_EQ(chmod(".netrc", 0640), 0);
    CHECK_STR(sent(NULL, "given"), ":root:given:ls:");
}

int main(void)
{
    test_netgroups();
    test_equivalence();
    test_netrc();
    return 0;
}
