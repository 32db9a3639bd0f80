// Keeps X's Shift, Ctrl and Alt in step with the visitor's. Every event says which are held, so a release that
// the page never saw is made up for at the next one.

import type { Feed } from './feed';

export type Modifier = 'Shift' | 'Control' | 'Alt';

export const IS_APPLE = /Mac|iPhone|iPad/.test(navigator.userAgent);

const MODIFIERS: Modifier[] = ['Shift', 'Control', 'Alt'];

/** On Apple's keyboards, Command is taken for Ctrl. */
export function modifiersOf(event: KeyboardEvent | MouseEvent): Record<Modifier, boolean> {
  // Windows reports AltGr as Ctrl and Alt.
  const plain = IS_APPLE || !event.getModifierState('AltGraph');
  return { Shift: event.shiftKey, Control: plain && (event.ctrlKey || (IS_APPLE && event.metaKey)), Alt: plain && event.altKey };
}

export class Modifiers {
  /** Those that keys on the screen hold, for the next key or click. */
  readonly latched = new Set<Modifier>();
  onUnlatch: () => void = () => undefined;

  readonly #feed: Feed;
  /** The code of the key by which each is held. */
  readonly #held = new Map<Modifier, string>();

  constructor(feed: Feed) {
    this.#feed = feed;
  }

  /** `code` is that of the key that caused the change, which tells left from right. */
  hold(wanted: Partial<Record<Modifier, boolean>>, code = ''): void {
    for (const modifier of MODIFIERS) {
      const down = wanted[modifier] === true || this.latched.has(modifier);
      const held = this.#held.get(modifier);
      if (down === (held !== undefined)) continue;
      const key = held ?? (code.startsWith(modifier) ? code : `${modifier}Left`);
      if (down) this.#held.set(modifier, key);
      else this.#held.delete(modifier);
      this.#feed.send({ kind: 'key', code: key, keysym: 0, down });
    }
  }

  unlatch(): void {
    if (this.latched.size === 0) return;
    this.latched.clear();
    this.hold({});
    this.onUnlatch();
  }
}
