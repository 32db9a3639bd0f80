/* The screen level of curses: windows, and the state of each terminal they are shown on. */
#ifndef CURSES_SCREEN_H
#define CURSES_SCREEN_H

#include <signal.h>

#include "terminal.h"

#pragma GCC visibility push(hidden)

#define MAX_PAIRS 128
#define MAX_COLORS 256
#define DEFAULT_COLOR (-1)
#define UNKNOWN (-1)
#define QUEUE_SIZE 256
#define SOFT_LABELS 8

/* The character in the right half of a double-width one. */
#define CONTINUATION 0x7fffffff
/* A character of curscr that differs from every real one. */
#define GARBAGE 0x7ffffffe

#define BLANK ((cchar_t){0, {' '}})

struct row {
    cchar_t *cells;
    int first, last; /* the columns changed since the last refresh; none if first > last */
};

struct __window {
    /* System V's getyx and getmaxyx macros read these six. */
    short y, x, height, width, top, left;

    attr_t attrs;
    cchar_t background;
    struct row *rows;
    cchar_t *storage; /* null in a subwindow, whose rows point into its parent's */
    WINDOW *parent, *next;
    SCREEN *owner;
    int parent_y, parent_x;
    int region_top, region_bottom;
    int delay; /* of input, in milliseconds; negative to wait for ever */
    mbstate_t partial;
    bool is_pad, clears, leaves_cursor, scrolls, immediate, syncs, uses_keypad, waits_for_sequence,
        moved;
    bool filled_corner; /* the last character went where the cursor could not advance */
    struct view {
        int y, x, top, left, bottom, right;
    } view; /* a pad's last refresh */
};

struct key {
    const char *sequence;
    int code;
};

struct __screen {
    TERMINAL *terminal;
    FILE *out;
    int input_fd;
    WINDOW *windows; /* all of them */
    WINDOW *standard, *shown, *wanted;
    int height, width;
    int reserved_top, reserved_bottom; /* rows ripped off */
    bool ended, may_edit_rows;

    /* What the terminal is doing. */
    int cursor_y, cursor_x, visibility;
    attr_t attrs;
    bool keypad_on;
    int output_length;
    char output[2048];

    bool echoes, maps_return, strips_meta;
    int half_delay;
    struct key *keys; /* ends with a null sequence */
    unsigned char typed[QUEUE_SIZE];
    int typed_count;
    int returned[QUEUE_SIZE]; /* by ungetch, as a stack */
    int returned_count;

    int color_count, pair_count;
    bool has_default_colors, changed_palette;
    short pairs[MAX_PAIRS][2];
    short palette[MAX_COLORS][3];

    chtype line_drawing[128];
    cchar_t wide_line_drawing[128];

    struct soft_labels *labels;
};

extern SCREEN *screen;

/* Signals that curses has caught and has yet to act on. */
extern volatile sig_atomic_t resize_pending, was_suspended;

/* screen.c, signals.c */
void resume_screen(void);
void catch_signals(void);
void restart_after_own_signals(bool restart);
bool apply_resize(void);

/* window.c */
WINDOW *make_window(int height, int width, int top, int left);
void free_window(WINDOW *win);

/* cell.c */
cchar_t cell_from_chtype(chtype ch);
chtype chtype_from_cell(cchar_t cell);
int cell_width(const cchar_t *cell);
cchar_t rendered(const WINDOW *win, cchar_t cell);
void load_line_drawing(void);

/* touch.c: every change to a window ends in finish_change, which passes a result on. */
int finish_change(WINDOW *win, int result);

/* edit.c */
void fill_row(WINDOW *win, int y, int from, cchar_t cell);
void shift_rows(WINDOW *win, int top, int bottom, int up);

/* output.c */
void flush_output(void);
int put_byte(int byte);
bool emit(const char *capability);
void move_cursor(int y, int x);

/* video.c, color.c */
void set_video(attr_t attrs);
void put_pair(int pair, int (*put)(int));
bool is_plain_pair(int pair);

/* Others. */
void move_rows_into_place(void);
void load_keys(void);
void set_keypad(bool on);
int read_character(WINDOW *win, wint_t *out);
void draw_soft_labels(void);

#pragma GCC visibility pop

static inline bool same_cell(const cchar_t *a, const cchar_t *b)
{
    return a->chars[0] == b->chars[0] && a->attr == b->attr && a->chars[1] == b->chars[1] &&
           a->chars[2] == b->chars[2];
}

static inline void touch_cells(struct row *row, int first, int last)
{
    row->first = min(row->first, first);
    row->last = max(row->last, last);
}

static inline void untouch_row(struct row *row)
{
    row->first = MAX_DIMENSION;
    row->last = -1;
}

static inline void set_cell(WINDOW *win, int y, int x, cchar_t cell)
{
    win->rows[y].cells[x] = cell;
    touch_cells(&win->rows[y], x, x);
}

/* Attributes added to others: a colour pair replaces the one below it. */
static inline attr_t overlaid(attr_t below, attr_t above)
{
    return above | (above & A_COLOR ? below & ~A_COLOR : below);
}

#endif
