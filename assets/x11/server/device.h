/*
 * The kernel's display, whose other side is kernel/internal/display. Snapshots hold running
 * servers, so the numbers and layouts here are a stored format: add to them, and change none.
 */
#ifndef DEVICE_H
#define DEVICE_H

#include <stddef.h>
#include <stdint.h>

/* The descriptors that the server starts with. */
enum { DEVICE_FD = 0, LISTENER_FD = 3 };

enum { MAX_TEXT = 1 << 20, MAX_CURSOR_SIZE = 128, MAX_TITLE = 1024, MAX_WINDOWS = 1024 };

/* A message to the device is made of words. A box is a BoxRec, and text is UTF-8. */
enum request {
    REQUEST_FRAME = 'X' << 8, /* address, width, height; each row is padded to a word */
    REQUEST_PALETTE,          /* 256 of 0xRRGGBB */
    REQUEST_CURSOR,           /* width, height, the hot spot's x and y, 0xAARRGGBB for each pixel */
    /*
     * The grabbing client's descriptor or -1; a count and the boxes that windows cover; a count
     * and, for each window, its ID, client's descriptor, box, whether it is iconic, and title's
     * length, then the title padded to a word.
     */
    REQUEST_DESKTOP,
    REQUEST_BELL,
    REQUEST_POINTER,   /* the x and y to which a client has moved it */
    REQUEST_CLIPBOARD, /* text */
    REQUEST_PRIMARY,   /* text */
};

/* What reading the device gives. */
struct event {
    uint32_t kind, a, b, c;
};

enum {
    EVENT_MODE = 1, /* width, height, depth with MODE_FRAMELESS; it comes first */
    EVENT_RESIZE,   /* width, height */
    EVENT_POINTER,  /* x, y, buttons */
    EVENT_KEY, /* the keysym that names a position, the keysym to give, whether it is pressed */
    EVENT_RELEASE_ALL,
    EVENT_PASTE,    /* the length of the text that follows */
    EVENT_TYPE,     /* the same */
    EVENT_ACTIVATE, /* a window's ID */
    EVENT_CLOSE,    /* the same */
};

enum { MODE_DEPTH = 0xff, MODE_FRAMELESS = 0x100 };

void device_send(enum request request, const void *message, size_t size);

#endif
