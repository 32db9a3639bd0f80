// An xterm.js screen and keyboard, wired to a guest terminal.

import type { FitAddon } from '@xterm/addon-fit';
import type { SerializeAddon } from '@xterm/addon-serialize';
import type { ITerminalAddon, Terminal as Xterm } from '@xterm/xterm';
import type { Terminal, TerminalSize } from '../quadrant';
import { type EncodingName, encodings } from './encoding';
import { FunctionKeys } from './function-keys';
import { followSwipes } from './swipe';
import { type ThemeName, themes } from './themes';
import type { XtermBundle } from './xterm-loader';

export interface ScreenOptions {
  encoding: EncodingName;
  theme: ThemeName;
  /** In pixels. A narrow screen gets less, to keep a useful number of columns. */
  fontSize: number;
  screenReader: boolean;
  /** A side that is given is fixed, and the text is scaled to it. */
  rows?: number;
  columns?: number;
}

export const FONT_FAMILY = '"IBM Plex Mono", ui-monospace, Menlo, Consolas, "DejaVu Sans Mono", monospace';

/** The guest waits while this much output is unparsed, which also bounds what follows a Ctrl-C. */
const MOST_UNPARSED = 32 << 10;
const WANTED_COLUMNS = 80;
const SMALLEST_FITTED_FONT = 11;
const CELL_WIDTH_PER_FONT_PIXEL = 0.6;
const SMALLEST_SCALED_FONT = 4;
const LARGEST_SCALED_FONT = 72;
const SAVED_SCROLLBACK = 500;
const HIDE_CURSOR = '\x1b[?25l';
const CURSOR_MODE = 25;
const MOST_NAMED = 8;
const REMARK_MS = 8000;
/** It lies over the screen, whose size must not change. */
const REMARK_STYLE = 'position: absolute; top: 0; right: 0; z-index: 5; margin: 0; padding: 4px 10px; color: #171c24; background: #f7e3a8; pointer-events: none';

/** Keys go nowhere once a machine has stopped, and whoever owns the machine reports that. */
const ignore = () => undefined;

export class Screen {
  onResize: (size: TerminalSize) => void = ignore;
  /** Called once the screen shows more. */
  onOutput: () => void = ignore;
  /** Lets on-screen modifier keys alter what is typed. */
  filterKeys: (keys: string) => string = (keys) => keys;

  readonly #xterm: Xterm;
  readonly #fit: FitAddon;
  readonly #serializer: SerializeAddon;
  readonly #observer = new ResizeObserver(() => {
    this.#layOut();
  });
  readonly #host: HTMLElement;
  readonly #functionKeys: FunctionKeys;
  readonly #remark = Object.assign(document.createElement('p'), { role: 'alert' });
  #remarkTimer: ReturnType<typeof setTimeout> | undefined;
  #options: ScreenOptions;
  #terminal: Terminal | undefined;
  #unparsed = 0;
  #cursorHidden = false;
  #redrawing = false;

  constructor(bundle: XtermBundle, host: HTMLElement, options: ScreenOptions) {
    this.#xterm = new bundle.Terminal({ fontFamily: FONT_FAMILY, fontWeightBold: 600, scrollback: 5000 });
    this.#fit = new bundle.FitAddon();
    this.#serializer = new bundle.SerializeAddon();
    this.#xterm.loadAddon(this.#serializer);
    this.#followCursorMode();
    this.#host = host;
    this.#options = options;
    this.#xterm.loadAddon(this.#fit);
    const glass = host.appendChild(document.createElement('div'));
    Object.assign(host.style, { display: 'flex', flexDirection: 'column' });
    Object.assign(glass.style, { flex: '1', minHeight: '0' });
    this.#xterm.open(glass);
    this.#remark.style.cssText = REMARK_STYLE;
    followSwipes(glass, this.#xterm);
    this.#functionKeys = new FunctionKeys(host, this.#xterm, this);
    this.#xterm.attachCustomKeyEventHandler((event) => !this.#belongsToBrowser(event));
    this.#xterm.onData((keys) => {
      // Saved output may hold questions to the terminal, which were answered at the time.
      if (!this.#redrawing) this.type(this.filterKeys(keys));
    });
    this.#xterm.onBinary((report) => {
      this.#terminal?.type(Uint8Array.from(report, (byte) => byte.charCodeAt(0))).catch(ignore);
    });
    this.#xterm.onResize(() => {
      this.#terminal?.resize(this.size).catch(ignore);
      this.onResize(this.size);
    });
    this.configure(options);
    this.#observer.observe(glass);
  }

  get size(): TerminalSize {
    return { rows: this.#xterm.rows, columns: this.#xterm.cols };
  }

  /** Reads text in the guest's character set. */
  decode(bytes: Uint8Array): string {
    const text = encodings[this.#options.encoding].decode(bytes);
    return typeof text === 'string' ? text : new TextDecoder().decode(text);
  }

  configure(options: ScreenOptions): void {
    this.#options = options;
    this.#terminal?.setUtf8(options.encoding === 'utf8').catch(ignore);
    this.#xterm.options.theme = themes[options.theme];
    this.#xterm.options.screenReaderMode = options.screenReader;
    this.#host.style.setProperty('--screen', themes[options.theme].background ?? null);
    this.#host.style.color = themes[options.theme].foreground ?? '';
    this.#layOut();
  }

  /** Shows a terminal's output and sends it the keys, until it closes. */
  async connect(terminal: Terminal): Promise<void> {
    this.#terminal = terminal;
    this.configure(this.#options);
    const write = (bytes: Uint8Array) => {
      this.#unparsed += bytes.length;
      const parsed = new Promise<void>((resolve) => {
        this.#xterm.write(encodings[this.#options.encoding].decode(bytes), () => {
          this.#unparsed -= bytes.length;
          this.onOutput();
          resolve();
        });
      });
      return this.#unparsed > MOST_UNPARSED ? parsed : undefined;
    };
    await Promise.all([terminal.emulateHp(), terminal.resize(this.size), terminal.output.pipeTo(new WritableStream({ write }))]).catch(ignore);
    if (this.#terminal !== terminal) return;
    this.#terminal = undefined;
    this.#functionKeys.hide();
  }

  type(keys: string): void {
    const lost = new Set<string>();
    this.#terminal?.type(encodings[this.#options.encoding].encode(keys, (character) => lost.add(character))).catch(ignore);
    if (lost.size > 0) this.#tellOfLost([...lost]);
  }

  #tellOfLost(characters: string[]): void {
    const named = characters.slice(0, MOST_NAMED).join(' ') + (characters.length > MOST_NAMED ? ' …' : '');
    this.#remark.textContent = `This terminal's character set lacks ${named}, so it got ? instead.`;
    this.#host.append(this.#remark);
    clearTimeout(this.#remarkTimer);
    this.#remarkTimer = setTimeout(this.#remark.remove.bind(this.#remark), REMARK_MS);
  }

  /** Presses a cursor key, named by the last letter of its sequence. */
  pressArrow(letter: string): void {
    this.type(`\x1b${this.#xterm.modes.applicationCursorKeysMode ? 'O' : '['}${letter}`);
  }

  /** Empties the screen, once it has shown all that was sent, and then draws what `save` returned. */
  async redraw(saved = ''): Promise<void> {
    this.#redrawing = true;
    await this.#write('');
    this.#xterm.reset();
    this.#cursorHidden = false;
    await this.#write(`\x1b[?25h${saved}`);
    this.#redrawing = false;
  }

  /** The text and escape sequences that redraw the screen. The machine must be paused. */
  async save(): Promise<string> {
    do {
      await this.#write('');
      // Lets the stream pass on a piece that it was holding back.
      await new Promise((resolve) => setTimeout(resolve));
    } while (this.#unparsed > 0);
    return this.#serializer.serialize({ scrollback: SAVED_SCROLLBACK }) + (this.#cursorHidden ? HIDE_CURSOR : '');
  }

  /** The rows of the screen, without trailing blanks. */
  read(): string {
    const buffer = this.#xterm.buffer.active;
    const rows = Array.from({ length: this.#xterm.rows }, (_, row) => buffer.getLine(buffer.baseY + row)?.translateToString(true) ?? '');
    return rows.map((row) => row.trimEnd()).join('\n').trimEnd();
  }

  dispose(): void {
    this.#observer.disconnect();
    this.#xterm.dispose();
  }

  #write(text: string): Promise<void> {
    return new Promise((resolve) => {
      this.#xterm.write(text, resolve);
    });
  }

  /** The serializer leaves this mode out. */
  #followCursorMode(): void {
    for (const final of ['h', 'l']) {
      this.#xterm.parser.registerCsiHandler({ prefix: '?', final }, (modes) => {
        if (modes.includes(CURSOR_MODE)) this.#cursorHidden = final === 'l';
        return false;
      });
    }
  }

  focus(): void {
    this.#xterm.focus();
  }

  useRenderer(renderer: ITerminalAddon): void {
    this.#xterm.loadAddon(renderer);
    this.#layOut();
  }

  #layOut(): void {
    if (this.#host.clientWidth === 0) return;
    const { fontSize, rows, columns } = this.#options;
    if (rows ?? columns) {
      this.#scaleToSize();
      return;
    }
    // Four columns' worth is left for the margins and the scroll bar.
    const fitting = Math.floor(this.#host.clientWidth / (WANTED_COLUMNS + 4) / CELL_WIDTH_PER_FONT_PIXEL);
    this.#xterm.options.fontSize = Math.min(fontSize, Math.max(fitting, SMALLEST_FITTED_FONT, fontSize - 4));
    this.#fit.fit();
  }

  #scaleToSize(): void {
    const { rows, columns } = this.#options;
    const roomAt = (fontSize: number) => {
      this.#xterm.options.fontSize = fontSize;
      return this.#fit.proposeDimensions() ?? { rows: 0, cols: 0 };
    };
    let low = SMALLEST_SCALED_FONT;
    for (let high = LARGEST_SCALED_FONT; low < high; ) {
      const middle = Math.ceil((low + high) / 2);
      const room = roomAt(middle);
      if (room.rows >= (rows ?? 1) && room.cols >= (columns ?? 1)) low = middle;
      else high = middle - 1;
    }
    const room = roomAt(low);
    this.#xterm.resize(columns ?? Math.max(room.cols, 2), rows ?? Math.max(room.rows, 1));
  }

  /** Shift-Tab leaves the terminal, and Ctrl-Shift-C and -V copy and paste. */
  #belongsToBrowser(event: KeyboardEvent): boolean {
    if (event.shiftKey && event.key === 'Tab') return true;
    // Windows reports AltGr as Ctrl and Alt, and with Shift it makes letters such as Ć.
    if (!event.ctrlKey || !event.shiftKey || event.altKey) return false;
    if (event.code === 'KeyC' && event.type === 'keydown') {
      event.preventDefault();
      // eslint-disable-next-line @typescript-eslint/no-deprecated -- plain HTTP pages have no other way to copy
      document.execCommand('copy');
    }
    return event.code === 'KeyC' || event.code === 'KeyV';
  }
}
