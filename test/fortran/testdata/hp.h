/* libcl's entries as HP's compilers call them, and what the tests share. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* FORTRAN 77. The flags are those of a plain statement, one with END=, and one with IOSTAT=. */
enum { PLAIN = 0xc23, WITH_END = 0xc21, WITH_IOSTAT = 0xc20 };
int FTN_S_RSFE(int, int, const int *), FTN_S_WSFE(int, int, const int *);
int FTN_S_RSLE(int, int), FTN_S_WSLE(int, int), FTN_S_RSUE(int, int), FTN_S_WSUE(int, int);
int FTN_S_RDUE(int, int, int), FTN_S_WDUE(int, int, int);
int FTN_S_RDFE(int, int, const int *, int), FTN_S_WDFE(int, int, const int *, int);
int FTN_S_RSFI(int, int, const char *, const int *, int);
int FTN_S_WSFI(int, int, char *, const int *, int);
int FTN_S_RSLI(int, int, const char *, int), FTN_S_WSLI(int, int, char *, int);
int FTN_E_RSFE(), FTN_E_WSFE(), FTN_E_RSLE(), FTN_E_WSLE(), FTN_E_RSUE(), FTN_E_WSUE();
int FTN_E_RDUE(), FTN_E_WDUE(), FTN_E_RDFE(), FTN_E_WDFE();
int FTN_E_RSFI(), FTN_E_WSFI(), FTN_E_RSLI(), FTN_E_WSLI();
int FTN_DO_I1IO(void *), FTN_DO_I2IO(void *), FTN_DO_I4IO(void *), FTN_DO_I8IO(void *);
int FTN_DO_R4IO(void *), FTN_DO_R8IO(void *), FTN_DO_R16IO(void *), FTN_DO_L4IO(void *);
int FTN_DO_C8IO(void *), FTN_DO_C16IO(void *), FTN_DO_CHIO(int, const void *);
int FTN_F_OPEN(int, int, ...), FTN_F_CLOS(int, int, ...), FTN_F_INQU2(int, int, ...);
int FTN_F_BACK(int, int), FTN_F_REW(int, int), FTN_F_END(int, int);
void FTN_SET_AR(int, char **, char **), FTN_300CHARS(void), FTN_F_EXIT(void), U_EXIT(void);
void FTN_WS_STOP(const char *, int), FTN_WS_PAUSE(const char *, int);

/* A string argument of FORTRAN 77's statements. */
#define F77(text) (int)strlen(text), text

/* Fortran 90. */
enum {
    F90_PLAIN = 0x30c10c23,
    F90_WITH_IOSTAT = 0x30c00c20,
    PARSED = 0x4,
    READ = 0x20000,
    INTERNAL = 0x80000,
    UNFORMATTED = 0x100000,
    LIST = 0x200000,
};
struct descriptor {
    const void *address;
    int size;
    unsigned char rank, allocated, kind, mark;
    int unused, dimensions[2][3];
};
int __F90_PARSE_FMT(int, const struct descriptor *), __F90_END_IO(void);
int __F90_START_IO(int, int, const struct descriptor *, const int *, int, int);
int __F90_DO_IO_ITEM(const void *, const int *);
int __F90_F_OPEN(int, int, int, ...), __F90_F_CLOSE(int, int, const char *, int);
int __F90_F_INQUIRE(int, int, ...), __F90_F_BACK(int, int), __F90_F_REW(int, int);
void __F90_STARTUP(int, char **, char **, int), __F90_F_STOP(const char *, int);
void Ftn_x_exit(const int *);

#define F90(text) text, (int)strlen(text)
#define STRING(text, length) (&(struct descriptor){text, length, 0, 1, 1, 0xbb, 0, {{0}}})
#define WORDS(...) ((const int[]){__VA_ARGS__})

/* Four characters of a compiled format's string. */
#define CHARS(a, b, c, d) ((a) << 24 | (b) << 16 | (c) << 8 | (d))

#define CHECK(condition)                                                                           \
    ((condition) ? (void)0 : (void)fprintf(stderr, "line %d: %s\n", __LINE__, #condition))
#define CHECK_TEXT(variable, text)                                                                 \
    CHECK(sizeof(variable) == sizeof(text) - 1 && memcmp(variable, text, sizeof(variable)) == 0)
#define CHECK_FILE(name, text) CHECK(file_holds(name, text, sizeof(text) - 1))

static inline int file_holds(const char *name, const char *wanted, size_t length)
{
    char content[1024];
    FILE *file = fopen(name, "r");
    size_t got = fread(content, 1, sizeof content, file);
    fclose(file);
    return got == length && memcmp(content, wanted, length) == 0;
}

static inline void make_file(const char *name, const char *content)
{
    FILE *file = fopen(name, "w");
    fputs(content, file);
    fclose(file);
}
