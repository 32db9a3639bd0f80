/* What every part of the Fortran runtime shares. docs/internals/fortran.md gives the calling
 * sequences. */
#ifndef LIBCL_H
#define LIBCL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* A Fortran string: it has no terminator, and is padded with blanks. Length 0 means "not given". */
struct text {
    char *start;
    int length;
};

enum item_type { INTEGER, LOGICAL, REAL, COMPLEX, CHARACTER };

/* One scalar of an I/O list. It need not be aligned. */
struct item {
    enum item_type type;
    int size;
    char *address;
};

/* The values of IOSTAT. */
enum iostat {
    END_OF_FILE = -1,
    SUCCESS = 0,
    BAD_FORMAT = 900,
    NEGATIVE_UNIT = 901,
    FILE_IS_UNFORMATTED = 902,
    FILE_IS_FORMATTED = 903,
    FILE_IS_SEQUENTIAL = 904,
    BAD_LIST_LOGICAL = 905,
    CANNOT_OPEN = 908,
    FILE_IS_DIRECT = 909,
    PAST_END_OF_RECORD = 910,
    BAD_LIST_COMPLEX = 912,
    OUT_OF_MEMORY = 913,
    NOT_CONNECTED = 914,
    BAD_NUMBER = 915,
    BAD_LOGICAL = 916,
    NAMED_SCRATCH = 917,
    NEW_FILE_EXISTS = 918,
    NO_SUCH_RECORD = 923,
    BAD_FORM = 924,
    KEEPING_SCRATCH = 925,
    BAD_OPEN_STATUS = 926,
    BAD_CLOSE_STATUS = 927,
    BAD_ACCESS = 928,
    NO_RECORD_LENGTH = 929,
    BAD_RECORD_LENGTH = 930,
    BAD_SPECIFIER = 933,
    BAD_RECORD_NUMBER = 937,
    STRING_FOR_NUMBER = 942,
    RECORD_TOO_LONG = 944,
    NO_DATA_DESCRIPTOR = 953,
    SYSTEM_ERROR = 956,
    WRONG_FOR_NUMBER = 957,
    WRONG_FOR_CHARACTER = 958,
    WRONG_FOR_LOGICAL = 959,
    PAST_INTERNAL_FILE = 974,
};

/* The flags that both compilers pass first to every I/O statement. */
enum { STOP_ON_ERROR = 1, STOP_AT_END = 2 };

/* The unit number that messages are given for an internal file. */
enum { NO_UNIT = -1 };

/* The entries of program.c that libU77's routines use. */
int FTN_300_IARGC(void);
void Ftn_getarg(const int *number, char *value, const int *length);
void GETENV(char *name, int name_length, char *value, int value_length);

#pragma GCC visibility push(hidden)

/* error.c */

/* Returns status, unless flags say that the program has no way to take it: then it stops. */
int conclude(unsigned flags, enum iostat status, int unit, struct text file);
/* Stops a program that has made a call whose meaning is not known. */
_Noreturn void unsupported(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* text.c */

struct text text_of(const char *string);
/* Drops trailing blanks, and anything from a null character on. */
struct text trimmed(struct text text);
/* Returns trimmed(text) as a C string from malloc. */
char *to_c_string(struct text text);
void assign_text(struct text to, struct text from);
/* Returns the index of a specifier's value in a null-terminated list: 0 if absent, -1 if unknown.
 */
int keyword_index(struct text value, const char *const *keywords);

/* item.c */

int64_t load_integer(struct item item);
void store_integer(struct item item, int64_t value);
/* Returns the real part of a complex item for 0, and the imaginary part for 1. */
struct item complex_part(struct item item, int which);

/* program.c */

void keep_arguments(int count, char **values);
_Noreturn void stop_program(struct text message);
void pause_program(struct text message);

#pragma GCC visibility pop

#endif
