// Plays the part of a kiosk's demo that is for the display; exhibit.d.ts documents the steps.

import type { Display } from '../lib/display';
import type { DemoStep } from '../quadrant';
import type { Point } from './geometry';
import { LEFT } from './mouse';

const KEY_MS = 70;
const GLIDE_MOVES = 16;
const MOVE_MS = 25;
const LOOK_MS = 100;
/** A window that takes a minute is given up. */
const MOST_LOOKS = 600;

/** Rejects once the demo is over. */
type Rest = (milliseconds: number) => Promise<void>;

/** Where each machine's demo has left the pointer. */
const hands = new WeakMap<Display, Point & { buttons: number }>();

async function awaitWindow(display: Display, title: string, rest: Rest): Promise<void> {
  for (let looks = 0; !(await display.windows()).some((window) => window.title.includes(title)); looks++) {
    if (looks === MOST_LOOKS) throw new Error(`no window is called ${title}`);
    await rest(LOOK_MS);
  }
}

async function glide(display: Display, [x, y, buttons = 0]: NonNullable<DemoStep['pointer']>, rest: Rest): Promise<void> {
  const from = hands.get(display) ?? { x, y, buttons: 0 };
  for (let move = 1; move <= GLIDE_MOVES; move++) {
    const part = (1 - Math.cos((Math.PI * move) / GLIDE_MOVES)) / 2;
    await rest(MOVE_MS);
    await display.pointer(from.x + (x - from.x) * part, from.y + (y - from.y) * part, from.buttons);
  }
  await hold(display, { x, y, buttons });
}

async function hold(display: Display, hand: Point & { buttons: number }): Promise<void> {
  hands.set(display, hand);
  await display.pointer(hand.x, hand.y, hand.buttons);
}

export async function playStep(display: Display, { window, pointer, click, keys = [], text = '' }: DemoStep, rest: Rest): Promise<void> {
  if (window !== undefined) await awaitWindow(display, window, rest);
  if (pointer) await glide(display, pointer, rest);
  if (click) {
    const [x, y] = click;
    await glide(display, [x, y, LEFT], rest);
    await rest(KEY_MS);
    await hold(display, { x, y, buttons: 0 });
  }
  // With no rest between them, so that a visitor cannot interrupt with a key held.
  await Promise.all([...keys.map((code) => display.key(code, true)), ...keys.toReversed().map((code) => display.key(code, false))]);
  for (const character of text) {
    await rest(KEY_MS);
    await display.type(character);
  }
}
