// The character sets that a terminal can speak.

export type EncodingName = 'roman8' | 'latin1' | 'utf8';

export interface Encoding {
  /** What to give the screen, which itself reads bytes as UTF-8, also when a character is split. */
  decode(bytes: Uint8Array): string | Uint8Array;
  /** `onLost` hears of each character that has nothing like it in the set, and becomes a question mark. */
  encode(text: string, onLost?: (character: string) => void): Uint8Array;
}

const UNKNOWN = '\ufffd';
const FIRST_HIGH_CHARACTER = 0xa0;
const QUESTION_MARK = 0x3f;

const ROMAN8_HIGH =
  '\u00a0ÀÂÈÊËÎÏ´ˋˆ¨˜ÙÛ₤¯Ýý°ÇçÑñ¡¿¤£¥§ƒ¢' + // 0xA0
  'âêôûáéóúàèòùäëöüÅîØÆåíøæÄìÖÜÉïßÔ' + // 0xC0
  'ÁÃãÐðÍÌÓÒÕõŠšÚŸÿÞþ·µ¶¾—¼½ªº«■»±'; // 0xE0

const LATIN1_HIGH = String.fromCharCode(...Array.from({ length: 96 }, (_, index) => FIRST_HIGH_CHARACTER + index));

/** What word processors and web pages put in the place of plain characters. */
const LOOKALIKES: [RegExp, string][] = [
  [/[‘’‚‛′ʼ]/, "'"],
  [/[“”„‟″]/, '"'],
  [/[‐‑‒–−]/, '-'],
  [/[—―]/, '--'],
  [/[⁄∕]/, '/'],
  [/[•◦]/, 'o'],
  [/×/, 'x'],
  [/€/, 'EUR'],
  [/©/, '(C)'],
  [/®/, '(R)'],
  [/[\u00ad\u200b\u2060\ufeff]/, ''],
];

/** Failing a lookalike, a letter loses its accents, and a ligature or an ellipsis comes apart. */
function nearest(character: string): string {
  return LOOKALIKES.find(([pattern]) => pattern.test(character))?.[1] ?? character.normalize('NFKD').replace(/(.)\p{M}+/gu, '$1');
}

/**
 * Builds an encoding that is ASCII below 0x80 and `high` from 0xA0. The bytes between show as
 * unknown: as controls, some would hide all that follows them in a binary or a UTF-8 file.
 */
function singleByte(high: string): Encoding {
  const characters = Array.from({ length: 256 }, (_, byte) =>
    byte < 0x80 ? String.fromCharCode(byte) : (high[byte - FIRST_HIGH_CHARACTER] ?? UNKNOWN),
  );
  const bytesOf = new Map(characters.map((character, byte) => [character, byte]));
  bytesOf.delete(UNKNOWN);
  return {
    decode(bytes) {
      if (bytes.every((byte) => byte < 0x80)) return bytes;
      return Array.from(bytes, (byte) => characters[byte]).join('');
    },
    encode(text, onLost) {
      // Some keyboards send a letter and its accent apart.
      const bytes = Array.from(text.normalize('NFC')).flatMap((character) => {
        const found = Array.from(bytesOf.has(character) ? character : nearest(character), (part) => bytesOf.get(part));
        if (found.every((byte) => byte !== undefined)) return found;
        onLost?.(character);
        return QUESTION_MARK;
      });
      return Uint8Array.from(bytes);
    },
  };
}

export const encodings: Record<EncodingName, Encoding> = {
  roman8: singleByte(ROMAN8_HIGH),
  latin1: singleByte(LATIN1_HIGH),
  utf8: { decode: (bytes) => bytes, encode: (text) => new TextEncoder().encode(text) },
};
