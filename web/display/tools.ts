// The buttons that lie over a desktop: the keys that a phone lacks, full screen, and the way out of a grab.

import type { Frame } from '../lib/protocol';
import { button, element } from '../page/dom';
import type { Feed } from './feed';
import type { Keyboard } from './keyboard';
import type { Modifier } from './modifiers';

/** Each key's face, and its name as in a DOM event. */
const KEYS = { Esc: 'Escape', Tab: 'Tab', '←': 'ArrowLeft', '↓': 'ArrowDown', '↑': 'ArrowUp', '→': 'ArrowRight' };
const LATCHES: Record<string, Modifier> = { Ctrl: 'Control', Alt: 'Alt' };
/** How long a program that holds the mouse may leave a click unanswered. */
const PATIENCE_MS = 3000;

function labelled(face: string, ariaLabel: string, press: () => void, className: string): HTMLButtonElement {
  return Object.assign(button(face, press, className), { ariaLabel, title: ariaLabel });
}

export function toolBar(keyboard: Keyboard, toggleFullScreen: () => void): HTMLElement {
  const { modifiers } = keyboard;
  const latches = Object.entries(LATCHES).map(([face, modifier]) => {
    const flip = () => {
      if (!modifiers.latched.delete(modifier)) modifiers.latched.add(modifier);
      key.ariaPressed = String(modifiers.latched.has(modifier));
    };
    const key = Object.assign(button(face, flip, 'x-key'), { ariaPressed: 'false' });
    return key;
  });
  modifiers.onUnlatch = () => {
    for (const key of latches) key.ariaPressed = 'false';
  };
  const bar = element(
    'div',
    { className: 'x-tools', role: 'group', ariaLabel: 'Controls of the X windows' },
    labelled('abc', 'Keyboard', keyboard.toggleSoftKeyboard.bind(keyboard), 'x-key'),
    ...latches,
    ...Object.entries(KEYS).map(([face, key]) => labelled(face, key.replace('Arrow', ''), keyboard.tap.bind(keyboard, key), 'x-key')),
    Object.assign(labelled('', 'Full screen', toggleFullScreen, 'x-full'), { hidden: !document.fullscreenEnabled }),
  );
  // Taking the focus would put the phone's own keyboard away.
  bar.addEventListener('mousedown', (event) => {
    event.preventDefault();
  });
  return bar;
}

/** Offers to kill a program that holds the mouse, when a click has changed nothing. */
export class Rescue {
  readonly notice: HTMLElement;

  readonly #feed: Feed;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(feed: Feed) {
    this.#feed = feed;
    const kill = () => {
      feed.send({ kind: 'kill', pid: feed.scene.grabber });
      this.#withdraw();
    };
    const text = element('p', {}, 'A program holds the mouse and keyboard, and does not answer.');
    this.notice = element('div', { className: 'x-rescue', role: 'alert', hidden: true }, text, button('Kill it', kill), button('Wait', this.#withdraw.bind(this)));
  }

  noteClick(): void {
    if (this.#feed.scene.grabber !== 0) this.#timer ??= setTimeout(() => (this.notice.hidden = false), PATIENCE_MS);
  }

  noteFrame({ damage }: Frame): void {
    if (this.#feed.scene.grabber === 0 || (damage.length > 0 && this.notice.hidden)) this.#withdraw();
  }

  #withdraw(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.notice.hidden = true;
  }
}
