/*
 * The entries that HP's FORTRAN 77 compiler calls. A transfer is FTN_S_xxxx, a FTN_DO_ttIO for each
 * item, and FTN_E_xxxx, which returns IOSTAT. The four letters say Read or Write; Sequential or
 * Direct; Formatted, Unformatted or List-directed; and External or Internal.
 */
#include "statement.h"
#include <stdarg.h>

void FTN_SET_AR(int count, char **arguments)
{
    keep_arguments(count, arguments);
}

/* Announces that the program passes the lengths of strings last. No entry here depends on that. */
void FTN_300CHARS(void)
{
}

void FTN_F_EXIT(void)
{
    close_all_units();
}

void FTN_WS_STOP(char *message, int length)
{
    stop_program((struct text){message, length});
}

void FTN_WS_PAUSE(char *message, int length)
{
    pause_program((struct text){message, length});
}
void FTN_WS_PAUS(char *message, int length) __attribute__((alias("FTN_WS_PAUSE")));

static int start_sequential(unsigned flags, bool writing, enum style style, int unit,
                            const int32_t *format)
{
    return start_statement(
        &(struct request){flags, style, writing, .number = unit, .compiled_format = format});
}

static int start_direct(unsigned flags, bool writing, enum style style, int unit,
                        const int32_t *format, int record)
{
    return start_statement(&(struct request){flags, style, writing, .number = unit,
                                             .is_direct = true, .record = record,
                                             .compiled_format = format});
}

/* The order of the last two has not been seen, but an address in data exceeds any real REC. */
static int start_direct_formatted(unsigned flags, bool writing, int unit, intptr_t a, intptr_t b)
{
    return start_direct(flags, writing, FORMATTED_IO, unit, (const int32_t *)(a > b ? a : b),
                        a > b ? b : a);
}

static int start_internal(unsigned flags, bool writing, enum style style, struct text first,
                          const int32_t *format, int records)
{
    return start_statement(&(struct request){
        flags, style, writing, .is_internal = true,
        .internal = {first.start, first.length, records, first.length}, .compiled_format = format});
}

#define END_ENTRY(kind)                                                                            \
    int FTN_E_##kind(void)                                                                         \
    {                                                                                              \
        return end_statement();                                                                    \
    }

#define STATEMENT(kind, parameters, start)                                                         \
    int FTN_S_##kind parameters                                                                    \
    {                                                                                              \
        return start;                                                                              \
    }                                                                                              \
    END_ENTRY(kind)

#define STATEMENTS(way, writing)                                                                   \
    STATEMENT(way##SFE, (unsigned flags, int unit, const int32_t *format),                         \
              start_sequential(flags, writing, FORMATTED_IO, unit, format))                        \
    STATEMENT(way##SLE, (unsigned flags, int unit),                                                \
              start_sequential(flags, writing, LIST_IO, unit, NULL))                               \
    STATEMENT(way##SUE, (unsigned flags, int unit),                                                \
              start_sequential(flags, writing, UNFORMATTED_IO, unit, NULL))                        \
    STATEMENT(way##DFE, (unsigned flags, int unit, intptr_t format, intptr_t record),              \
              start_direct_formatted(flags, writing, unit, format, record))                        \
    STATEMENT(way##DUE, (unsigned flags, int unit, int record),                                    \
              start_direct(flags, writing, UNFORMATTED_IO, unit, NULL, record))                    \
    STATEMENT(                                                                                     \
        way##SFI, (unsigned flags, int length, char *file, const int32_t *format, int count),      \
        start_internal(flags, writing, FORMATTED_IO, (struct text){file, length}, format, count))  \
    STATEMENT(way##SLI, (unsigned flags, int length, char *file, int count),                       \
              start_internal(flags, writing, LIST_IO, (struct text){file, length}, NULL, count))

STATEMENTS(R, false)
STATEMENTS(W, true)

#define ITEM(letter, size, type)                                                                   \
    int FTN_DO_##letter##size##IO(char *address)                                                   \
    {                                                                                              \
        return transfer_items((struct item){type, size, address}, 1, 0);                           \
    }

ITEM(I, 1, INTEGER)
ITEM(I, 2, INTEGER)
ITEM(I, 4, INTEGER)
ITEM(I, 8, INTEGER)
ITEM(L, 1, LOGICAL)
ITEM(L, 2, LOGICAL)
ITEM(L, 4, LOGICAL)
ITEM(L, 8, LOGICAL)
ITEM(R, 4, REAL)
ITEM(R, 8, REAL)
ITEM(R, 16, REAL)
ITEM(C, 8, COMPLEX)
ITEM(C, 16, COMPLEX)

int FTN_DO_CHIO(int length, char *address)
{
    return transfer_items((struct item){CHARACTER, length > 0 ? length : 0, address}, 1, 0);
}

/* A string comes as its length and then its address. */
static struct text next_text(va_list *arguments)
{
    int length = va_arg(*arguments, int);
    return (struct text){va_arg(*arguments, char *), length};
}

int FTN_F_OPEN(unsigned flags, int unit, ...)
{
    struct open_request request = {.number = unit};
    va_list arguments;
    va_start(arguments, unit);
    request.file = next_text(&arguments);
    request.status = next_text(&arguments);
    request.access = next_text(&arguments);
    request.form = next_text(&arguments);
    request.record_length = va_arg(arguments, int);
    request.blank = next_text(&arguments);
    va_end(arguments);
    return open_statement(flags, &request);
}

int FTN_F_CLOS(unsigned flags, int unit, int length, char *status)
{
    return close_statement(flags, unit, (struct text){status, length});
}

static int inquire(int unit, struct text file, va_list *arguments)
{
    struct inquiry answers;
    take_inquiry(&answers, arguments, next_text);
    inquire_statement(unit, file, &answers);
    return SUCCESS;
}

/* The standard's specifiers alone. */
int FTN_F_INQU(unsigned flags, int unit, int length, char *file, ...)
{
    (void)flags; /* it cannot fail */
    va_list arguments;
    va_start(arguments, file);
    int status = inquire(unit, (struct text){file, length}, &arguments);
    va_end(arguments);
    return status;
}

/* The same, and one more string. */
int FTN_F_INQU2(unsigned flags, int unit, int length, char *file, ...)
{
    (void)flags;
    va_list arguments;
    va_start(arguments, file);
    int status = inquire(unit, (struct text){file, length}, &arguments);
    if (next_text(&arguments).length != 0)
        unsupported("the last specifier of FTN_F_INQU2");
    va_end(arguments);
    return status;
}

int FTN_F_BACK(unsigned flags, int unit)
{
    return backspace_statement(flags, unit);
}

int FTN_F_REW(unsigned flags, int unit)
{
    return rewind_statement(flags, unit);
}

int FTN_F_END(unsigned flags, int unit)
{
    return endfile_statement(flags, unit);
}
