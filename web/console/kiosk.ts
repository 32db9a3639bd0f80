// Keeps an unattended machine fit to show: it plays a demo until a visitor comes, and starts afresh once they have gone.

import type { DemoStep, Kiosk as KioskSetting } from '../exhibit';

const DEFAULT_IDLE_SECONDS = 120;
const KEY_MS = 70;
/** The rest between two plays, so that a demo's last screen can be read. */
const INTERVAL_MS = 2000;
const EXPECT_MS = 60_000;
const LONGEST_TIMEOUT = 2 ** 31 - 1;
const TOUCHES = ['keydown', 'pointerdown', 'wheel', 'input', 'paste', 'drop'];

export interface Attraction {
  press(keys: string): void;
  expect(text: string, timeout: number, signal: AbortSignal): Promise<unknown>;
  /** Plays what a step has for the display. */
  playOnDisplay(step: DemoStep, rest: (milliseconds: number) => Promise<void>): Promise<void>;
  /** `visited` says that someone has used the machine, and that it is not just the demo that is over. */
  restart(visited: boolean): void;
  showDemo(playing: boolean): void;
}

function rest(milliseconds: number, signal: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    setTimeout(() => {
      if (signal.aborted) reject(signal.reason as Error);
      else resolve();
    }, Math.min(milliseconds, LONGEST_TIMEOUT));
  });
}

export class Kiosk {
  readonly #setting: KioskSetting;
  readonly #attraction: Attraction;
  #demo: AbortController | undefined;
  #idleTimer: ReturnType<typeof setTimeout> | undefined;
  #halfTyped = false;

  /** Whatever happens in `surface` counts as a visitor's touch, until `signal` ends the kiosk. */
  constructor(setting: KioskSetting, attraction: Attraction, surface: EventTarget, signal: AbortSignal) {
    this.#setting = setting;
    this.#attraction = attraction;
    for (const type of TOUCHES) surface.addEventListener(type, this.touch.bind(this), { capture: true, passive: true, signal });
    signal.addEventListener('abort', () => {
      this.stopDemo();
      clearTimeout(this.#idleTimer);
    });
  }

  /** A machine has started. The demo plays unless a visitor is about. */
  begin(): void {
    const { demo = [] } = this.#setting;
    if (this.#idleTimer !== undefined || demo.length === 0) return;
    const { signal } = (this.#demo = new AbortController());
    this.#attraction.showDemo(true);
    // A demo that has lost its way starts again too.
    void this.#play(demo, signal)
      .catch(() => undefined)
      .then(() => {
        if (!signal.aborted) this.#attraction.restart(false);
      });
  }

  touch(): void {
    // The visitor's first command must not run on from the demo's.
    if (this.#halfTyped) this.#attraction.press('\x15');
    this.stopDemo();
    clearTimeout(this.#idleTimer);
    this.#idleTimer = setTimeout(
      () => {
        this.#idleTimer = undefined;
        this.#attraction.restart(true);
      },
      Math.min((this.#setting.idleSeconds ?? DEFAULT_IDLE_SECONDS) * 1000, LONGEST_TIMEOUT),
    );
  }

  stopDemo(): void {
    this.#demo?.abort();
    this.#halfTyped = false;
    this.#attraction.showDemo(false);
  }

  async #play(steps: DemoStep[], signal: AbortSignal): Promise<void> {
    for (const step of steps) {
      const { expect, type = '', pause = 0 } = step;
      if (expect !== undefined) await this.#attraction.expect(expect, EXPECT_MS, signal);
      await this.#attraction.playOnDisplay(step, (milliseconds) => rest(milliseconds, signal));
      signal.throwIfAborted();
      // eslint-disable-next-line no-control-regex -- the sequence of a special key must arrive in one piece
      for (const [key] of type.matchAll(/\x1b[[O][\d;]*[@-~]|[^]/gu)) {
        await rest(KEY_MS, signal);
        this.#attraction.press(key);
        this.#halfTyped = key >= ' ';
      }
      await rest(pause * 1000, signal);
    }
    await rest(INTERVAL_MS, signal);
  }
}
