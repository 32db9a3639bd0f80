/* The screen: its frame buffer, visuals and palette. */
#include "server.h"

#include <sys/mman.h>

#include "colormapst.h"
#include "dixfont.h"
#include "fb.h"
#include "mi.h"
#include "micmap.h"
#include "miline.h"

enum { DOTS_PER_INCH = 75, PALETTE_SIZE = 256 };

extern int connBlockScreenStart;
void ScreenRestructured(ScreenPtr screen);

static struct {
    void *pixels;
    int width, height;
} frame;
static int root_depth;
static bool palette_changed;

static int bits_per_pixel(void)
{
    return root_depth == 8 ? 8 : 32;
}

static size_t row_size(int width)
{
    return pad_to_int32(width * bits_per_pixel() / 8);
}

static bool replace_frame(int width, int height)
{
    void *pixels = mmap(NULL, row_size(width) * height, PROT_READ | PROT_WRITE,
                        MAP_ANONYMOUS | MAP_PRIVATE, -1, 0);

    if (pixels == MAP_FAILED)
        return false;
    if (frame.pixels)
        munmap(frame.pixels, row_size(frame.width) * frame.height);
    frame.pixels = pixels, frame.width = width, frame.height = height;
    return true;
}

static void install_colormap(ColormapPtr map)
{
    miInstallColormap(map);
    palette_changed = true;
}

static void store_colors(ColormapPtr map, int, xColorItem *)
{
    palette_changed |= map == GetInstalledmiColormap(THE_SCREEN);
}

void report_palette(void)
{
    Pixel pixels[PALETTE_SIZE];
    xrgb colors[PALETTE_SIZE];
    uint32_t palette[PALETTE_SIZE];

    if (!palette_changed || root_depth != 8)
        return;
    palette_changed = false;
    for (int i = 0; i < PALETTE_SIZE; i++)
        pixels[i] = i;
    if (QueryColors(GetInstalledmiColormap(THE_SCREEN), PALETTE_SIZE, pixels, colors, serverClient))
        return;
    for (int i = 0; i < PALETTE_SIZE; i++)
        palette[i] = colors[i].red >> 8 << 16 | colors[i].green >> 8 << 8 | colors[i].blue >> 8;
    device_send(REQUEST_PALETTE, palette, sizeof palette);
}

static Bool save_screen(ScreenPtr, int)
{
    return TRUE;
}

static Bool open_screen(ScreenPtr screen, int, char **)
{
    const int every_class = (1 << (DirectColor + 1)) - 1;

    if (root_depth == 8)
        miSetVisualTypesAndMasks(8, every_class, 8, PseudoColor, 0, 0, 0);
    else
        miSetVisualTypesAndMasks(24, TrueColorMask, 8, TrueColor, 0xff0000, 0xff00, 0xff);
    miSetPixmapDepths();
    if (!fbScreenInit(screen, frame.pixels, frame.width, frame.height, DOTS_PER_INCH, DOTS_PER_INCH,
                      row_size(frame.width) * 8 / bits_per_pixel(), bits_per_pixel()))
        return FALSE;
    /* Thin lines then have the same pixels as in Xvfb. */
    miSetZeroLineBias(screen, 0);
    screen->InstallColormap = install_colormap;
    screen->StoreColors = store_colors;
    screen->SaveScreen = save_screen;
    screen->blackPixel = 0;
    screen->whitePixel = 1;
    return start_cursor(screen) && fbCreateDefColormap(screen);
}

void start_screen(int width, int height, int depth)
{
    root_depth = depth;
    screenInfo.imageByteOrder = IMAGE_BYTE_ORDER;
    screenInfo.bitmapScanlineUnit = BITMAP_SCANLINE_UNIT;
    screenInfo.bitmapScanlinePad = BITMAP_SCANLINE_PAD;
    screenInfo.bitmapBitOrder = BITMAP_BIT_ORDER;
    screenInfo.formats[0] = (PixmapFormatRec){1, 1, BITMAP_SCANLINE_PAD};
    screenInfo.formats[1] = (PixmapFormatRec){depth, bits_per_pixel(), BITMAP_SCANLINE_PAD};
    screenInfo.numPixmapFormats = 2;
    if (!replace_frame(width, height) || AddScreen(open_screen, 0, NULL) < 0)
        FatalError("there is no memory for a screen of %d x %d", width, height);
}

static void choose_arrow(void)
{
    enum { LEFT_PTR = 68, FULL = 0xffff };
    XID font = FakeClientID(0), id = FakeClientID(0);
    CursorPtr arrow;

    if (OpenFont(serverClient, font, 0, strlen("cursor"), "cursor") == Success &&
        AllocGlyphCursor(font, LEFT_PTR, font, LEFT_PTR + 1, 0, 0, 0, FULL, FULL, FULL, &arrow,
                         serverClient, id) == Success &&
        AddResource(id, RT_CURSOR, arrow))
        ChangeWindowAttributes(THE_ROOT, CWCursor, &id, serverClient);
}

/* A desktop has the colour of the page's; around a single program the screen stays black. */
void decorate_root(void)
{
    unsigned short red = 0x2f2f, green = 0x4d4d, blue = 0x5e5e;
    Pixel pixel = 0;

    if (!frameless &&
        AllocColor(GetInstalledmiColormap(THE_SCREEN), &red, &green, &blue, &pixel, 0) == Success) {
        ChangeWindowAttributes(THE_ROOT, CWBackPixel, &(XID){pixel}, serverClient);
        THE_SCREEN->ClearToBackground(THE_ROOT, 0, 0, 0, 0, FALSE);
    }
    choose_arrow();
    device_send(REQUEST_FRAME, &frame, sizeof frame);
}

/* Old clients learn the size when they connect, and others from the root's ConfigureNotify. */
static void announce_size(ScreenPtr screen)
{
    xWindowRoot *described = (xWindowRoot *)(ConnectionInfo + connBlockScreenStart);
    xEvent event = {.u.configureNotify = {.window = THE_ROOT->drawable.id,
                                          .width = screen->width,
                                          .height = screen->height}};

    described->pixWidth = screen->width, described->pixHeight = screen->height;
    described->mmWidth = screen->mmWidth, described->mmHeight = screen->mmHeight;
    event.u.u.type = ConfigureNotify;
    DeliverEvents(THE_ROOT, &event, 1, NullWindow);
}

void resize_screen(int width, int height)
{
    ScreenPtr screen = THE_SCREEN;

    if ((width == frame.width && height == frame.height) || !replace_frame(width, height))
        return;
    SetRootClip(screen, ROOT_CLIP_NONE);
    screen->ModifyPixmapHeader(screen->GetScreenPixmap(screen), width, height, 0, 0,
                               row_size(width), frame.pixels);
    screen->width = width, screen->height = height;
    screen->mmWidth = (width * 254 + DOTS_PER_INCH * 5) / (DOTS_PER_INCH * 10);
    screen->mmHeight = (height * 254 + DOTS_PER_INCH * 5) / (DOTS_PER_INCH * 10);
    SetRootClip(screen, ROOT_CLIP_FULL);
    update_desktop_dimensions();
    ScreenRestructured(screen);
    announce_size(screen);
    screen_was_resized();
    device_send(REQUEST_FRAME, &frame, sizeof frame);
}
