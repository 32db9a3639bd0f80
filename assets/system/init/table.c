/* Reading inittab(4). */
#include "init.h"

enum { LONGEST_ENTRY = 1024 };

Entry *entries;

static const char *const action_names[] = {[BOOT] = "boot",
                                           [BOOTWAIT] = "bootwait",
                                           [INITDEFAULT] = "initdefault",
                                           [OFF] = "off",
                                           [ONCE] = "once",
                                           [ONDEMAND] = "ondemand",
                                           [POWERFAIL] = "powerfail",
                                           [POWERWAIT] = "powerwait",
                                           [RESPAWN] = "respawn",
                                           [SYSINIT] = "sysinit",
                                           [WAIT] = "wait"};

static void say_mistake(const char *message)
{
    say("%s", message);
}

/* The strings of the result lie in the line. */
static bool parse(Config *config, char *line, Entry *entry)
{
    const char *id = strsep(&line, ":");
    char *levels = strsep(&line, ":");
    const char *action = strsep(&line, ":");

    if (!line)
        return mistake(config, "write id:rstate:action:process");
    if (!*id || strlcpy(entry->id, id, sizeof entry->id) >= sizeof entry->id)
        return mistake(config, "an id has 1 to 4 characters");
    for (char *level = levels; *level; level++) {
        if (*level == 's')
            *level = SINGLE_USER;
        if (!strchr("0123456abcS", *level))
            return mistake(config, "%c is not a run level", *level);
    }
    while (entry->action < COUNT(action_names) && strcmp(action, action_names[entry->action]) != 0)
        entry->action++;
    if (entry->action == COUNT(action_names))
        return mistake(config, "\"%s\" is not an action", action);
    if (entry->action == INITDEFAULT && *levels && !strpbrk(levels, "0123456"))
        return mistake(config, "initdefault needs a run level from 0 to 6");
    if (entry->action != INITDEFAULT && entry->action != OFF && is_remark(line))
        return mistake(config, "there is no process to run");
    entry->levels = levels;
    entry->command = line;
    return true;
}

/* The link that points to the entry with an id, or else to the end of the list. */
static Entry **place_of(Entry **list, const char *id)
{
    while (*list && strcmp((*list)->id, id) != 0)
        list = &(*list)->next;
    return list;
}

/* Takes over what is known of the id's process from the old list. */
static Entry *carry_over(Entry **old, const Entry *read)
{
    Entry **place = place_of(old, read->id), *entry = *place;

    if (entry)
        *place = entry->next;
    else
        entry = allocate(1, sizeof *entry);
    free(entry->levels);
    free(entry->command);
    strcpy(entry->id, read->id);
    entry->levels = copy_string(read->levels);
    entry->command = copy_string(read->command);
    entry->action = read->action;
    entry->next = NULL;
    entry->deleted = false;
    entry->resume_at = entry->starts = 0;
    return entry;
}

/* A file that cannot be read leaves the table as it was. */
void read_table(void)
{
    Config config = {.path = INITTAB, .say = say_mistake};
    Entry *old = entries;

    if (!open_config(&config)) {
        if (errno == ENOENT)
            say("%s: %s", INITTAB, strerror(errno));
        return;
    }
    entries = NULL;
    for (char *line; (line = next_entry(&config, LONGEST_ENTRY));) {
        Entry read = {0};
        if (is_remark(line) || !parse(&config, line, &read))
            continue;
        Entry **place = place_of(&entries, read.id);
        if (*place)
            mistake(&config, "the id %s is used already", read.id);
        else
            *place = carry_over(&old, &read);
    }
    close_config(&config);

    for (Entry *gone; (gone = old);) {
        old = gone->next;
        if (gone->pid) {
            gone->deleted = true;
            gone->next = entries;
            entries = gone;
        } else {
            free(gone->levels);
            free(gone->command);
            free(gone);
        }
    }
}

bool runs_in(const Entry *entry, char level)
{
    if (entry->deleted || entry->action == OFF)
        return false;
    return *entry->levels ? strchr(entry->levels, level) != NULL : isdigit((unsigned char)level);
}

/* 0 if the table names none. */
char default_level(void)
{
    for (const Entry *entry = entries; entry; entry = entry->next)
        for (char level = '6'; entry->action == INITDEFAULT && level >= '0'; level--)
            if (runs_in(entry, level))
                return level;
    return 0;
}
