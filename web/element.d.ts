// A machine with a screen: the <hpux-machine> element, which importing quadrant.js defines, and an exhibit in a frame.

import type { Manifest } from './exhibit.js';
import type { Data, Exit, Machine } from './quadrant.js';

export interface WaitOptions {
  /** In milliseconds. The default is 30,000; then the call fails with `timeout`. */
  timeout?: number;
}

export interface ConsoleEvents {
  /** A machine has started: at first, and after each reset and restore. */
  ready: CustomEvent<null>;
  /** The screen has changed. It comes at most twenty times a second. */
  output: CustomEvent<null>;
  /** The program on the screen has ended. */
  exit: CustomEvent<Exit>;
  pause: CustomEvent<null>;
  resume: CustomEvent<null>;
  /** A kiosk has been left alone, and is about to start afresh. */
  idle: CustomEvent<null>;
  /** The machine could not start, or has stopped. `code` is that of a QuadrantError. */
  problem: CustomEvent<{ code: string; message: string }>;
}

/** What the element and a frame have in common. A call that is made while the machine starts waits for it. */
export interface ConsoleControls {
  /** Presses keys. `\n` and `\r` are both Enter. */
  type(keys: string): Promise<void>;
  /** The rows of the screen, joined by `\n`, without trailing blanks. */
  readScreen(): Promise<string>;
  /** Waits until the screen shows a text, and returns the screen. */
  waitFor(text: string | RegExp, options?: WaitOptions): Promise<string>;
  pause(): Promise<void>;
  resume(): Promise<void>;
  /** In millions of instructions a second, or `Infinity`. It lasts through resets and restores. */
  setSpeed(speed: number): Promise<void>;
  /** Saves the machine and the screen. */
  snapshot(): Promise<Blob>;
  /** Replaces the machine, files included. If the snapshot is refused, the old one goes on. Any media that it needs must be attached. */
  restore(snapshot: Data): Promise<void>;
  /** Starts the exhibit again. Only files on a persistent disk stay. */
  reset(): Promise<void>;

  addEventListener<Type extends keyof ConsoleEvents>(
    type: Type,
    listener: (event: ConsoleEvents[Type]) => void,
    options?: boolean | AddEventListenerOptions,
  ): void;
}

/**
 * `<hpux-machine src="exhibit.json">`. It starts when it is put in a document, and stops when it is taken out.
 *
 * | Attribute | Meaning |
 * |---|---|
 * | `src` | The manifest. Without one there is a shell on the base system. A change starts the new exhibit. |
 * | `theme`, `speed` | Override the manifest's |
 * | `screen-reader` | Turns screen reader support on from the start |
 * | `start` | With `click` or `view`, nothing is downloaded until its button is pressed, or it is scrolled into view. Calls wait meanwhile. Removing the attribute starts it. |
 * | `poster`, `start-label` | The address of a picture to show until then, and the button's text |
 * | `placard` | Shows the exhibit's placard beside the screen, or below it in a narrow element. `::part(placard)` styles it. |
 * | `controls` | Shows buttons to start again and for full screen. A button of your own can call `requestFullscreen`. |
 * | `lang` | The language of the controls and notices, in place of the manifest's. It is read when an exhibit opens. |
 * | `autofocus` | Takes the keyboard once it has started |
 */
export type HpuxMachineElement = ConsoleControls &
  HTMLElement & {
    src: string;
    /** The present machine, once it runs. */
    readonly ready: Promise<Machine>;
    readonly machine: Machine | undefined;
    readonly manifest: Manifest | undefined;
    /** Saves any disk, and frees the worker and the screen. */
    dispose(): Promise<void>;
  };

export type FrameControls = ConsoleControls &
  EventTarget & {
    /** Stops listening, and fails the calls that wait. The frame goes on. */
    dispose(): void;
  };

/**
 * Takes control of the page in a frame. Messages go only to the origin of the frame's `src`, and
 * only that origin is heard. The frame answers its own origin, and those in its manifest's
 * `origins`: any other gets silence, and so `timeout`.
 */
export declare function connectFrame(frame: HTMLIFrameElement, options?: WaitOptions): Promise<FrameControls>;

declare global {
  interface HTMLElementTagNameMap {
    'hpux-machine': HpuxMachineElement;
  }
}
