/* Turns the keys of the user's keyboard, in whatever layout, into those of keymap.c. */
#include "server.h"

#include <X11/keysym.h>

#include "xkbsrv.h"

enum { UNICODE_KEYSYMS = 0x1000000 };

/* For each key that is down, the position or else the keysym by which it was pressed. */
static KeySym pressed_as[MAP_LENGTH];

void start_keyboard(void)
{
    load_keymap(inputInfo.keyboard);
    load_keymap(GetXTestDevice(inputInfo.keyboard));
}

static void post_key(KeyCode key, bool down)
{
    QueueKeyboardEvents(GetXTestDevice(inputInfo.keyboard), down ? KeyPress : KeyRelease, key);
    ProcessInputEvents();
}

static int modifiers_of(KeyCode key)
{
    return inputInfo.keyboard->key->xkbInfo->desc->map->modmap[key];
}

static void post_held_shifts(bool down)
{
    for (int key = 0; key < MAP_LENGTH; key++)
        if (pressed_as[key] && modifiers_of(key) & ShiftMask)
            post_key(key, down);
}

/* Presses a key with Shift as its level needs, and then puts Shift back as it was. */
static void press_at_level(KeyCode key, int level)
{
    int state = XkbStateFieldFromRec(&GetXTestDevice(inputInfo.keyboard)->key->xkbInfo->state);
    KeySym plain = keysym_of(key, 0), shifted = keysym_of(key, 1);
    bool shift_matters = shifted != NoSymbol && shifted != plain && !modifiers_of(key);
    KeyCode shift = find_key(XK_Shift_L, &(int){0});

    if (!shift_matters || !shift || level == !!(state & ShiftMask)) {
        post_key(key, true);
    } else if (level) {
        post_key(shift, true);
        post_key(key, true);
        post_key(shift, false);
    } else {
        post_held_shifts(false);
        post_key(key, true);
        post_held_shifts(true);
    }
}

static bool repeats(KeyCode key)
{
    return inputInfo.keyboard->kbdfeed->ctrl.autoRepeat && !modifiers_of(key);
}

static KeyCode key_pressed_as(KeySym name)
{
    for (int key = 0; key < MAP_LENGTH; key++)
        if (pressed_as[key] == name)
            return key;
    return 0;
}

/* The keypad's keys stay its own, though they give the same characters as others. */
static bool is_keypad_form(KeySym position, KeySym wanted)
{
    return position >= XK_KP_Space && position <= XK_KP_Equal &&
           (wanted == position - XK_KP_Space || wanted == XK_Return);
}

/* Returns whether a key had to be given another meaning. */
static bool press(KeySym name, KeySym position, KeySym wanted)
{
    bool displaced = false;
    int level;
    KeyCode key = find_key(position, &level);

    if (!wanted || (key && is_keypad_form(position, wanted))) {
        if (key && !pressed_as[key])
            post_key(key, true), pressed_as[key] = name;
        return false;
    }
    if (!(key = find_key(wanted, &level)))
        key = bind_spare_key(wanted, &displaced), level = 0;
    if (pressed_as[key])
        post_key(key, false);
    press_at_level(key, level);
    pressed_as[key] = name;
    return displaced;
}

static void release(KeyCode key)
{
    if (key)
        post_key(key, false), pressed_as[key] = NoSymbol;
}

void handle_key(KeySym position, KeySym wanted, bool down)
{
    KeySym name = position ? position : wanted;
    KeyCode held = key_pressed_as(name);

    if (down && held && !repeats(held))
        return;
    release(held);
    if (down)
        press(name, position, wanted);
    else if (held && modifiers_of(held) & ShiftMask)
        refresh_primary();
}

static KeySym keysym_for(uint32_t c)
{
    if (c == '\n')
        return XK_Return;
    if (c == '\b' || c == '\t' || c == '\r' || c == '\033')
        return 0xff00 | c;
    if (c == '\177')
        return XK_Delete;
    return c > 0xff ? UNICODE_KEYSYMS | c : c;
}

/* Other control characters are typed with Control. */
bool type_character(uint32_t c)
{
    KeySym keysym = keysym_for(c);
    bool control = keysym < XK_space, displaced;

    if (control) {
        keysym = c >= 1 && c <= 26 ? XK_a + c - 1 : XK_at + c;
        press(XK_VoidSymbol, XK_Control_R, NoSymbol);
    }
    displaced = press(keysym, NoSymbol, keysym);
    release(key_pressed_as(keysym));
    if (control)
        release(key_pressed_as(XK_VoidSymbol));
    return displaced;
}

void release_keys(void)
{
    for (int key = 0; key < MAP_LENGTH; key++)
        if (pressed_as[key])
            release(key);
}
