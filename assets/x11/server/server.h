/* The device layer of X.org's server for Quadrant's display. */
#ifndef SERVER_H
#define SERVER_H

#include <dix-config.h>

#include <X11/X.h>
#include <X11/Xatom.h>
#include <X11/Xproto.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include "device.h"
#include "dixstruct.h"
#include "inputstr.h"
#include "propertyst.h"
#include "scrnintstr.h"
#include "windowstr.h"

#define THE_SCREEN (screenInfo.screens[0])
#define THE_ROOT (THE_SCREEN->root)

/* main.c */
extern bool frameless;

/* absent.c */
void start_without_extensions(void);

/* screen.c */
void start_screen(int width, int height, int depth);
void decorate_root(void);
void resize_screen(int width, int height);
void report_palette(void);

/* cursor.c */
bool start_cursor(ScreenPtr screen);
void report_cursor(void);

/* input.c */
void start_input(void);

/* keyboard.c */
void start_keyboard(void);
void handle_key(KeySym position, KeySym wanted, bool down);
/* Returns whether a key had to be given another meaning. */
bool type_character(uint32_t c);
void release_keys(void);

/* keymap.c */
void load_keymap(DeviceIntPtr keyboard);
/* Returns the key that gives a keysym, or 0. Its level is 1 if that takes Shift. */
KeyCode find_key(KeySym keysym, int *level);
KeySym keysym_of(KeyCode key, int level);
/* Puts a keysym on a key that has none, or else on the one that was bound longest ago. */
KeyCode bind_spare_key(KeySym keysym, bool *displaced);

/* selection.c */
void start_selections(void);
/* Takes over the text, which is from malloc. */
void offer_text(char *text, size_t size);
void refresh_primary(void);

/* desktop.c */
void start_desktop(void);
void report_desktop(void);

/* manager.c */
void reserve_window_marks(void);
void start_managing(void);
/* Reports whether a window is one that a window manager would frame, had it been there. */
bool is_top_level(WindowPtr window);
ClientPtr window_manager(void);
void manage_windows(void);
void screen_was_resized(void);
void activate_window(Window id);
void close_window(Window id);

/* client.c: the server as a client of its own */
Atom atom(const char *name);
/* Carries out a core request, whose type and size are those of the structure. */
#define PERFORM(request) perform(&(request), sizeof(request))
int perform(void *request, size_t size);
WindowPtr find_window(Window id);
/* Returns NULL unless the window has the property, in that format. */
PropertyPtr find_property(WindowPtr window, Atom name, int format);
void send_event(ClientPtr client, xEvent *event);

/* text.c */
struct buffer {
    char *data;
    size_t size, room;
};
void append(struct buffer *buffer, const void *data, size_t size);
void append_word(struct buffer *buffer, uint32_t word);
/* Appends text of the type UTF8_STRING, or else of Latin-1, as UTF-8. */
void append_text(struct buffer *buffer, const PropertyRec *text, size_t limit);
/* Returns the character at *text, which must be valid UTF-8, and steps over it. */
uint32_t next_character(const char **text);

#endif
