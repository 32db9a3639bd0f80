/* The table of units, with OPEN and CLOSE. */
#include "unit.h"
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Each list of keywords starts with its default. */
enum { UNKNOWN, OLD, NEW, REPLACE, SCRATCH };
static const char *const statuses[] = {"UNKNOWN", "OLD", "NEW", "REPLACE", "SCRATCH", NULL};
enum { SEQUENTIAL, DIRECT, APPENDING };
static const char *const accesses[] = {"SEQUENTIAL", "DIRECT", "APPEND", NULL};
enum { USUAL_FORM, FORMATTED, UNFORMATTED };
static const char *const forms[] = {"", "FORMATTED", "UNFORMATTED", NULL};
enum { ANY_ACTION };
static const char *const actions[] = {"", "READ", "WRITE", "READWRITE", NULL};
static const int action_modes[] = {O_RDWR, O_RDONLY, O_WRONLY, O_RDWR};
enum { AS_IS, REWOUND, AT_END };
static const char *const positions[] = {"ASIS", "REWIND", "APPEND", NULL};
static const char *const blanks[] = {"NULL", "ZERO", NULL};
static const char *const pads[] = {"YES", "NO", NULL};
static const char *const delims[] = {"NONE", "APOSTROPHE", "QUOTE", NULL};
enum { USUAL_FATE, KEEP, DELETE };
static const char *const fates[] = {"", "KEEP", "DELETE", NULL};

static struct unit *units;

static struct unit *add_unit(struct unit settings)
{
    struct unit *unit = malloc(sizeof *unit);
    if (!unit)
        conclude(STOP_ON_ERROR, OUT_OF_MEMORY, settings.number, text_of(settings.name));
    *unit = settings;
    unit->next = units;
    return units = unit;
}

struct unit *find_unit(int number)
{
    for (struct unit *unit = units; unit; unit = unit->next) {
        if (unit->number == number)
            return unit;
    }
    FILE *stream = number == 5                  ? stdin
                   : number == 6                ? stdout
                   : number == 7 || number == 0 ? stderr
                                                : NULL;
    if (!stream)
        return NULL;
    return add_unit((struct unit){.number = number, .stream = stream, .standard = true});
}

static bool is_connected_to(const struct unit *unit, const char *name)
{
    struct stat named, connected;
    return unit->name && stat(name, &named) == 0 && fstat(fileno(unit->stream), &connected) == 0 &&
           named.st_dev == connected.st_dev && named.st_ino == connected.st_ino;
}

struct unit *find_unit_of_file(const char *name)
{
    struct unit *unit = units;
    while (unit && !is_connected_to(unit, name))
        unit = unit->next;
    return unit;
}

static enum iostat disconnect(struct unit *unit)
{
    struct unit **link = &units;
    while (*link != unit)
        link = &(*link)->next;
    *link = unit->next;
    int failed = !unit->standard ? fclose(unit->stream) : unit->writing ? fflush(unit->stream) : 0;
    free(unit->name);
    free(unit);
    return failed ? SYSTEM_ERROR : SUCCESS;
}

void close_all_units(void)
{
    while (units) {
        int number = units->number;
        conclude(STOP_ON_ERROR, disconnect(units), number, text_of(""));
    }
}

/* A unit with no FILE is ftnNN, or what the environment variable of that name says. */
static char *default_name(int number)
{
    char name[sizeof "ftn2147483647"];
    sprintf(name, "ftn%02d", number);
    const char *chosen = getenv(name);
    return to_c_string(text_of(chosen ? chosen : name));
}

/* With no ACTION, a file is opened for as much as its permissions allow. */
static FILE *open_stream(const char *name, int status, int action)
{
    int creation = status == OLD       ? 0
                   : status == NEW     ? O_CREAT | O_EXCL
                   : status == REPLACE ? O_CREAT | O_TRUNC
                                       : O_CREAT;
    int mode = action_modes[action], file = open(name, mode | creation, 0666), cause = errno;
    if (file < 0 && action == ANY_ACTION && cause != EEXIST && cause != EISDIR) {
        if (!(creation & (O_EXCL | O_TRUNC)))
            file = open(name, mode = O_RDONLY);
        if (file < 0)
            file = open(name, (mode = O_WRONLY) | creation, 0666);
        errno = cause;
    }
    if (file < 0)
        return NULL;
    FILE *stream = fdopen(file, mode == O_RDONLY ? "r" : mode == O_WRONLY ? "w" : "r+");
    if (!stream)
        close(file);
    return stream;
}

/* Sets the modes that a second OPEN of a connected file may change. */
static enum iostat set_modes(struct unit *unit, const struct open_request *request)
{
    int blank = keyword_index(request->blank, blanks), pad = keyword_index(request->pad, pads);
    int delim = keyword_index(request->delim, delims);
    if (blank < 0 || pad < 0 || delim < 0)
        return BAD_SPECIFIER;
    if (request->blank.length > 0)
        unit->blank_is_zero = blank;
    if (request->pad.length > 0)
        unit->unpadded = pad;
    if (request->delim.length > 0)
        unit->delimiter = "\0'\""[delim];
    return SUCCESS;
}

/* Takes name, which is null if the statement has no FILE, only if it makes a new connection. */
static enum iostat connect_unit(const struct open_request *request, char **name)
{
    int status = keyword_index(request->status, statuses);
    int access = keyword_index(request->access, accesses);
    int form = keyword_index(request->form, forms);
    int action = keyword_index(request->action, actions);
    int position = keyword_index(request->position, positions);
    struct unit settings = {
        .number = request->number,
        .scratch = status == SCRATCH,
        .direct = access == DIRECT,
        .unformatted = form == USUAL_FORM ? access == DIRECT : form == UNFORMATTED,
        .record_length = request->record_length,
        .next_record = 1,
    };
    if (request->number < 0)
        return NEGATIVE_UNIT;
    if (status < 0 || access < 0 || form < 0)
        return status < 0 ? BAD_OPEN_STATUS : access < 0 ? BAD_ACCESS : BAD_FORM;
    if (action < 0 || position < 0 || set_modes(&settings, request) != SUCCESS)
        return BAD_SPECIFIER;
    if (settings.scratch && *name)
        return NAMED_SCRATCH;
    if (settings.record_length < 0)
        return BAD_RECORD_LENGTH;
    if (settings.direct && settings.record_length == 0)
        return NO_RECORD_LENGTH;

    struct unit *old = find_unit(request->number);
    if (old && (*name ? is_connected_to(old, *name)
                      : !settings.scratch && !(old->standard && settings.unformatted)))
        return set_modes(old, request);
    if (old && disconnect(old) != SUCCESS)
        return SYSTEM_ERROR;
    if (!*name && !settings.scratch)
        *name = default_name(request->number);
    settings.stream = settings.scratch ? tmpfile() : open_stream(*name, status, action);
    if (!settings.stream)
        return errno == EEXIST ? NEW_FILE_EXISTS : CANNOT_OPEN;
    if (access == APPENDING || position == AT_END)
        fseek(settings.stream, 0, SEEK_END);
    settings.name = *name;
    *name = NULL;
    add_unit(settings);
    return SUCCESS;
}

int open_statement(unsigned flags, const struct open_request *request)
{
    char *name = trimmed(request->file).length > 0 ? to_c_string(request->file) : NULL;
    enum iostat status = connect_unit(request, &name);
    conclude(flags, status, request->number, text_of(name));
    free(name);
    return status;
}

enum iostat need_unit(int number, bool unformatted, struct unit **unit)
{
    if ((*unit = find_unit(number)))
        return SUCCESS;
    struct open_request request = {
        .number = number,
        .form = text_of(forms[unformatted ? UNFORMATTED : FORMATTED]),
    };
    enum iostat status = open_statement(0, &request);
    *unit = find_unit(number);
    return status;
}

static enum iostat close_unit(int number, int fate)
{
    struct unit *unit = find_unit(number);
    if (number < 0 || fate < 0)
        return number < 0 ? NEGATIVE_UNIT : BAD_CLOSE_STATUS;
    if (!unit)
        return SUCCESS;
    if (unit->scratch && fate == KEEP)
        return KEEPING_SCRATCH;
    bool stays = fate == DELETE && unit->name && unlink(unit->name) != 0;
    return disconnect(unit) != SUCCESS || stays ? SYSTEM_ERROR : SUCCESS;
}

int close_statement(unsigned flags, int number, struct text status)
{
    return conclude_on_unit(flags, close_unit(number, keyword_index(status, fates)), number);
}

int conclude_on_unit(unsigned flags, enum iostat status, int number)
{
    if (status == SUCCESS)
        return status;
    struct unit *unit = find_unit(number);
    return conclude(flags, status, number, text_of(unit ? unit->name : NULL));
}
