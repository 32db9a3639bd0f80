/* What the parts of the line editor share. */
#ifndef ED_H
#define ED_H

#include "utils.h"

/* A line is never changed or freed, so marks and undo can hold on to it. */
typedef struct {
    bool selected; /* a global command has yet to visit it */
    size_t length;
    char text[];
} EdLine;

typedef struct {
    EdLine **lines; /* from index 1 */
    int last, current, capacity;
    bool modified;
} EdBuffer;

typedef struct {
    int first, last, given;
} EdRange;

/* ed.c */
_Noreturn void ed_fail(const char *reason);

/* ed_buffer.c */
extern EdBuffer ed_buffer;
extern EdLine *ed_marks['z' - 'a' + 1];
void ed_begin_command(void);
void ed_undo(void);
void ed_forget_undo(void);
void ed_insert(int after, const char *text, size_t length);
void ed_delete(int first, int last);
void ed_move(int first, int last, int after);
void ed_join(int first, int last);
int ed_find(const EdLine *line, int from);
void ed_print(int number, const char *style);
long long ed_read(const char *name, int after);
long long ed_write(const char *name, int first, int last);

/* ed_pattern.c; each of these reads on from ed_cursor. */
extern const char *ed_cursor;
bool ed_skip(char c);
void ed_skip_blanks(void);
char ed_read_delimiter(void);
void ed_read_pattern(char delimiter);
bool ed_matches(int number);
EdRange ed_read_range(void);
bool ed_read_replacement(char delimiter, bool (*read_more)(void));
bool ed_substitute(int number, int occurrence, bool all);

#endif
