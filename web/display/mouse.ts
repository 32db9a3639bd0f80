// Sends X the visitor's mouse, pen and wheel.

import type { Feed } from './feed';
import { clamp, pixelAt, type Point } from './geometry';
import type { Keyboard } from './keyboard';
import { modifiersOf } from './modifiers';

/** As in a DOM event's `buttons`. */
export const [LEFT, RIGHT, MIDDLE] = [1, 2, 4];

/** How far a touchpad or a finger scrolls, in CSS pixels, for one notch of a wheel. */
const NOTCH = 50;
const MOST_NOTCHES = 10;

export class Mouse {
  /** Called when the buttons that are held have changed. */
  onButtons: () => void = () => undefined;

  readonly #feed: Feed;
  readonly #canvas: HTMLCanvasElement;
  #at: Point = { x: 0, y: 0 };
  #buttons = 0;
  #scrolled = 0;

  /** `surface` is the canvas, or something around it. */
  constructor(feed: Feed, canvas: HTMLCanvasElement, surface: HTMLElement, keyboard: Keyboard, signal: AbortSignal) {
    this.#feed = feed;
    this.#canvas = canvas;
    const on = <Type extends keyof HTMLElementEventMap>(type: Type, listener: (event: HTMLElementEventMap[Type]) => void) => {
      surface.addEventListener(type, listener, { signal, passive: false });
    };
    const follow = (event: PointerEvent) => {
      if (event.pointerType === 'touch') return;
      if (event.type === 'pointerdown') {
        keyboard.focus(event);
        canvas.setPointerCapture(event.pointerId);
      }
      // A drag that began elsewhere, such as a selection in the console, is not X's.
      if (event.type !== 'pointerdown' && event.buttons !== 0 && this.#buttons === 0) return;
      if (keyboard.focused) keyboard.modifiers.hold(modifiersOf(event));
      this.point(event, event.buttons & (LEFT | RIGHT | MIDDLE));
    };
    for (const type of ['pointerdown', 'pointermove', 'pointerup'] as const) on(type, follow);
    on('pointercancel', this.release.bind(this));
    keyboard.field.addEventListener('blur', this.release.bind(this), { signal });
    // These would take the focus, open a menu, scroll or paste.
    for (const type of ['mousedown', 'mouseup', 'contextmenu', 'auxclick'] as const) {
      on(type, (event) => {
        event.preventDefault();
      });
    }
    on('wheel', (event) => {
      // With Ctrl, it is the browser's zoom.
      if (event.ctrlKey) return;
      event.preventDefault();
      const isNotch = event.deltaMode !== WheelEvent.DOM_DELTA_PIXEL || Math.abs(event.deltaY) >= NOTCH;
      this.scroll(event, isNotch ? Math.sign(event.deltaY) * NOTCH : event.deltaY);
    });
  }

  get buttons(): number {
    return this.#buttons;
  }

  /** `to` is a point of the viewport. */
  point(to: Point, buttons: number): void {
    this.#at = pixelAt(this.#canvas, this.#feed.image, to);
    this.#send(buttons);
  }

  release(): void {
    if (this.#buttons !== 0) this.#send(0);
  }

  /** `distance` is in CSS pixels, downwards. */
  scroll(at: Point, distance: number): void {
    if (distance * this.#scrolled < 0) this.#scrolled = 0;
    this.#scrolled += distance;
    const notches = Math.trunc(this.#scrolled / NOTCH);
    this.#scrolled -= notches * NOTCH;
    this.#at = pixelAt(this.#canvas, this.#feed.image, at);
    this.#send(this.#buttons, clamp(notches, -MOST_NOTCHES, MOST_NOTCHES));
  }

  #send(buttons: number, wheel = 0): void {
    const changed = buttons !== this.#buttons;
    this.#buttons = buttons;
    this.#feed.send({ kind: 'pointer', ...this.#at, buttons, wheel });
    if (changed) this.onButtons();
  }
}
