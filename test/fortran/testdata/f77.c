/* The FORTRAN 77 entries. The arguments are "one" and "two words". */
#include "hp.h"
#include <sys/stat.h>
#include <unistd.h>

int FTN_300_IARGC(void), F77_INDEX(const char *, int, const char *, int);
void Ftn_getarg(const int *, char *, const int *), GETENV(const char *, int, char *, int);
void *U_dDget(int), U_dDrelease(void);

static const int a_format[] = {6, 0, 22, 1}, i10_format[] = {0, 10, 1, 22, 1};

static int open_unit(int unit, const char *file, const char *status, const char *access,
                     const char *form, int record_length)
{
    return FTN_F_OPEN(0x10, unit, F77(file), F77(status), F77(access), F77(form), record_length, 0,
                      "    ");
}

static int close_unit(int unit)
{
    return FTN_F_CLOS(0, unit, 0, "    ");
}

static int write_line(int unit, const char *text)
{
    FTN_S_WSFE(WITH_IOSTAT, unit, a_format);
    FTN_DO_CHIO(F77(text));
    return FTN_E_WSFE();
}

static char line[6];

static int read_line(int unit)
{
    FTN_S_RSFE(WITH_END, unit, a_format);
    FTN_DO_CHIO(sizeof line, line);
    return FTN_E_RSFE();
}

static void arguments_and_strings(void)
{
    char value[6];
    CHECK(FTN_300_IARGC() == 2);
    Ftn_getarg(&(int){1}, value, &(int){sizeof value});
    CHECK_TEXT(value, "one   ");
    Ftn_getarg(&(int){2}, value, &(int){sizeof value});
    CHECK_TEXT(value, "two wo");
    Ftn_getarg(&(int){3}, value, &(int){sizeof value});
    CHECK_TEXT(value, "      ");
    putenv("COLOUR=red");
    GETENV("COLOUR  x", 8, value, sizeof value);
    CHECK_TEXT(value, "red   ");
    GETENV("COLOUR", 5, value, sizeof value);
    CHECK_TEXT(value, "      ");
    CHECK(F77_INDEX("a/*b*/", 6, "*/", 2) == 5 && F77_INDEX("a/*b*/", 5, "*/", 2) == 0);

    char *outer = strcpy(U_dDget(6), "outer"), *inner = memset(U_dDget(5000), 'x', 5000);
    U_dDrelease();
    CHECK(U_dDget(5000) == inner && strcmp(outer, "outer") == 0);
    U_dDrelease();
    U_dDrelease();
}

static void sequential_files(void)
{
    CHECK(open_unit(11, "lines", "OLD", "SEQUENTIAL", "", 0) == 908);
    CHECK(open_unit(11, "lines    ", "unknown", "SEQUENTIAL", "", 0) == 0);
    CHECK(write_line(11, "first") == 0 && write_line(11, "") == 0);
    CHECK(write_line(11, "the third") == 0);
    CHECK(FTN_F_BACK(1, 11) == 0 && read_line(11) == 0);
    CHECK_TEXT(line, "the th");
    CHECK(read_line(11) == -1);
    /* After an end of file, BACKSPACE prepares for appending. */
    CHECK(FTN_F_BACK(1, 11) == 0 && write_line(11, "fourth") == 0 && FTN_F_REW(1, 11) == 0);
    CHECK_FILE("lines", "first\n\nthe third\nfourth\n");
    CHECK(FTN_F_BACK(1, 11) == 0 && read_line(11) == 0 && read_line(11) == 0);
    CHECK(FTN_F_BACK(1, 11) == 0 && FTN_F_BACK(1, 11) == 0 && read_line(11) == 0);
    CHECK_TEXT(line, "first ");
    CHECK(write_line(11, "last") == 0 && close_unit(11) == 0);
    CHECK_FILE("lines", "first\nlast\n");

    CHECK(open_unit(11, "lines", "OLD", "APPEND", "", 0) == 0 && write_line(11, "more") == 0);
    CHECK(FTN_F_REW(1, 11) == 0);
    CHECK_FILE("lines", "first\nlast\nmore\n");
    CHECK(read_line(11) == 0 && FTN_F_END(1, 11) == 0 && close_unit(11) == 0);
    CHECK_FILE("lines", "first\n");

    make_file("unended", "no end");
    chmod("unended", 0444);
    CHECK(open_unit(11, "unended", "UNKNOWN", "", "", 0) == 0 && read_line(11) == 0);
    CHECK_TEXT(line, "no end");
    CHECK(write_line(11, "refused") == 956);
    CHECK(FTN_F_CLOS(0, 11, F77("delete")) == 0 && access("unended", F_OK) != 0);
}

static void default_files(void)
{
    putenv("ftn12=chosen");
    CHECK(write_line(8, "eight") == 0 && write_line(12, "twelve") == 0);
    CHECK(close_unit(8) == 0 && close_unit(12) == 0);
    CHECK_FILE("ftn08", "eight\n");
    CHECK_FILE("chosen", "twelve\n");
}

static void refusals(void)
{
    CHECK(open_unit(-1, "x", "", "", "", 0) == 901);
    CHECK(open_unit(9, "lines", "NEW", "", "", 0) == 918);
    CHECK(open_unit(9, "x", "SCRATCH", "", "", 0) == 917);
    CHECK(open_unit(9, "x", "USED", "", "", 0) == 926);
    CHECK(open_unit(9, "x", "", "RANDOM", "", 0) == 928);
    CHECK(open_unit(9, "x", "", "", "PRETTY", 0) == 924);
    CHECK(open_unit(9, "x", "", "DIRECT", "", 0) == 929);
    CHECK(open_unit(9, ".", "OLD", "", "", 0) == 908);
    CHECK(access("x", F_OK) != 0);
    CHECK(open_unit(9, "", "SCRATCH", "", "UNFORMATTED", 0) == 0 && write_line(9, "text") == 902);
    FTN_S_WDUE(WITH_IOSTAT, 9, 1);
    CHECK(FTN_E_WDUE() == 904);
    CHECK(FTN_F_CLOS(0, 9, F77("KEEP")) == 925 && close_unit(9) == 0);
}

static int read_unformatted(int unit, int *number, double *real)
{
    FTN_S_RSUE(WITH_IOSTAT, unit);
    FTN_DO_I4IO(number);
    if (real)
        FTN_DO_R8IO(real);
    return FTN_E_RSUE();
}

static void unformatted_files(void)
{
    int number = 7;
    double real = 2;
    CHECK(open_unit(3, "binary", "NEW", "", "UNFORMATTED", 0) == 0);
    FTN_S_WSUE(PLAIN, 3), FTN_DO_I4IO(&number), FTN_DO_R8IO(&real), FTN_E_WSUE();
    FTN_S_WSUE(PLAIN, 3), FTN_DO_CHIO(F77("abcd")), FTN_E_WSUE();
    FTN_F_REW(1, 3);
    CHECK_FILE("binary", "\0\0\0\14\0\0\0\7\100\0\0\0\0\0\0\0\0\0\0\14\0\0\0\4abcd\0\0\0\4");
    CHECK(read_unformatted(3, &number, NULL) == 0 && read_unformatted(3, &number, &real) == 910);
    CHECK(FTN_F_BACK(1, 3) == 0 && FTN_F_BACK(1, 3) == 0);
    real = 0;
    CHECK(read_unformatted(3, &number, &real) == 0 && number == 7 && real == 2);
    CHECK(read_unformatted(3, &number, NULL) == 0 && read_unformatted(3, &number, NULL) == -1);
    /* Text read as a record's length asks for 1.7 GB. */
    CHECK(open_unit(3, "lines", "OLD", "", "UNFORMATTED", 0) == 0);
    CHECK(read_unformatted(3, &number, NULL) == 923);
    close_unit(3);
}

static void direct_files(void)
{
    int number = 0x41424344;
    CHECK(open_unit(4, "direct", "NEW", "DIRECT", "", 6) == 0);
    FTN_S_WDUE(PLAIN, 4, 3), FTN_DO_I4IO(&number), FTN_E_WDUE();
    FTN_S_WDUE(PLAIN, 4, 1), FTN_DO_CHIO(F77("abcdef")), FTN_E_WDUE();
    FTN_S_WDUE(WITH_IOSTAT, 4, 2), FTN_DO_CHIO(F77("abcdefg"));
    CHECK(FTN_E_WDUE() == 944);
    FTN_S_RDUE(PLAIN, 4, 3), FTN_DO_CHIO(sizeof line, line), FTN_E_RDUE();
    CHECK_TEXT(line, "ABCD\0\0");
    CHECK(FTN_S_RDUE(WITH_IOSTAT, 4, 4) == 923 && FTN_E_RDUE() == 923);
    CHECK(FTN_S_RDUE(WITH_IOSTAT, 4, 0) == 937 && FTN_E_RDUE() == 937);
    CHECK(write_line(4, "x") == 909 && close_unit(4) == 0);
    CHECK_FILE("direct", "abcdef\0\0\0\0\0\0ABCD\0\0");

    CHECK(open_unit(4, "table", "NEW", "DIRECT", "FORMATTED", 3) == 0);
    FTN_S_WDFE(PLAIN, 4, a_format, 1), FTN_DO_CHIO(1, "a"), FTN_DO_CHIO(2, "bc"), FTN_E_WDFE();
    FTN_S_RDFE(PLAIN, 4, a_format, 2), FTN_DO_CHIO(sizeof line, line), FTN_E_RDFE();
    CHECK_TEXT(line, "bc    ");
    close_unit(4);
    CHECK_FILE("table", "a  bc ");
}

static int exists(const char *file)
{
    int exist = -1;
    const char *blank = "    ";
    CHECK(FTN_F_INQU2(0x12, 0, F77(file), &exist, 0, 0, 0, 0, blank, 0, blank, 0, blank, 0, blank,
                      0, blank, 0, blank, 0, blank, 0, 0, 0, blank, 0, blank) == 0);
    return exist;
}

static void inquiries(void)
{
    CHECK(exists("table   ") == 1 && exists("absent") == 0 && exists("  ") == 0);
    int exist, opened, number, named, length, next;
    char name[6], access[7], sequential[3], direct[3], form[10], formatted[3], unformatted[3];
    char blank[5];
    open_unit(4, "table", "OLD", "DIRECT", "FORMATTED", 3);
    FTN_S_RDFE(PLAIN, 4, a_format, 1), FTN_E_RDFE();
    FTN_F_INQU2(0x12, 0, F77("./table"), &exist, &opened, &number, &named, 6, name, 7, access, 3,
                sequential, 3, direct, 10, form, 3, formatted, 3, unformatted, &length, &next, 5,
                blank, 0, "");
    CHECK(exist == 1 && opened == 1 && number == 4 && named == 1 && length == 3 && next == 2);
    CHECK_TEXT(name, "table "), CHECK_TEXT(access, "DIRECT "), CHECK_TEXT(sequential, "NO ");
    CHECK_TEXT(direct, "YES"), CHECK_TEXT(form, "FORMATTED "), CHECK_TEXT(formatted, "YES");
    CHECK_TEXT(unformatted, "NO "), CHECK_TEXT(blank, "NULL ");
}

static void internal_files(void)
{
    char text[12], rows[3][4];
    int number = 0;
    FTN_S_RSFI(PLAIN, 4, "1234", WORDS(0, 2, 1, 22, 1), 1), FTN_DO_I4IO(&number);
    CHECK(FTN_E_RSFI() == 0 && number == 12);
    /* (A, F4.2, A) */
    FTN_S_WSFI(PLAIN, sizeof text, text, WORDS(6, 0, 1, 4, 2, 6, 0, 22, 1), 1);
    FTN_DO_CHIO(F77("<")), FTN_DO_R4IO(&(float){0.375f}), FTN_DO_CHIO(F77(">"));
    CHECK(FTN_E_WSFI(text, sizeof text) == 0);
    CHECK_TEXT(text, "<0.38>      ");
    /* ('pr', 2X, I2, $) */
    FTN_S_WSFI(PLAIN, sizeof text, text, WORDS(7, 2, CHARS('p', 'r', 0, 0), 10, 2, 0, 2, 1, 22, 1),
               1);
    FTN_DO_I4IO(&number), FTN_E_WSFI(text, sizeof text);
    CHECK_TEXT(text, "pr  12      ");
    FTN_S_WSFI(WITH_IOSTAT, 9, text, i10_format, 1), FTN_DO_I4IO(&number);
    CHECK(FTN_E_WSFI(text, 9) == 974);

    memset(rows, '?', sizeof rows);
    FTN_S_WSFI(PLAIN, 4, rows[0], a_format, 3), FTN_DO_CHIO(1, "a"), FTN_DO_CHIO(2, "bc");
    FTN_E_WSFI();
    CHECK_TEXT(rows, "a   bc  ????");
    FTN_S_RSFI(WITH_IOSTAT, 2, "1x", i10_format, 1), FTN_DO_I4IO(&number);
    CHECK(FTN_E_RSFI() == 915);
    FTN_S_RSLI(WITH_IOSTAT, 3, "5, ", 1), FTN_DO_I4IO(&number), FTN_DO_I4IO(&number);
    CHECK(FTN_E_RSLI() == -1 && number == 5);
    FTN_S_WSLI(PLAIN, 4, rows[0], 1), FTN_DO_I4IO(&number), FTN_E_WSLI();
    CHECK_TEXT(rows[0], " 5  ");
}

/* Whichever of E, D and G have the exponent's width as an operand, they are read rightly. */
static void exponent_layouts(void)
{
    const int *const formats[] = {
        WORDS(2, 8, 2, 2, 3, 8, 1, 4, 8, 1, 2, 22, 1),
        WORDS(2, 8, 2, 0, 3, 8, 1, 4, 8, 1, 0, 22, 1),
        WORDS(2, 8, 2, 2, 3, 8, 1, 2, 4, 8, 1, 2, 22, 1, 6, 0, 22, 1),
        WORDS(2, 8, 2, 3, 8, 1, 4, 8, 1, 22, 1, 6, 0, 22, 1),
    };
    for (size_t i = 0; i < sizeof formats / sizeof *formats; i++) {
        char text[24];
        FTN_S_WSFI(PLAIN, sizeof text, text, formats[i], 1);
        for (int j = 0; j < 3; j++)
            FTN_DO_R8IO(&(double){300});
        FTN_E_WSFI();
        CHECK_TEXT(text, "0.30E+03 0.3D+03 0.3E+03");
    }
}

static void list_output(void)
{
    open_unit(2, "list", "NEW", "", "", 0);
    FTN_S_WSLE(PLAIN, 2), FTN_DO_CHIO(0, ""), FTN_E_WSLE();
    FTN_S_WSLE(PLAIN, 2), FTN_DO_CHIO(F77("n")), FTN_DO_CHIO(F77("=")), FTN_DO_I4IO(&(int){-12});
    FTN_DO_L4IO(&(int){1}), FTN_DO_C8IO((float[]){1, -0.1f}), FTN_DO_R4IO(&(float){0});
    FTN_DO_R4IO(&(float){1e10f}), FTN_DO_R8IO(&(double){0.1 + 0.2}), FTN_DO_R8IO(&(double){1.5e-3});
    FTN_DO_R4IO(&(float){1234567}), FTN_E_WSLE();
    close_unit(2);
    CHECK_FILE("list",
               " \n n= -12 T (1.0,-0.1) 0.0 1.0E+10 0.30000000000000004 1.5E-03 1234567.0\n");

    open_unit(2, "list", "OLD", "", "", 0);
    FTN_S_WSLE(PLAIN, 2);
    for (int i = 0; i < 9; i++)
        FTN_DO_I4IO(&(int){123456789});
    FTN_E_WSLE(), close_unit(2);
    CHECK_FILE("list", " 123456789 123456789 123456789 123456789 123456789 123456789 123456789"
                       " 123456789\n 123456789\n");
}

/* (' Name: ', $) */
static void prompt(void)
{
    open_unit(2, "prompt", "NEW", "", "", 0);
    FTN_S_WSFE(PLAIN, 2, WORDS(7, 2, CHARS('?', ' ', 0, 0), 23, 22, 1)), FTN_E_WSFE();
    CHECK_FILE("prompt", "? ");
}

int main(int argc, char **argv, char **envp)
{
    FTN_SET_AR(argc, argv, envp);
    FTN_300CHARS();
    arguments_and_strings();
    sequential_files();
    default_files();
    refusals();
    unformatted_files();
    direct_files();
    inquiries();
    internal_files();
    exponent_layouts();
    list_output();
    prompt();
    write_line(6, "done");
    FTN_F_EXIT();
    U_EXIT();
    return 1;
}
