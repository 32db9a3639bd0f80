/* Reading keys, see getch(3X) and get_wch(3X). */
#include <errno.h>
#include <limits.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "screen.h"

/* How long the rest of a key's sequence may take, in milliseconds. */
int ESCDELAY = 200;

void set_keypad(bool on)
{
    if (on == screen->keypad_on)
        return;
    emit(on ? keypad_xmit : keypad_local);
    flush_output();
    screen->keypad_on = on;
}

/* With no time limit it waits in read, which unlike poll goes on after a handler that has
 * SA_RESTART. */
static bool read_byte(unsigned char *byte, int milliseconds)
{
    struct pollfd input = {.fd = screen->input_fd, .events = POLLIN};

    if (milliseconds < 0) {
        restart_after_own_signals(false);
        ssize_t count = read(input.fd, byte, 1);
        restart_after_own_signals(true);
        if (count >= 0 || errno != EAGAIN)
            return count == 1;
    }
    return poll(&input, 1, max(milliseconds, -1)) > 0 && read(input.fd, byte, 1) == 1;
}

/* One byte at a time, so that what the program never asks for is left to the next one. */
static bool receive(int milliseconds)
{
    errno = 0;
    if (screen->typed_count == QUEUE_SIZE ||
        !read_byte(screen->typed + screen->typed_count, milliseconds))
        return false;
    screen->typed_count++;
    return true;
}

static int take(int count, int code)
{
    screen->typed_count -= count;
    memmove(screen->typed, screen->typed + count, screen->typed_count);
    return code;
}

/* Gives the key whose sequence has been typed, or ERR. */
static int take_function_key(const WINDOW *win)
{
    for (int length = 1;
         length <= screen->typed_count || receive(win->waits_for_sequence ? -1 : ESCDELAY);
         length++) {
        bool may_continue = false;
        for (const struct key *key = screen->keys; key && key->sequence; key++) {
            if (!screen->typed[length - 1] || strncmp(key->sequence, (char *)screen->typed, length))
                continue;
            if (!key->sequence[length])
                return take(length, key->code);
            may_continue = true;
        }
        if (!may_continue)
            break;
    }
    return ERR;
}

static int read_key(WINDOW *win)
{
    if (!win->is_pad && (win->moved || is_wintouched(win)))
        wrefresh(win);
    if (screen->returned_count)
        return screen->returned[--screen->returned_count];
    set_keypad(win->uses_keypad);

    while (!screen->typed_count) {
        if (apply_resize()) {
            if (win->uses_keypad)
                return KEY_RESIZE;
            doupdate();
        }
        was_suspended = 0;
        /* The signals that curses itself handles do not end the wait. */
        if (!receive(screen->half_delay ? screen->half_delay : win->delay) &&
            !(errno == EINTR && (resize_pending || was_suspended)))
            return ERR;
    }
    int key = win->uses_keypad ? take_function_key(win) : ERR;
    if (key != ERR)
        return key;
    key = take(1, screen->typed[0] & (screen->strips_meta ? 0x7f : 0xff));
    return key == '\r' && screen->maps_return ? '\n' : key;
}

/* Gives OK for a character, KEY_CODE_YES for a function key, or ERR. */
int read_character(WINDOW *win, wint_t *out)
{
    mbstate_t state = {0};

    for (;;) {
        int key = read_key(win);
        char byte = key;
        wchar_t c;

        if (key == ERR)
            return ERR;
        size_t length = key > 0xff ? 0 : mbrtowc(&c, &byte, 1, &state);
        if (length == (size_t)-1)
            return ERR;
        if (length != (size_t)-2) {
            *out = key > 0xff ? (wint_t)key : (wint_t)c;
            return key > 0xff ? KEY_CODE_YES : OK;
        }
    }
}

/* The driver's line editing would hold back what curses is to echo, so it is off meanwhile. */
static int read_with_echo(WINDOW *win, wint_t *wide)
{
    if (!win || !screen)
        return ERR;
    struct termios modes = cur_term->Nttyb;
    bool switches = screen->echoes && modes.c_lflag & ICANON;

    if (switches)
        cbreak();
    int result = wide ? read_character(win, wide) : read_key(win);
    if (switches) {
        cur_term->Nttyb = modes;
        reset_prog_mode();
    }
    if (screen->echoes && wide && result == OK)
        pecho_wchar(win, &(cchar_t){0, {*wide}});
    else if (screen->echoes && !wide && result != ERR && result <= 0xff)
        pechochar(win, result);
    return result;
}

int wgetch(WINDOW *win)
{
    return read_with_echo(win, NULL);
}

int wget_wch(WINDOW *win, wint_t *out)
{
    return out ? read_with_echo(win, out) : ERR;
}

int ungetch(int key)
{
    if (!screen || screen->returned_count == QUEUE_SIZE)
        return ERR;
    screen->returned[screen->returned_count++] = key;
    return OK;
}

int unget_wch(wchar_t c)
{
    char bytes[MB_LEN_MAX];
    int length = wctomb(bytes, c);

    while (length > 0 && ungetch((unsigned char)bytes[length - 1]) == OK)
        length--;
    return length ? ERR : OK;
}

int flushinp(void)
{
    if (!screen)
        return ERR;
    tcflush(screen->input_fd, TCIFLUSH);
    screen->typed_count = screen->returned_count = 0;
    return OK;
}
