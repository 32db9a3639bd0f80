/* The Fortran 90 entries, and libU77. The one argument is "one". */
#include "hp.h"
#include <errno.h>
#include <time.h>
#include <unistd.h>

static const int integer[] = {3, 0, 0, 0}, real[] = {4, 0, 0, 0}, twice[] = {5, 0, 0, 0};
static const int described_integers[] = {3, 0, -1, 0}, described_string[] = {10, 0, -1, 0};

#define NONE 0, 0

static int start_internal(int flags, char *file, int length, const char *format)
{
    __F90_PARSE_FMT(0, STRING(format, strlen(format)));
    return __F90_START_IO(F90_WITH_IOSTAT | INTERNAL | PARSED | flags, 0, STRING(file, length), 0,
                          0, 0);
}

static void items(void)
{
    char text[28];
    int numbers[] = {1, 2, 3, 4, 5, 6};
    start_internal(0, text, sizeof text, "(a16, F12.8)");
    __F90_DO_IO_ITEM("x :", WORDS(-3, 0, 0, 0)), __F90_DO_IO_ITEM(&(float){0.25}, real);
    CHECK(__F90_END_IO() == 0);
    CHECK_TEXT(text, "             x :  0.25000000");

    start_internal(0, text, sizeof text, "(a, f4.1, 1x, 20i1)");
    __F90_DO_IO_ITEM(STRING("abcdef", 2), described_string);
    __F90_DO_IO_ITEM(&(double){1.5}, twice);
    __F90_DO_IO_ITEM(numbers, WORDS(3, 0, 1, 1, 3, 0));
    __F90_DO_IO_ITEM(numbers, WORDS(3, 0, 2, 1, 2, 1, 3, 0));
    struct descriptor backwards = {numbers + 5, 4, 1, 1, 0, 0xbb, 0, {{1, 3, -8}}};
    struct descriptor empty = {numbers, 4, 1, 1, 0, 0xbb, 0, {{1, 0, 4}}};
    struct descriptor transposed = {numbers, 4, 2, 1, 0, 0xbb, 0, {{1, 3, 8}, {1, 2, 4}}};
    __F90_DO_IO_ITEM(&backwards, described_integers), __F90_DO_IO_ITEM(&empty, described_integers);
    __F90_DO_IO_ITEM(&transposed, described_integers);
    CHECK(__F90_END_IO() == 0);
    CHECK_TEXT(text, "ab 1.5 123123456642135246   ");
}

/* (2('='), /, 1X, 3I1, Z3, 2(I2)), which reverts to its last group. */
static void compiled_format(void)
{
    static const int format[] = {20, 2, 7,  1,  CHARS('=', 0, 0, 0),
                                 21, 5, 11, 10, 1,
                                 19, 3, 0,  1,  1,
                                 32, 3, 1,  20, 2,
                                 0,  2, 1,  21, 5,
                                 22, 19};
    char rows[3][12];
    struct descriptor file = {rows, 12, 1, 1, 1, 0xbb, 0, {{1, 3, 12}}};
    __F90_START_IO(F90_PLAIN | INTERNAL, 0, &file, format, 0, 0);
    __F90_DO_IO_ITEM((int[]){1, 2, 3, 255, 5, 6, 7}, WORDS(3, 0, 1, 1, 7, 0));
    __F90_END_IO();
    CHECK_TEXT(rows, "==           123 FF 5 6  7          ");
}

static int status_of_format(const char *format)
{
    char text[8];
    start_internal(0, text, sizeof text, format);
    __F90_DO_IO_ITEM(&(int){1}, integer);
    return __F90_END_IO();
}

static void formats_as_text(void)
{
    static const char *const malformed[] = {
        "",
        "i2",
        "(i2",
        "(i2.)",
        "('open)",
        "(9hshort)",
        "(y2)",
        "(0i2)",
        "(-2i2)",
        "(i99999999)",
        "(t,i2)",
        "(p,i2)",
        "((((((((((((((((((((((((((((((((((i2))))))))))))))))))))))))))))))))))",
    };
    for (size_t i = 0; i < sizeof malformed / sizeof *malformed; i++)
        CHECK(status_of_format(malformed[i]) == 900);
    CHECK(status_of_format("(1x)") == 953 && status_of_format(" ( i 2 ) ignored") == 0);

    /* HP's extensions. */
    char text[30];
    int word = 0, left = 0;
    start_internal(0, text, sizeof text, "(a4, r2, k3, @3, f4.1, i2, i)");
    __F90_DO_IO_ITEM("wordword", WORDS(3, 0, 1, 1, 2, 0));
    __F90_DO_IO_ITEM((int[]){8, 9, 3}, WORDS(3, 0, 1, 1, 3, 0));
    __F90_DO_IO_ITEM(&(float){7.9}, real), __F90_DO_IO_ITEM(&(int){42}, integer);
    CHECK(__F90_END_IO() == 0);
    CHECK_TEXT(text, "wordrd 10 11 3.0 7          42");
    start_internal(READ, "abcdefg", 7, "(t3, tl1, r2, q)");
    __F90_DO_IO_ITEM(&word, integer), __F90_DO_IO_ITEM(&left, integer);
    CHECK(__F90_END_IO() == 0 && word == CHARS(0, 0, 'b', 'c') && left == 4);
}

/* A function in an output list writes to an internal file. */
static void nested_statements(void)
{
    char outer[6], inner[3];
    start_internal(0, outer, sizeof outer, "('<', a, '>')");
    start_internal(0, inner, sizeof inner, "(i3.3)");
    __F90_DO_IO_ITEM(&(int){7}, integer), __F90_END_IO();
    __F90_DO_IO_ITEM(inner, WORDS(-3, 0, 0, 0)), __F90_END_IO();
    CHECK_TEXT(outer, "<007> ");
}

static void inquire(int unit, const char *file, int *exist, int *opened)
{
    CHECK(__F90_F_INQUIRE(0xc20, unit, file, file ? strlen(file) : 0, exist, opened, NONE, NONE,
                          NONE, NONE, NONE, NONE, NONE, NONE, NONE, NONE, NONE, NONE, NONE, NONE,
                          NONE, NONE, NONE, NONE) == 0);
}

static void files(void)
{
    int words[] = {1, 2, 0}, exist, opened;
    CHECK(__F90_F_OPEN(0x10, 8, 0, F90("SEQUENTIAL"), NONE, NONE, NONE, F90("blocked"), NONE, NONE,
                       NONE, F90("OLD")) == 908);
    __F90_F_OPEN(0x11, 8, 0, NONE, NONE, NONE, NONE, F90("blocked  "), F90("unformatted"), NONE,
                 NONE, NONE);
    struct descriptor two = {words, 4, 1, 1, 0, 0xbb, 0, {{1, 2, 4}}};
    __F90_START_IO(0x30d10c23, 8, 0, 0, 0, 0), __F90_DO_IO_ITEM(&two, described_integers);
    CHECK(__F90_END_IO() == 0 && __F90_F_BACK(0, 8) == 0);
    CHECK_FILE("blocked", "\0\0\0\10\0\0\0\1\0\0\0\2\0\0\0\10");
    two.address = words + 1;
    __F90_START_IO(0x30d30c21, 8, 0, 0, 0, 0), __F90_DO_IO_ITEM(&two, described_integers);
    CHECK(__F90_END_IO() == 0 && words[1] == 1 && words[2] == 2);
    __F90_START_IO(0x30d30c21, 8, 0, 0, 0, 0), __F90_DO_IO_ITEM(&two, described_integers);
    CHECK(__F90_END_IO() == -1);
    inquire(8, NULL, NULL, &opened);
    CHECK(opened == 1 && __F90_F_CLOSE(0, 8, NONE) == 0);
    inquire(0, "blocked", &exist, &opened);
    CHECK(exist == 1 && opened == 0);

    __F90_F_OPEN(0x11, 8, 4, F90("direct"), NONE, NONE, NONE, F90("blocked"), NONE, NONE, NONE,
                 NONE);
    __F90_START_IO(F90_PLAIN | READ | UNFORMATTED, 8, 0, 0, 3, 0), __F90_DO_IO_ITEM(words, integer);
    CHECK(__F90_END_IO() == 0 && words[0] == 2);

    make_file("quoted", "old\n");
    __F90_F_OPEN(0x11, 8, 0, NONE, F90("write"), NONE, F90("apostrophe"), F90("quoted"), NONE, NONE,
                 F90("append"), NONE);
    __F90_START_IO(F90_PLAIN | LIST, 8, 0, 0, 0, 0), __F90_DO_IO_ITEM("it's", WORDS(-4, 0, 0, 0));
    __F90_END_IO(), __F90_F_CLOSE(1, 8, F90("keep"));
    CHECK_FILE("quoted", "old\n 'it''s'\n");

    make_file("short", "1 \n1\n");
    __F90_F_OPEN(0x11, 8, 0, NONE, F90("read"), F90("zero"), NONE, F90("short"), NONE, F90("no"),
                 NONE, NONE);
    for (int i = 0; i < 2; i++) {
        __F90_START_IO(F90_WITH_IOSTAT | READ, 8, 0, WORDS(0, 2, 1, 22, 1), 0, 0);
        __F90_DO_IO_ITEM(words, integer);
        CHECK(i == 0 ? __F90_END_IO() == 0 && words[0] == 10 : __F90_END_IO() == 910);
    }
}

int iargc_(void), system_(const char *, int), rename_(const char *, const char *, int, int);
int access_(const char *, const char *, int, int), unlink_(const char *, int), time_(void);
int getcwd_(char *, int);
void getarg_(const int *, char *, int), getenv_(const char *, char *, int, int),
    flush_(const int *);
void idate_(int *), fdate_(char *, int);
float etime_(float *);

static void u77(void)
{
    char text[6], date[25];
    getarg_(&(int){1}, text, sizeof text);
    CHECK_TEXT(text, "one   ");
    putenv("COLOUR=red");
    getenv_("COLOUR", text, 6, sizeof text);
    CHECK_TEXT(text, "red   ");
    CHECK(iargc_() == 1 && getcwd_(text, sizeof text) == 0);
    CHECK_TEXT(text, "/tmp  ");
    CHECK(system_(F90("echo made >a  ")) == 0 && rename_("a ", "b", 2, 1) == 0);
    CHECK(access_("b", "rw", 1, 2) == 0 && access_("b", "x", 1, 1) == EACCES);
    CHECK(unlink_("b", 1) == 0 && unlink_("b", 1) == ENOENT);
    __F90_START_IO(F90_PLAIN | LIST, 9, 0, 0, 0, 0), __F90_DO_IO_ITEM(&(int){9}, integer);
    __F90_END_IO(), flush_(&(int){9});
    CHECK_FILE("ftn09", " 9\n");
    int today[3];
    float seconds[2], total = etime_(seconds);
    idate_(today), fdate_(date, sizeof date);
    CHECK(date[24] == ' ' && atoi(date + 20) - today[2] <= 1 && today[2] > 1990);
    CHECK(total == seconds[0] + seconds[1] && time_() <= time(NULL) && time_() > 0);
}

int main(int argc, char **argv, char **envp)
{
    __F90_STARTUP(argc, argv, envp, 7);
    items();
    compiled_format();
    formats_as_text();
    nested_statements();
    files();
    u77();
    __F90_START_IO(0x30c10c23, 6, 0, WORDS(7, 4, CHARS('d', 'o', 'n', 'e'), 22, 1), 0, 0);
    __F90_END_IO();
    __F90_F_STOP(0, 0);
    return 1;
}
