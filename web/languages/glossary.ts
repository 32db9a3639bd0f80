// Looks up what the controls and notices say. The English is the key, with {names} for the parts that vary.

import table from '../../internal/exhibit/texts.json';

const TEXTS: Record<string, Record<string, string | undefined>> = table;
const PLACEHOLDER = /\{(\w+)\}/g;
/** These parts are figures, with or without a unit. */
const FIGURES = ['number', 'size', 'total', 'year'];
/** These are texts in their turn. Any other part, such as a file's name, stays as it is. */
const PHRASES = ['what', 'cause'];
/** A text with this part is a button's name for screen readers, and would fit too many others. */
const OF_A_BUTTON = '{item}';
const LONGEST_TEXT = 1000;

function patternOf(english: string): RegExp {
  const literal = english.replace(/[.*+?^$()|[\]\\]/g, '\\$&');
  return new RegExp(`^${literal.replace(PLACEHOLDER, (_, name: string) => `(?<${name}>${FIGURES.includes(name) ? '[\\d.]+(?: [kMGT]B| bytes?)?' : '.+?'})`)}$`);
}

export class Glossary {
  /** Whether any of its texts is one of ours, which a model translated. */
  readonly isByModel: boolean;

  readonly #texts: Map<string, string>;
  readonly #patterns: { english: string; pattern: RegExp }[];

  /** The curator's `own` texts come before ours. */
  constructor(language: string, own: Record<string, string>) {
    const code = language.toLowerCase().replace(/-.*/, '');
    const ours = Object.entries(TEXTS).flatMap(([english, { [code]: text }]) => (text === undefined || Object.hasOwn(own, english) ? [] : [[english, text] as const]));
    this.isByModel = ours.length > 0;
    this.#texts = new Map([...ours, ...Object.entries(own)]);
    this.#patterns = Object.keys(TEXTS)
      .filter((english) => english.includes('{') && this.#texts.has(english))
      .sort((a, b) => b.length - a.length)
      .map((english) => ({ english, pattern: patternOf(english) }));
  }

  get isEmpty(): boolean {
    return this.#texts.size === 0;
  }

  /** Returns undefined for a text that it does not have. */
  lookUp(english: string, isLabel = false): string | undefined {
    if (english.length > LONGEST_TEXT) return undefined;
    return this.#texts.get(english) ?? this.#fill(english, isLabel) ?? this.#asSentence(english);
  }

  #fill(text: string, isLabel: boolean): string | undefined {
    for (const { english, pattern } of this.#patterns) {
      const parts = isLabel || !english.includes(OF_A_BUTTON) ? pattern.exec(text)?.groups : undefined;
      if (!parts) continue;
      return this.#texts.get(english)?.replace(PLACEHOLDER, (placeholder, name: string) => {
        const part = parts[name] ?? placeholder;
        return (PHRASES.includes(name) ? this.lookUp(part) : undefined) ?? part;
      });
    }
    return undefined;
  }

  /** The cause of a failure is also shown by itself, with a capital and a full stop. */
  #asSentence(text: string): string | undefined {
    if (!text.endsWith('.')) return undefined;
    const phrase = text.charAt(0).toLowerCase() + text.slice(1, -1);
    const found = this.#texts.get(phrase) ?? this.#fill(phrase, false);
    return found && found.charAt(0).toUpperCase() + found.slice(1) + (/[\u3040-\u30ff]/.test(found) ? '。' : '.');
  }
}
