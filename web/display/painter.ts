// Copies the screen to a canvas, and gives the canvas the program's cursor.

import type { Box, Frame, SentCursor } from '../lib/protocol';
import type { Feed } from './feed';

/** Browsers refuse a larger cursor, in CSS pixels. */
const LARGEST_CURSOR = 128;

export function contextOf(canvas: HTMLCanvasElement): CanvasRenderingContext2D {
  const context = canvas.getContext('2d');
  if (!context) throw new TypeError('the canvas has a context of another kind than 2d');
  return context;
}

function canvasOf(image: ImageData, { x, y, width, height }: Box): HTMLCanvasElement {
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  contextOf(canvas).putImageData(image, -x, -y, x, y, width, height);
  return canvas;
}

/** Draws a part of an image, with a square of `factor` pixels a side for each of its own. */
function enlarge(target: CanvasRenderingContext2D, image: ImageData, box: Box, factor: number): void {
  const { x, y, width, height } = box;
  if (factor === 1) {
    target.putImageData(image, 0, 0, x, y, width, height);
    return;
  }
  target.imageSmoothingEnabled = false;
  target.drawImage(canvasOf(image, box), x * factor, y * factor, width * factor, height * factor);
}

export function drawCursor(canvas: HTMLCanvasElement, { width, height, pixels }: SentCursor, factor = 1): void {
  Object.assign(canvas, { width: width * factor, height: height * factor });
  if (pixels.length > 0) enlarge(contextOf(canvas), new ImageData(new Uint8ClampedArray(pixels), width), { x: 0, y: 0, width, height }, factor);
}

export class Painter {
  readonly #feed: Feed;
  readonly #canvas: HTMLCanvasElement;
  readonly #context: CanvasRenderingContext2D;
  #factor = 1;
  #cursorScale = 1;

  constructor(feed: Feed, canvas: HTMLCanvasElement) {
    this.#feed = feed;
    this.#canvas = canvas;
    this.#context = contextOf(canvas);
  }

  paint({ damage, cursor }: Partial<Frame>): void {
    const { image, whole } = this.#feed;
    const size = { width: image.width * this.#factor, height: image.height * this.#factor };
    const resized = size.width !== this.#canvas.width || size.height !== this.#canvas.height;
    if (resized) Object.assign(this.#canvas, size);
    for (const box of resized ? [whole] : (damage ?? [])) enlarge(this.#context, image, box, this.#factor);
    if (cursor) this.#setCursor();
  }

  /** Gives the canvas `factor` pixels a side for each of the screen's. */
  oversample(factor: number): void {
    this.#factor = factor;
    this.paint({});
  }

  /** Draws the cursor with this many device pixels a side for each of its own. */
  scaleCursor(scale: number): void {
    if (scale === this.#cursorScale) return;
    this.#cursorScale = scale;
    this.#setCursor();
  }

  #setCursor(): void {
    const { cursor } = this.#feed;
    const { style } = this.#canvas;
    if (!cursor) return;
    const side = Math.max(cursor.width, cursor.height);
    style.cursor = side === 0 ? 'none' : 'default';
    if (side === 0 || side > LARGEST_CURSOR) return;
    const pictureAt = (factor: number) => {
      const picture = document.createElement('canvas');
      drawCursor(picture, cursor, factor);
      return `url(${picture.toDataURL()})`;
    };
    style.cursor = `${pictureAt(1)} ${cursor.x} ${cursor.y}, default`;
    // A browser that does not know this form keeps the one above.
    const factor = Math.min(this.#cursorScale, Math.floor((LARGEST_CURSOR * devicePixelRatio) / side));
    const inCss = (pixels: number) => Math.floor((pixels * factor) / devicePixelRatio);
    style.cursor = `image-set(${pictureAt(factor || 1)} ${devicePixelRatio}x) ${inCss(cursor.x)} ${inCss(cursor.y)}, default`;
  }
}
