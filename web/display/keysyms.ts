// What the keys of DOM events are called in X; see the X protocol's appendix on keysyms.

const UNICODE_KEYSYMS = 0x1000000;
const FIRST_FUNCTION_KEY = 0xffbe;

/** By `key`, since a layout may put these anywhere. */
const NAMED = new Map(
  Object.entries({
    Backspace: 0xff08,
    Tab: 0xff09,
    Clear: 0xff0b,
    Enter: 0xff0d,
    Pause: 0xff13,
    Escape: 0xff1b,
    Home: 0xff50,
    ArrowLeft: 0xff51,
    ArrowUp: 0xff52,
    ArrowRight: 0xff53,
    ArrowDown: 0xff54,
    PageUp: 0xff55,
    PageDown: 0xff56,
    End: 0xff57,
    Select: 0xff60,
    PrintScreen: 0xff61,
    Insert: 0xff63,
    Undo: 0xff65,
    ContextMenu: 0xff67,
    Help: 0xff6a,
    Delete: 0xffff,
  }),
);

export function isCharacter(key: string): boolean {
  return /^[^\p{Cc}]$/u.test(key);
}

/** Returns nothing for a key that X is not to hear of, such as Caps Lock, whose effect is in the other keys. */
export function keysymOf(key: string): number | undefined {
  if (isCharacter(key)) {
    const character = key.codePointAt(0) ?? 0;
    return character <= 0xff ? character : UNICODE_KEYSYMS + character;
  }
  const [, number] = /^F(\d\d?)$/.exec(key) ?? [];
  return number === undefined ? NAMED.get(key) : FIRST_FUNCTION_KEY + Number(number) - 1;
}
