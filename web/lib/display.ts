// The Display of the API, whose members are documented in display.d.ts. All that paints and listens is in
// web/display, which is downloaded only when it is needed.

import type * as views from '../display/index';
import type * as api from '../quadrant';
import { engineFile } from './addresses';
import type { Connection } from './connection';
import type { DisplayInput } from './protocol';
import { importResource } from './resources';

const DEFAULT_SIZE = { width: 1024, height: 768 };
const SMALLEST_SIDE = 64;
const LARGEST_SIDE = 4096;

export function toDisplaySetting(given: api.MachineOptions['display']): Required<api.DisplayOptions> | undefined {
  if (!given) return undefined;
  const { width = DEFAULT_SIZE.width, height = DEFAULT_SIZE.height, depth = 8, frameless = false } = given === true ? {} : given;
  if (![width, height].every((side) => Number.isInteger(side) && side >= SMALLEST_SIDE && side <= LARGEST_SIDE)) {
    throw new RangeError(`a display's width and height must be whole numbers from ${SMALLEST_SIDE} to ${LARGEST_SIDE}`);
  }
  if (![8, 24].includes(depth)) throw new RangeError("a display's depth must be 8 or 24");
  return { width, height, depth, frameless };
}

/** Its members that api.Display lacks are for the page and the element. */
export class Display implements api.Display {
  /** Hears where a script puts the pointer, which the browser's own cursor does not follow. */
  onScriptedPointer: (x: number, y: number) => void = () => undefined;

  constructor(
    readonly connection: Connection,
    readonly frameless: boolean,
  ) {}

  loadViews(): Promise<typeof views> {
    return importResource(engineFile('display'), 'the display') as Promise<typeof views>;
  }

  attach(canvas: HTMLCanvasElement): () => void {
    if (typeof HTMLCanvasElement === 'undefined' || !(canvas instanceof HTMLCanvasElement)) throw new TypeError('attach takes a canvas element');
    const attached = new AbortController();
    // So that it can be given the focus at once.
    if (!canvas.hasAttribute('tabindex')) canvas.tabIndex = -1;
    this.loadViews().then(({ attachCanvas }) => {
      if (!attached.signal.aborted) attachCanvas(this, canvas, attached.signal);
    }, reportError);
    return () => {
      attached.abort();
    };
  }

  async screenshot(): Promise<api.Screenshot> {
    const { width, height, pixels } = await this.connection.call('screenshot', null);
    return { width, height, data: new Uint8ClampedArray(pixels.buffer) };
  }

  async pointer(x: number, y: number, buttons = 0): Promise<void> {
    if (![x, y].every(Number.isFinite) || !Number.isInteger(buttons)) throw new TypeError('pointer takes x, y and buttons, as numbers');
    this.onScriptedPointer(x, y);
    await this.send({ kind: 'pointer', x: Math.min(x, LARGEST_SIDE), y: Math.min(y, LARGEST_SIDE), buttons, wheel: 0 });
  }

  async key(code: string, down: boolean): Promise<void> {
    if (typeof code !== 'string' || typeof down !== 'boolean') throw new TypeError("key takes a code, such as 'KeyA', and true or false");
    await this.send({ kind: 'key', code, keysym: 0, down });
  }

  async type(text: string): Promise<void> {
    if (typeof text !== 'string') throw new TypeError('text must be a string');
    await this.send({ kind: 'type', text });
  }

  windows(): Promise<api.DisplayWindow[]> {
    return this.connection.call('windows', null);
  }

  async kill(pid: number): Promise<void> {
    if (!Number.isInteger(pid)) throw new TypeError("kill takes a window's pid");
    await this.send({ kind: 'kill', pid });
  }

  /** A machine that has closed needs no size. */
  resize({ width, height }: api.DisplaySize): void {
    this.connection.call('resizeDisplay', { width, height }).catch(() => undefined);
  }

  async send(input: DisplayInput): Promise<void> {
    await this.connection.call('displayInput', input);
  }
}
