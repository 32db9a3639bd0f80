// Keeps a copy of a machine's screen for its views. It asks for one frame at a time, and for the next only when the
// browser has shown the last, so a program that draws without end costs the page no more than an animation does.

import type { Display } from '../lib/display';
import { type Box, type DisplayInput, EMPTY_SCENE, type Frame, type SentCursor } from '../lib/protocol';
import { ringBell } from './bell';

const BYTES_PER_PIXEL = 4;
const OPAQUE_BLACK = 0xff000000;

const feeds = new WeakMap<Display, Feed>();

export function feedOf(display: Display): Feed {
  const feed = feeds.get(display) ?? new Feed(display);
  feeds.set(display, feed);
  return feed;
}

export class Feed {
  image = new ImageData(1, 1);
  scene = EMPTY_SCENE;
  cursor: SentCursor | undefined;

  readonly #display: Display;
  readonly #watchers = new Set<(frame: Frame) => void>();
  #pulling = false;

  constructor(display: Display) {
    this.#display = display;
  }

  get whole(): Box {
    return { x: 0, y: 0, width: this.image.width, height: this.image.height };
  }

  /** Tells of each frame, the first of which has everything, until `signal` ends it. */
  watch(watcher: (frame: Frame) => void, signal: AbortSignal): void {
    this.#watchers.add(watcher);
    signal.addEventListener('abort', () => this.#watchers.delete(watcher));
    this.send({ kind: 'refresh' });
    // It fails only when the machine has closed, which its owner reports.
    if (!this.#pulling) this.#pull().catch(() => undefined);
  }

  /** A visitor's input has nowhere to go once the machine has closed, and some keys have no meaning to X. */
  send(input: DisplayInput): void {
    this.#display.send(input).catch(() => undefined);
  }

  async #pull(): Promise<void> {
    this.#pulling = true;
    while (this.#watchers.size > 0) {
      const frame = await this.#display.connection.call('nextFrame', null);
      this.#take(frame);
      for (const watcher of this.#watchers) watcher(frame);
      await new Promise(requestAnimationFrame);
    }
    this.#pulling = false;
  }

  #take({ running, width, height, damage, pixels, scene, cursor, bell }: Frame): void {
    if (width !== this.image.width || height !== this.image.height) this.image = new ImageData(width, height);
    let taken = 0;
    for (const box of damage) {
      for (let y = box.y; y < box.y + box.height; y++) {
        this.image.data.set(pixels.subarray(taken, (taken += box.width * BYTES_PER_PIXEL)), (y * width + box.x) * BYTES_PER_PIXEL);
      }
    }
    if (!running) {
      new Uint32Array(this.image.data.buffer).fill(OPAQUE_BLACK);
      damage.push(this.whole);
    }
    this.scene = scene ?? this.scene;
    this.cursor = cursor ?? this.cursor;
    if (bell) ringBell();
  }
}
