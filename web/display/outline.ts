// Shows what is drawn between the windows during a drag: the outline by which the window manager resizes one.

import type { Box } from '../lib/protocol';
import type { Feed } from './feed';
import { contains } from './geometry';
import { contextOf } from './painter';

/** The distance between the pixels that are asked for the root window's colour. */
const SAMPLE_STEP = 61;

export class Outline {
  readonly canvas = Object.assign(document.createElement('canvas'), { hidden: true });

  readonly #feed: Feed;
  #rootColour: number | undefined;

  constructor(feed: Feed) {
    this.#feed = feed;
  }

  hide(): void {
    if (!this.canvas.hidden) Object.assign(this.canvas, { hidden: true, width: 0, height: 0 });
  }

  /** Copies whatever is not of the root window's colour. */
  paint(damage: Box[]): void {
    const { width, height, data } = this.#feed.image;
    const screen = new Uint32Array(data.buffer);
    if (this.canvas.hidden) {
      Object.assign(this.canvas, { hidden: false, width, height });
      this.#rootColour = this.#findRootColour(screen);
    }
    for (const box of damage) {
      const patch = new ImageData(box.width, box.height);
      const pixels = new Uint32Array(patch.data.buffer);
      for (let y = 0, at = 0; y < box.height; y++) {
        for (let x = 0, from = (box.y + y) * width + box.x; x < box.width; x++, from++, at++) {
          if (screen[from] !== this.#rootColour) pixels[at] = screen[from] ?? 0;
        }
      }
      contextOf(this.canvas).putImageData(patch, box.x, box.y);
    }
  }

  #findRootColour(screen: Uint32Array): number | undefined {
    const { image, scene } = this.#feed;
    for (let y = image.height - 1; y >= 0; y -= SAMPLE_STEP) {
      for (let x = image.width - 1; x >= 0; x -= SAMPLE_STEP) {
        if (!scene.region.some((box) => contains(box, { x, y }))) return screen[y * image.width + x];
      }
    }
    return undefined;
  }
}
