// Sends X the visitor's keys, by their meaning, so that any layout works. They are typed into an unseen field,
// without which there would be no dead keys, input methods, pasting or keyboard on a phone.

import { SharedClipboard } from './clipboard';
import type { Feed } from './feed';
import { isCharacter, keysymOf } from './keysyms';
import { IS_APPLE, Modifiers, modifiersOf } from './modifiers';

/** The field is never empty, or a phone's Backspace would have nothing to delete and go unnoticed. */
const FILLER = '\u200b'.repeat(8);
/** What `keyCode` is while an input method has the key. */
const COMPOSING = 229;
/** The keysym that asks for a key's meaning on a US keyboard. */
const BY_POSITION = 0;
/** With Command, the others are the browser's. */
const EDITING_KEYS = /^[acfosvxz]$/i;
const FIELD_STYLE = 'position:fixed;width:1px;height:1px;min-height:0;padding:0;border:0;opacity:0;font-size:16px;resize:none;pointer-events:none';

export class Keyboard {
  readonly field = document.createElement('textarea');
  readonly modifiers: Modifiers;

  readonly #feed: Feed;
  readonly #clipboard: SharedClipboard;
  /** The keysym with which each key went down, by its code. */
  readonly #held = new Map<string, number>();
  /** The part of the field that X has been sent. */
  #sent = FILLER;
  #selection = '';
  /** A key that pastes waits until the clipboard has gone before it. */
  #afterPaste: ((pasted: string) => void) | undefined;

  constructor(feed: Feed, signal: AbortSignal) {
    this.#feed = feed;
    this.modifiers = new Modifiers(feed);
    this.#clipboard = new SharedClipboard(feed);
    const { field } = this;
    Object.assign(field, { ariaLabel: 'Keyboard of the X windows. Shift-Escape leaves it.', autocomplete: 'off', autocapitalize: 'off', spellcheck: false });
    field.setAttribute('autocorrect', 'off');
    field.style.cssText = FIELD_STYLE;
    this.#resetField();
    this.#hideSoftKeyboard();

    const on = <Type extends keyof HTMLElementEventMap>(type: Type, listener: (event: HTMLElementEventMap[Type]) => void) => {
      field.addEventListener(type, listener, { signal });
    };
    on('keydown', this.#keyDown.bind(this));
    on('keyup', this.#keyUp.bind(this));
    on('input', (event) => {
      this.#readField(event instanceof InputEvent && event.isComposing);
    });
    on('compositionend', this.#readField.bind(this, false));
    on('paste', this.#paste.bind(this));
    on('focus', () => void this.#clipboard.look());
    on('blur', this.#releaseAll.bind(this));
    feed.watch(({ clipboard, selection }) => {
      this.#selection = selection ?? this.#selection;
      // A program that nobody is using must not change the visitor's clipboard.
      if (clipboard !== undefined && this.focused) void this.#clipboard.sendOut(clipboard);
    }, signal);
    signal.addEventListener('abort', this.#releaseAll.bind(this));
  }

  get focused(): boolean {
    return this.field.matches(':focus');
  }

  get softKeyboardShown(): boolean {
    return this.focused && this.field.inputMode === 'text';
  }

  /** An input method shows its choices at the field, so that goes to where the visitor last pointed. */
  focus(at?: { clientX: number; clientY: number }): void {
    if (at) Object.assign(this.field.style, { left: `${at.clientX}px`, top: `${at.clientY}px` });
    this.field.focus({ preventScroll: true });
  }

  /** A phone shows its keyboard only when asked, since a tap on a window is seldom a wish to type. */
  toggleSoftKeyboard(): void {
    const shown = this.softKeyboardShown;
    this.field.blur();
    if (shown) this.#hideSoftKeyboard();
    else this.field.inputMode = 'text';
    this.focus();
  }

  /** Presses and releases a key, which is named as by a DOM event's `key`. */
  tap(key: string): void {
    const keysym = keysymOf(key === '\n' ? 'Enter' : key);
    this.modifiers.hold({});
    if (keysym !== undefined) for (const down of [true, false]) this.#feed.send({ kind: 'key', code: '', keysym, down });
    this.modifiers.unlatch();
  }

  #hideSoftKeyboard(): void {
    // With a real keyboard, "none" would turn input methods off.
    this.field.inputMode = matchMedia('(pointer: coarse)').matches ? 'none' : '';
  }

  #keyDown(event: KeyboardEvent): void {
    this.#finishPaste();
    const { key, code, shiftKey } = event;
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- nothing else marks the key that begins or ends a composition
    if (event.isComposing || event.keyCode === COMPOSING) return;
    if (shiftKey && key === 'Escape') {
      event.preventDefault();
      this.field.blur();
      return;
    }
    const wanted = modifiersOf(event);
    // Option makes characters, as AltGr does. Those that X's fonts lack are taken for Alt and the key.
    if (IS_APPLE && /^[ -\xff]$/.test(key) && !wanted.Control) wanted.Alt = false;
    this.modifiers.hold(wanted, code);
    // Alone, Alt would open the browser's menu.
    if (key === 'Alt') event.preventDefault();
    if (event.metaKey && !(IS_APPLE && EDITING_KEYS.test(key))) return;

    const isShortcut = (wanted.Control || wanted.Alt) && isCharacter(key);
    // Caps Lock does not alter a shortcut, and on a layout without Latin letters it is known by its position.
    const meant = isShortcut && !shiftKey ? key.toLowerCase() : key;
    const keysym = isShortcut && meant > '\xff' ? BY_POSITION : keysymOf(meant);
    if (keysym === undefined) return;
    const press = () => {
      this.#press(code, keysym);
      // No release is reported while Command is held.
      if (event.metaKey) this.#release(code);
      this.modifiers.unlatch();
    };
    const isControl = (letter: string) => wanted.Control && !wanted.Alt && (keysym === BY_POSITION ? code === `Key${letter}` : key.toUpperCase() === letter);
    if (isControl('C') && shiftKey) {
      event.preventDefault();
      if (this.#selection !== '') void this.#clipboard.sendOut(this.#selection);
    } else if (isControl('V') && shiftKey) {
      this.#awaitPaste(this.#type.bind(this));
    } else if (isControl('V') || (shiftKey && key === 'Insert')) {
      this.#awaitPaste(press);
    } else {
      event.preventDefault();
      press();
    }
  }

  #keyUp(event: KeyboardEvent): void {
    this.#finishPaste();
    this.#release(event.code);
    this.modifiers.hold(modifiersOf(event));
  }

  #press(code: string, keysym: number): void {
    // A key that repeats may have changed its meaning.
    if (this.#held.get(code) !== keysym) this.#release(code);
    this.#held.set(code, keysym);
    this.#feed.send({ kind: 'key', code, keysym, down: true });
  }

  #release(code: string): void {
    const keysym = this.#held.get(code);
    if (keysym === undefined) return;
    this.#held.delete(code);
    this.#feed.send({ kind: 'key', code, keysym, down: false });
  }

  #releaseAll(): void {
    this.#afterPaste = undefined;
    for (const code of this.#held.keys()) this.#release(code);
    this.modifiers.unlatch();
    this.modifiers.hold({});
  }

  #awaitPaste(then: (pasted: string) => void): void {
    this.#afterPaste = then;
    // With nothing on the clipboard there may be no event.
    setTimeout(this.#finishPaste.bind(this));
  }

  #finishPaste(pasted = ''): void {
    const then = this.#afterPaste;
    this.#afterPaste = undefined;
    then?.(pasted);
  }

  #paste(event: ClipboardEvent): void {
    event.preventDefault();
    const text = event.clipboardData?.getData('text/plain') ?? '';
    this.#clipboard.bringIn(text);
    this.#finishPaste(text);
  }

  #type(text: string): void {
    this.modifiers.hold({});
    this.#feed.send({ kind: 'type', text });
  }

  /** Turns a change of the field into keys. A phone composes every word, and so cannot be left to finish first. */
  #readField(composing: boolean): void {
    if (composing && !this.softKeyboardShown) return;
    const [before, after] = [Array.from(this.#sent), Array.from(this.field.value)];
    let same = 0;
    while (same < before.length && before[same] === after[same]) same++;
    for (let left = before.length; left > same; left--) this.tap('Backspace');
    for (const character of after.slice(same)) this.tap(character);
    this.#sent = this.field.value;
    if (!composing) this.#resetField();
  }

  #resetField(): void {
    this.field.value = this.#sent = FILLER;
    this.field.setSelectionRange(FILLER.length, FILLER.length);
  }
}
