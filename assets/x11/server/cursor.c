/* The cursor, which the device shows without drawing it in the frame buffer. */
#include "server.h"

#include "cursorstr.h"
#include "mipointer.h"
#include "servermd.h"

static bool changed = true;

/* Recolouring a cursor realizes it again. */
static Bool realize(DeviceIntPtr, ScreenPtr, CursorPtr)
{
    changed = true;
    return TRUE;
}

static void set(DeviceIntPtr, ScreenPtr, CursorPtr, int, int)
{
    changed = true;
}

static void move(DeviceIntPtr, ScreenPtr, int, int)
{
}

static Bool add_device(DeviceIntPtr, ScreenPtr)
{
    return TRUE;
}

static void remove_device(DeviceIntPtr, ScreenPtr)
{
}

static Bool leaves_screen(ScreenPtr *, int *, int *)
{
    return FALSE;
}

static void cross_screen(ScreenPtr, Bool)
{
}

static void warped(DeviceIntPtr, ScreenPtr, ClientPtr, WindowPtr, SpritePtr, int x, int y)
{
    device_send(REQUEST_POINTER, (int[]){x, y}, 2 * sizeof(int));
}

bool start_cursor(ScreenPtr screen)
{
    static miPointerSpriteFuncRec sprite = {realize, realize, set, move, add_device, remove_device};
    static miPointerScreenFuncRec edges = {leaves_screen, cross_screen, miPointerWarpCursor};

    screen->CursorWarpedTo = warped;
    return miPointerInitialize(screen, &sprite, &edges, FALSE);
}

static uint32_t opaque(unsigned red, unsigned green, unsigned blue)
{
    return 0xffu << 24 | red >> 8 << 16 | green >> 8 << 8 | blue >> 8;
}

void report_cursor(void)
{
    static struct {
        int width, height, x, y;
        uint32_t pixels[MAX_CURSOR_SIZE * MAX_CURSOR_SIZE];
    } image;
    CursorPtr cursor = inputInfo.pointer->spriteInfo->sprite->current;
    uint32_t *pixel = image.pixels;

    if (!changed || !cursor)
        return;
    changed = false;
    CursorBitsPtr bits = cursor->bits;
    image.width = bits->emptyMask ? 0 : min(bits->width, MAX_CURSOR_SIZE);
    image.height = bits->emptyMask ? 0 : min(bits->height, MAX_CURSOR_SIZE);
    image.x = max(min(bits->xhot, image.width - 1), 0);
    image.y = max(min(bits->yhot, image.height - 1), 0);
    for (int y = 0; y < image.height; y++)
        for (int x = 0; x < image.width; x++) {
            int at = y * BitmapBytePad(bits->width) + x / 8, bit = 0x80 >> x % 8;
            *pixel++ = !(bits->mask[at] & bit) ? 0
                       : bits->source[at] & bit
                           ? opaque(cursor->foreRed, cursor->foreGreen, cursor->foreBlue)
                           : opaque(cursor->backRed, cursor->backGreen, cursor->backBlue);
        }
    device_send(REQUEST_CURSOR, &image, (char *)pixel - (char *)&image);
}
