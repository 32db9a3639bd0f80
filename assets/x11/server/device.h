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

    /* These take a struct drawing, and return how many of its items they have drawn. */
    REQUEST_RECTANGLES, /* xRectangles, moved by x and y; a source is a pattern */
    REQUEST_SPANS,      /* DDXPointRecs with widths; the same */
    REQUEST_GLYPHS,     /* pointers to CharInfoRecs, from x and y */
    REQUEST_COPY,       /* one item: the source's pixels as they are, or its bits in ink */
};

enum {
    MAX_TARGET_SIZE = 4096,
    MAX_CLIP_BOXES = 256,
    MAX_PATTERN_SIZE = 32,
    MAX_GLYPHS = 256,
    MAX_GLYPH_WIDTH = 32,
    MAX_TEXT_HEIGHT = 64,
};

struct surface {
    const void *pixels;
    int stride; /* in bytes */
    int bits;   /* in a pixel: 8 or 32, or in a source also 1, or 0 for none */
};

struct drawing {
    struct surface target;
    const void *clip; /* boxes */
    int clip_count;
    const void *items;
    const int *widths;
    int count, x, y;
    /* A word becomes word & and ^ xor: by the first pair, unless the source has zeros there. */
    uint32_t and, xor, back_and, back_xor;
    struct surface source;
    union {
        /* The source's x and y are those that fall on the target's corner. */
        struct {
            int source_width, source_height, source_x, source_y;
        };
        /* Glyphs first get a backdrop, in the second pair. No glyph reaches above top. */
        struct {
            int backdrop_ascent, backdrop_height, unused, top;
        };
    };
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
