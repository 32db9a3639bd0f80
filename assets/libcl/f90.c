/* The entries that HP's Fortran 90 compiler calls for statements other than READ and WRITE. */
#include "unit.h"

void __F90_STARTUP(int count, char **arguments)
{
    keep_arguments(count, arguments);
}

void __F90_F_STOP(char *message, int length)
{
    stop_program((struct text){message, length});
}

void __F90_F_PAUSE(char *message, int length)
{
    pause_program((struct text){message, length});
}

/* A string comes as its address and then its length. */
static struct text next_text(va_list *arguments)
{
    char *start = va_arg(*arguments, char *);
    return (struct text){start, va_arg(*arguments, int)};
}

/* The strings come in alphabetical order. */
int __F90_F_OPEN(unsigned flags, int unit, int record_length, ...)
{
    struct open_request request = {.number = unit, .record_length = record_length};
    va_list arguments;
    va_start(arguments, record_length);
    request.access = next_text(&arguments);
    request.action = next_text(&arguments);
    request.blank = next_text(&arguments);
    request.delim = next_text(&arguments);
    request.file = next_text(&arguments);
    request.form = next_text(&arguments);
    request.pad = next_text(&arguments);
    request.position = next_text(&arguments);
    request.status = next_text(&arguments);
    va_end(arguments);
    return open_statement(flags, &request);
}

int __F90_F_CLOSE(unsigned flags, int unit, char *status, int length)
{
    return close_statement(flags, unit, (struct text){status, length});
}

/* Only the place of EXIST has been seen, so the other arguments must look like what is expected. */
static struct text next_inquired_text(va_list *arguments)
{
    enum { LONGEST = 1 << 20 };
    struct text text = next_text(arguments);
    if (!text.start != !text.length || text.length < 0 || text.length > LONGEST)
        unsupported("these specifiers of __F90_F_INQUIRE");
    return text;
}

int __F90_F_INQUIRE(unsigned flags, int unit, char *file, int length, ...)
{
    enum { WORDS_AFTER_BLANK = 16 };
    (void)flags; /* it cannot fail */
    struct inquiry answers;
    va_list arguments;
    va_start(arguments, length);
    take_inquiry(&answers, &arguments, next_inquired_text);
    for (int i = 0; i < WORDS_AFTER_BLANK; i++) {
        if (va_arg(arguments, int) != 0)
            unsupported("the specifiers that Fortran 90 added, in __F90_F_INQUIRE");
    }
    va_end(arguments);
    inquire_statement(unit, (struct text){file, length}, &answers);
    return SUCCESS;
}

int __F90_F_BACK(unsigned flags, int unit)
{
    return backspace_statement(flags, unit);
}

/* The compiler shortens some statements' names and not others, so these two have both forms. */

int __F90_F_REW(unsigned flags, int unit)
{
    return rewind_statement(flags, unit);
}
int __F90_F_REWIND(unsigned flags, int unit) __attribute__((alias("__F90_F_REW")));

int __F90_F_END(unsigned flags, int unit)
{
    return endfile_statement(flags, unit);
}
int __F90_F_ENDFILE(unsigned flags, int unit) __attribute__((alias("__F90_F_END")));
