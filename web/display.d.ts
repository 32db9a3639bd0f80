// The screen, keyboard and mouse of X programs: `Machine.display`.

export interface DisplaySize {
  width: number;
  height: number;
}

export interface DisplayOptions extends Partial<DisplaySize> {
  /** 8, the default, is PseudoColor, and 24 TrueColor. */
  depth?: 8 | 24;
  /** One program fills the screen, with no window manager. */
  frameless?: boolean;
}

export interface Screenshot extends DisplaySize {
  /** RGBA, row by row from the top, as `ImageData` takes it. */
  data: Uint8ClampedArray<ArrayBuffer>;
}

/** A program's top-level window, without its frame. */
export interface DisplayWindow extends DisplaySize {
  id: number;
  /** Whatever the program chose: keep it text. */
  title: string;
  /** 0 if it is not known. */
  pid: number;
  x: number;
  y: number;
  iconic: boolean;
}

/** The X server starts when the first program connects. Until then the screen is black, and the pointer and keys go nowhere. */
export interface Display {
  /**
   * Paints a canvas, which gets the screen's size, and takes its keys, pointer and touches. Scale it with CSS.
   * The function that is returned lets the canvas go.
   */
  attach(canvas: HTMLCanvasElement): () => void;
  /** The screen, without the cursor. */
  screenshot(): Promise<Screenshot>;
  /** Moves the pointer, and then holds the `buttons` of a DOM event: 1 is the left, 2 the right and 4 the middle. */
  pointer(x: number, y: number, buttons?: number): Promise<void>;
  /** Presses or releases the key at a DOM event's `code`, with the meaning that it has on a US keyboard. */
  key(code: string, down: boolean): Promise<void>;
  /** Presses and releases a key for each character. `\n` is Enter. Fails if no X program has run. */
  type(text: string): Promise<void>;
  windows(): Promise<DisplayWindow[]>;
  /** Kills a client of the X server, even one that hangs with a grab. */
  kill(pid: number): Promise<void>;
}
