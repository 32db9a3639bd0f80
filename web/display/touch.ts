// Turns fingers into a mouse with three buttons and a wheel; docs/guide/desktop.md lists the gestures.

import type { Point } from './geometry';
import type { Keyboard } from './keyboard';
import { LEFT, MIDDLE, type Mouse, RIGHT } from './mouse';

const LONG_PRESS_MS = 500;
/** Some programs only sample the buttons, and would miss a click that took no time. */
const CLICK_MS = 80;
const DOUBLE_TAP_MS = 350;
/** How far a finger may stray, in CSS pixels, and still be at rest. */
const SLOP = 10;

export interface Zoom {
  readonly isZoomed: boolean;
  /** Magnifies by `ratio`, and brings what was at `from` to `to`. */
  pinch(from: Point, to: Point, ratio: number): void;
}

/** The middle of the fingers, and the distance between the first two. */
interface Hand extends Point {
  spread: number;
}

const distance = (a: Point, b: Point) => Math.hypot(a.x - b.x, a.y - b.y);

export class Touches {
  readonly #mouse: Mouse;
  readonly #keyboard: Keyboard;
  readonly #zoom: Zoom | undefined;
  readonly #fingers = new Map<number, Point>();
  #gesture: 'undecided' | 'drag' | 'slide' | 'pinch' | 'over' = 'over';
  /** Where the gesture began, or for two fingers where it was last. */
  #from: Hand = { x: 0, y: 0, spread: 0 };
  #lastTap = { x: 0, y: 0, time: -Infinity };
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(surface: HTMLElement, mouse: Mouse, keyboard: Keyboard, signal: AbortSignal, zoom?: Zoom) {
    this.#mouse = mouse;
    this.#keyboard = keyboard;
    this.#zoom = zoom;
    const on = (type: 'pointerdown' | 'pointermove' | 'pointerup' | 'pointercancel', listener: (event: PointerEvent) => void) => {
      const forTouch = (event: PointerEvent) => {
        if (event.pointerType === 'touch' && (type === 'pointerdown' || this.#fingers.has(event.pointerId))) listener(event);
      };
      surface.addEventListener(type, forTouch, { signal });
    };
    on('pointerdown', this.#land.bind(this));
    on('pointermove', this.#move.bind(this));
    on('pointerup', this.#lift.bind(this));
    on('pointercancel', this.#lift.bind(this));
  }

  #hand(): Hand {
    const [first = this.#from, second = first] = this.#fingers.values();
    return { x: (first.x + second.x) / 2, y: (first.y + second.y) / 2, spread: distance(first, second) };
  }

  #land(event: PointerEvent): void {
    this.#fingers.set(event.pointerId, event);
    if (this.#fingers.size === 1) this.#gesture = 'undecided';
    if (this.#gesture !== 'undecided') return;
    this.#keyboard.focus(event);
    if (this.#mouse.buttons !== 0) this.#letGo();
    this.#from = this.#hand();
    clearTimeout(this.#timer);
    // Two fingers get longer, since they often rest before a pinch.
    const { size } = this.#fingers;
    this.#timer = setTimeout(this.#begin.bind(this, 'drag', size === 1 ? RIGHT : MIDDLE), size * LONG_PRESS_MS);
  }

  #begin(gesture: 'drag' | 'slide' | 'pinch' | 'over', button?: number): void {
    clearTimeout(this.#timer);
    this.#gesture = gesture;
    if (button === undefined) return;
    this.#keyboard.modifiers.hold({});
    this.#mouse.point(this.#from, button);
  }

  #move(event: PointerEvent): void {
    this.#fingers.set(event.pointerId, event);
    const hand = this.#hand();
    const stretch = Math.abs(hand.spread - this.#from.spread);
    if (this.#gesture === 'undecided') {
      if (this.#fingers.size === 1 && distance(hand, this.#from) > SLOP) this.#begin('drag', LEFT);
      else if (stretch > 3 * SLOP) this.#begin('pinch');
      else if (distance(hand, this.#from) > 2 * SLOP) this.#begin(this.#zoom?.isZoomed ? 'pinch' : 'slide');
    }
    if (this.#gesture === 'drag') this.#mouse.point(hand, this.#mouse.buttons);
    if (this.#gesture === 'slide') this.#mouse.scroll(hand, this.#from.y - hand.y);
    if (this.#gesture === 'pinch') this.#zoom?.pinch(this.#from, hand, hand.spread / this.#from.spread || 1);
    if (this.#gesture === 'slide' || this.#gesture === 'pinch') this.#from = hand;
  }

  #lift(event: PointerEvent): void {
    const gesture = this.#gesture;
    if (gesture !== 'over') this.#begin('over');
    if (gesture === 'undecided' && event.type === 'pointerup') this.#tap(event.timeStamp);
    else if (gesture === 'drag') this.#letGo();
    this.#fingers.delete(event.pointerId);
  }

  #letGo(): void {
    this.#mouse.release();
    this.#keyboard.modifiers.unlatch();
  }

  #tap(time: number): void {
    if (this.#fingers.size > 2) {
      this.#keyboard.toggleSoftKeyboard();
      return;
    }
    // A finger never lands twice on one pixel, as a double click must.
    const last = this.#lastTap;
    if (time - last.time < DOUBLE_TAP_MS && distance(last, this.#from) < 2 * SLOP) this.#from = { ...last, spread: 0 };
    this.#lastTap = { ...this.#from, time };
    this.#begin('over', this.#fingers.size === 1 ? LEFT : MIDDLE);
    this.#timer = setTimeout(this.#letGo.bind(this), CLICK_MS);
  }
}
