/* INQUIRE. */
#include "unit.h"
#include <stdlib.h>
#include <unistd.h>

void take_inquiry(struct inquiry *answers, va_list *arguments, struct text (*next_text)(va_list *))
{
    answers->exist = va_arg(*arguments, int *);
    answers->opened = va_arg(*arguments, int *);
    answers->number = va_arg(*arguments, int *);
    answers->named = va_arg(*arguments, int *);
    answers->name = next_text(arguments);
    answers->access = next_text(arguments);
    answers->sequential = next_text(arguments);
    answers->direct = next_text(arguments);
    answers->form = next_text(arguments);
    answers->formatted = next_text(arguments);
    answers->unformatted = next_text(arguments);
    answers->record_length = va_arg(*arguments, int *);
    answers->next_record = va_arg(*arguments, int *);
    answers->blank = next_text(arguments);
}

static void answer_number(int *variable, int value)
{
    if (variable)
        *variable = value;
}

static void answer_text(struct text variable, const char *value)
{
    assign_text(variable, text_of(value));
}

static const char *yes_if(const struct unit *unit, bool condition)
{
    return !unit ? "UNKNOWN" : condition ? "YES" : "NO";
}

static void describe_connection(const struct unit *unit, const struct inquiry *answers)
{
    bool direct = unit && unit->direct, formatted = unit && !unit->unformatted;
    answer_number(answers->opened, unit != NULL);
    answer_number(answers->number, unit ? unit->number : -1);
    answer_text(answers->access, !unit ? "UNDEFINED" : direct ? "DIRECT" : "SEQUENTIAL");
    answer_text(answers->sequential, yes_if(unit, !direct));
    answer_text(answers->direct, yes_if(unit, direct));
    answer_text(answers->form, !unit ? "UNDEFINED" : formatted ? "FORMATTED" : "UNFORMATTED");
    answer_text(answers->formatted, yes_if(unit, formatted));
    answer_text(answers->unformatted, yes_if(unit, !formatted));
    answer_number(answers->record_length, unit ? unit->record_length : 0);
    answer_number(answers->next_record, direct ? unit->next_record : 0);
    answer_text(answers->blank, !formatted ? "UNDEFINED" : unit->blank_is_zero ? "ZERO" : "NULL");
}

void inquire_statement(int number, struct text file, const struct inquiry *answers)
{
    char *given = file.length > 0 ? to_c_string(file) : NULL;
    const struct unit *unit = given ? find_unit_of_file(given) : find_unit(number);
    const char *name = unit ? unit->name : given;
    answer_number(answers->exist, given ? access(given, F_OK) == 0 : number >= 0);
    answer_number(answers->named, name != NULL);
    if (name)
        answer_text(answers->name, name);
    describe_connection(unit, answers);
    free(given);
}
