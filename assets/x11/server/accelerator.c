/*
 * Hands fb's fills, copies and text to the device, which draws the same pixels. What is too small
 * to be worth a system call, or beyond the device's limits, is left to fb.
 */
#include "server.h"

#include <sys/ioctl.h>

#include "dixfontstr.h"
#include "fb.h"

extern typeof(fbBlt) softwareBlt;
extern typeof(fbBltOne) softwareBltOne;
extern typeof(fbFillSpans) softwareFillSpans;
extern typeof(fbImageGlyphBlt) softwareImageGlyphBlt;
extern typeof(fbPolyFillRect) softwarePolyFillRect;
extern typeof(fbPolyGlyphBlt) softwarePolyGlyphBlt;

/* Work is counted in words. In software a call costs about as much as this many, and so on. */
enum { CALL_WORK = 600, ROW_WORK = 6, SPAN_WORK = 40, GLYPH_WORK = 150, PATTERN_FACTOR = 8 };

static bool worth_a_call(int width_in_bits, int height, int factor)
{
    return (unsigned)(width_in_bits / FB_UNIT + ROW_WORK) * height >= (unsigned)CALL_WORK / factor;
}

static struct surface surface_of(PixmapPtr pixmap)
{
    return (struct surface){pixmap->devPrivate.ptr, pixmap->devKind, pixmap->drawable.bitsPerPixel};
}

static bool aim(struct drawing *d, DrawablePtr drawable, GCPtr gc)
{
    PixmapPtr pixmap =
        drawable->type == DRAWABLE_PIXMAP ? (PixmapPtr)drawable : fbGetWindowPixmap(drawable);
    RegionPtr clip = fbGetCompositeClip(gc);
    FbGCPrivPtr ink = fbGetGCPrivate(gc);

    *d = (struct drawing){.target = surface_of(pixmap),
                          .clip = RegionRects(clip),
                          .clip_count = RegionNumRects(clip),
                          .x = drawable->x,
                          .y = drawable->y,
                          .and = ink->and,
                          .xor = ink->xor
                          , .back_and = ink->bgand, .back_xor = ink->bgxor};
    return d->target.bits > 1 && d->clip_count <= MAX_CLIP_BOXES &&
           max(clip->extents.x2, clip->extents.y2) <= MAX_TARGET_SIZE;
}

static bool choose_pattern(struct drawing *d, GCPtr gc)
{
    const FbBits all = FB_ALLONES, none = 0, planes = fbGetGCPrivate(gc)->pm;
    PixmapPtr pattern = gc->fillStyle == FillTiled ? gc->tile.pixmap : gc->stipple;

    if (gc->fillStyle == FillSolid)
        return true;
    if (gc->fillStyle == FillTiled) {
        d->and = fbAnd(gc->alu, all, planes), d->xor = fbXor(gc->alu, all, planes);
        d->back_and = fbAnd(gc->alu, none, planes), d->back_xor = fbXor(gc->alu, none, planes);
    } else if (gc->fillStyle == FillStippled) {
        d->back_and = all, d->back_xor = none;
    }
    d->source = surface_of(pattern);
    d->source_width = pattern->drawable.width, d->source_height = pattern->drawable.height;
    d->source_x = -(gc->patOrg.x + d->x), d->source_y = -(gc->patOrg.y + d->y);
    return max(d->source_width, d->source_height) <= MAX_PATTERN_SIZE;
}

/* Returns how many items the device has filled. It stops from time to time, to let others run. */
static int fill(enum request request, DrawablePtr drawable, GCPtr gc, int count, const void *items,
                size_t item_size, const int *widths)
{
    struct drawing d;
    int done = 0, more;

    if (!aim(&d, drawable, gc) || !choose_pattern(&d, gc))
        return 0;
    for (; done < count; done += more) {
        d.items = (const char *)items + done * item_size;
        d.widths = widths ? widths + done : NULL;
        d.count = count - done;
        if ((more = ioctl(DEVICE_FD, request, &d)) <= 0)
            break;
    }
    return done;
}

static int fill_factor(GCPtr gc)
{
    return gc->fillStyle == FillSolid ? 1 : PATTERN_FACTOR;
}

void fbPolyFillRect(DrawablePtr drawable, GCPtr gc, int count, xRectangle *rectangles)
{
    int done = 0;

    if (count * SPAN_WORK >= CALL_WORK ||
        (count > 0 && worth_a_call(rectangles->width * drawable->bitsPerPixel,
                                   count * rectangles->height, fill_factor(gc))))
        done = fill(REQUEST_RECTANGLES, drawable, gc, count, rectangles, sizeof *rectangles, NULL);
    if (done < count)
        softwarePolyFillRect(drawable, gc, count - done, rectangles + done);
}

void fbFillSpans(DrawablePtr drawable, GCPtr gc, int count, DDXPointPtr starts, int *widths,
                 int sorted)
{
    int done = 0;

    if (count >= CALL_WORK / SPAN_WORK)
        done = fill(REQUEST_SPANS, drawable, gc, count, starts, sizeof *starts, widths);
    if (done < count)
        softwareFillSpans(drawable, gc, count - done, starts + done, widths + done, sorted);
}

/* The device draws overlapping glyphs once, so the ink must not depend on what is under it. */
static bool draw_glyphs(DrawablePtr drawable, GCPtr gc, int x, int y, unsigned count,
                        CharInfoPtr *glyphs, bool backdrop)
{
    const xCharInfo *most = &gc->font->info.maxbounds, *least = &gc->font->info.minbounds;
    FbGCPrivPtr ink = fbGetGCPrivate(gc);
    struct drawing d;

    if (count < CALL_WORK / GLYPH_WORK || count > MAX_GLYPHS || ink->and != 0 ||
        (!backdrop && gc->fillStyle != FillSolid) ||
        most->rightSideBearing - least->leftSideBearing > MAX_GLYPH_WIDTH ||
        most->ascent + most->descent > MAX_TEXT_HEIGHT || !aim(&d, drawable, gc))
        return false;
    d.items = glyphs, d.count = count;
    d.x += x, d.y += y, d.top = d.y - most->ascent;
    if (backdrop) {
        d.xor = ink->fg, d.back_and = 0, d.back_xor = ink->bg;
        d.backdrop_ascent = FONTASCENT(gc->font);
        d.backdrop_height = FONTASCENT(gc->font) + FONTDESCENT(gc->font);
    }
    return ioctl(DEVICE_FD, REQUEST_GLYPHS, &d) > 0;
}

void fbPolyGlyphBlt(DrawablePtr drawable, GCPtr gc, int x, int y, unsigned count,
                    CharInfoPtr *glyphs, void *base)
{
    if (!draw_glyphs(drawable, gc, x, y, count, glyphs, false))
        softwarePolyGlyphBlt(drawable, gc, x, y, count, glyphs, base);
}

void fbImageGlyphBlt(DrawablePtr drawable, GCPtr gc, int x, int y, unsigned count,
                     CharInfoPtr *glyphs, void *base)
{
    if (!draw_glyphs(drawable, gc, x, y, count, glyphs, true))
        softwareImageGlyphBlt(drawable, gc, x, y, count, glyphs, base);
}

/* As in fb, strides are in words, and the target's x and width in bits. */
static bool copy(struct drawing *d, FbBits *to, FbStride stride, int x, int width, int height,
                 int bits)
{
    BoxRec box = {x % FB_UNIT / bits, 0, (x % FB_UNIT + width) / bits, height};

    if (width / bits > MAX_TARGET_SIZE - FB_UNIT / bits + 1 || height > MAX_TARGET_SIZE)
        return false;
    d->target = (struct surface){to + x / FB_UNIT, stride * sizeof *to, bits};
    d->clip = &box, d->clip_count = 1;
    d->source_x -= box.x1;
    return ioctl(DEVICE_FD, REQUEST_COPY, d) > 0;
}

void fbBlt(FbBits *from, FbStride from_stride, int from_x, FbBits *to, FbStride stride, int x,
           int width, int height, int function, FbBits planes, int bits, Bool reverse,
           Bool upside_down)
{
    if (bits > 1 && function == GXcopy && planes == FB_ALLONES && worth_a_call(width, height, 2) &&
        copy(&(struct drawing){.source = {from, from_stride * sizeof *from, bits},
                               .source_x = from_x / bits},
             to, stride, x, width, height, bits))
        return;
    softwareBlt(from, from_stride, from_x, to, stride, x, width, height, function, planes, bits,
                reverse, upside_down);
}

void fbBltStip(FbStip *from, FbStride from_stride, int from_x, FbStip *to, FbStride stride, int x,
               int width, int height, int function, FbBits planes, int bits)
{
    fbBlt(from, from_stride, from_x, to, stride, x, width, height, function, planes, bits, FALSE,
          FALSE);
}

void fbBltOne(FbStip *from, FbStride from_stride, int from_x, FbBits *to, FbStride stride, int x,
              int bits, int width, int height, FbBits and, FbBits xor, FbBits back_and,
              FbBits back_xor)
{
    if (bits > 1 && worth_a_call(width, height, 2) &&
        copy(&(struct drawing){.and = and,
                               .xor = xor,
                               .back_and = back_and,
                               .back_xor = back_xor,
                               .source =
                                   {
                                       from, from_stride * sizeof *from, 1},
                               .source_x = from_x},
             to, stride, x, width, height, bits))
        return;
    softwareBltOne(from, from_stride, from_x, to, stride, x, bits, width, height, and, xor,
                   back_and, back_xor);
}
