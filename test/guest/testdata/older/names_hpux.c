/* Functions that only old programs call, and the libraries that give others an older meaning. */
/* cc: -lBSD -lV3 -ldbm -ll */
#include "check.h"

#include <fcntl.h>
#include <locale.h>
#include <ndbm.h>
#include <signal.h>

int yywrap(void), nl_init(const char *), nl_isalpha(int, int), nl_toupper(int, int);
int nl_strncmp(const char *, const char *, size_t);
double nl_atof(const char *, int);
char *catgetmsg(int, int, int, char *, size_t);
void l3tol(long *, const char *, int), ltol3(char *, const long *, int);
int dbminit(const char *), store(datum, datum), delete (datum);
datum fetch(datum), firstkey(void), nextkey(datum);
extern char *h_errlist[];
extern int h_nerr;
int bsd_getpgrp(int) __asm__("getpgrp"), v3_sigpause(int) __asm__("sigpause");

static void check_languages(void)
{
    char buffer[8];

    CHECK_EQ(nl_init("de_DE.iso88591"), 0);
    CHECK(nl_isalpha(0xe4, 0));
    CHECK_EQ(nl_toupper(0xe4, 0), 0xc4);
    CHECK(nl_atof("1,5", 0) == 1.5);
    CHECK(nl_strncmp("\xe4x", "bx", 1) < 0 && nl_strncmp("ax", "ay", 1) == 0);
    CHECK_EQ(nl_init("klingon"), -1);
    CHECK_STR(setlocale(LC_CTYPE, NULL), "C");
    CHECK(nl_init(NULL) == 0 && nl_init("n-computer") == 0);
    CHECK_STR(catgetmsg(-1, 1, 1, buffer, sizeof buffer), "");
}

static void check_database(void)
{
    datum key = {"key", 3};

    CHECK_EQ(dbminit("base"), -1);
    CHECK(creat("base.dir", 0600) >= 0 && creat("base.pag", 0600) >= 0);
    CHECK_EQ(dbminit("base"), 0);
    CHECK(store(key, (datum){"one", 4}) == 0 && store(key, (datum){"two", 4}) == 0);
    CHECK_STR(fetch(key).dptr, "two");
    CHECK(firstkey().dsize == 3 && !nextkey(key).dptr);
    CHECK(delete (key) == 0 && !fetch(key).dptr);
}

static volatile int caught;

static void count(int number)
{
    caught += number == SIGUSR1;
}

int main(void)
{
    check_languages();
    check_database();

    CHECK_EQ(yywrap(), 1);
    CHECK(h_nerr == 5 && strcmp(h_errlist[1], "Unknown host") == 0);

    char bytes[3];
    long number = 0x123456;
    ltol3(bytes, &number, 1);
    CHECK(memcmp(bytes, "\x12\x34\x56", 3) == 0);
    l3tol(&number, "\xff\0\1", 1);
    CHECK_EQ(number, 0xff0001);

    /* Berkeley's signal keeps its handler. */
    signal(SIGUSR1, count);
    CHECK(raise(SIGUSR1) == 0 && raise(SIGUSR1) == 0 && caught == 2);
    CHECK_ERRNO(bsd_getpgrp(29999), ESRCH);
    CHECK(sighold(SIGUSR1) == 0 && raise(SIGUSR1) == 0);
    CHECK_ERRNO(v3_sigpause(SIGUSR1), EINTR);
    CHECK_EQ(caught, 3);
    return 0;
}
