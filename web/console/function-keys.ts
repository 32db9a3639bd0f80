// The eight labelled keys below an HP terminal's screen.

import type { Terminal as Xterm } from '@xterm/xterm';
import { element } from '../page/dom';
import type { Screen } from './screen';

/** The number of the OSC sequence that brings the labels; see docs/reference/terminal.md. */
const LABELS_COMMAND = 2392;
const LABEL_WIDTH = 8;
/** What F1 to F8 send on an ANSI keyboard, after ESC. */
const SEQUENCES = ['OP', 'OQ', 'OR', 'OS', '[15~', '[17~', '[18~', '[19~'];

const BAR_STYLE = 'display: flex; gap: 2px; padding: 2px 6px 6px; font: min(13px, 2.2vw)/1.2 var(--mono, monospace); white-space: pre-wrap';
const KEY_STYLE = 'flex: 1; min-width: 0; padding: 2px 0; border: 0; box-shadow: none; font: inherit; white-space: pre; color: inherit; background: currentColor';

const fromHex = (hex: string) => Uint8Array.from(hex.match(/../g) ?? [], (pair) => parseInt(pair, 16));

export class FunctionKeys {
  readonly #host: HTMLElement;
  readonly #screen: Screen;
  #bar: HTMLElement | undefined;

  constructor(host: HTMLElement, xterm: Xterm, screen: Screen) {
    this.#host = host;
    this.#screen = screen;
    xterm.parser.registerOscHandler(LABELS_COMMAND, (data) => {
      const [message, ...labels] = data.split(';', 1 + SEQUENCES.length).map(fromHex);
      if (message && labels.length > 0) this.#show(message, labels);
      else this.hide();
      return true;
    });
  }

  hide(): void {
    this.#bar?.remove();
    this.#bar = undefined;
  }

  #show(message: Uint8Array, labels: Uint8Array[]): void {
    this.#bar ??= this.#host.appendChild(element('div', { role: 'group', ariaLabel: 'Function keys' }));
    this.#bar.style.cssText = BAR_STYLE;
    this.#bar.replaceChildren(...(message.length > 0 ? [this.#screen.decode(message)] : labels.map(this.#key, this)));
  }

  #key(label: Uint8Array, index: number): HTMLElement {
    const text = [0, LABEL_WIDTH].map((start) => this.#screen.decode(label.subarray(start, start + LABEL_WIDTH))).join('\n');
    const face = element('span', {}, text);
    const onclick = () => {
      this.#screen.type(`\x1b${SEQUENCES[index] ?? ''}`);
      this.#screen.focus();
    };
    const key = element('button', { type: 'button', title: `F${index + 1}`, onclick }, face);
    key.style.cssText = KEY_STYLE;
    face.style.color = 'var(--screen)';
    if (index === SEQUENCES.length / 2) key.style.marginLeft = '4%';
    return key;
  }
}
