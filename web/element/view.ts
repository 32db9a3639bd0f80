// What <hpux-machine> shows around its screen. It is built without markup, which a strict security policy would refuse.

import { element } from '../page/dom';

export class View {
  readonly screen = element('div', { id: 'screen' });
  readonly keys = element('div', { id: 'keys', role: 'group', ariaLabel: 'Extra keys' });
  readonly reader = element('button', { id: 'reader', type: 'button' }, 'Turn on screen reader support');
  readonly demo = element('p', { id: 'demo', hidden: true }, 'Demonstration: touch or type to take over');
  readonly glass = element('div', { id: 'glass' });
  /** Holds the case, and any placard. */
  readonly frame = element('div', { id: 'frame' });
  readonly footnote = element('p');

  readonly #progress = element('progress', { ariaLabel: 'Loading' });
  readonly #status = element('p', { role: 'status' });
  readonly #choice = element('button', { type: 'button' });
  readonly #curtain = element('div', { id: 'curtain' }, this.#status, this.#progress, this.#choice, this.footnote);
  readonly #notice = element('div', { id: 'notice', role: 'status', hidden: true });

  constructor(root: ShadowRoot) {
    const style = new CSSStyleSheet();
    style.replaceSync(ELEMENT_STYLE);
    root.adoptedStyleSheets = [style];
    this.glass.append(this.reader, this.screen, this.demo, this.#curtain);
    this.frame.append(element('div', { id: 'case' }, this.#notice, this.glass, this.keys));
    root.replaceChildren(this.frame);
    this.showWaiting();
  }

  showWaiting(): void {
    this.#draw('Starting the machine');
    this.#progress.hidden = false;
    this.#progress.removeAttribute('value');
  }

  showProgress(loaded: number, total: number): void {
    this.#progress.value = loaded / total;
  }

  /** Covers the screen, with a button if there is something to do. */
  showStopped(text: string, action?: { label: string; run: () => void }): void {
    this.#draw(text);
    if (action) Object.assign(this.#choice, { hidden: false, textContent: action.label, onclick: action.run });
  }

  showScreen(): void {
    this.#curtain.hidden = true;
    this.screen.inert = false;
  }

  /** Resolves when its button is pressed. */
  notify(text: string, label: string): Promise<void> {
    return new Promise((resolve) => {
      const onclick = () => {
        this.dismiss();
        resolve();
      };
      this.#notice.replaceChildren(element('p', {}, text), element('button', { type: 'button', onclick }, label));
      this.#notice.hidden = false;
    });
  }

  dismiss(): void {
    this.#notice.hidden = true;
  }

  #draw(text: string): void {
    this.dismiss();
    this.#status.textContent = text;
    this.#curtain.hidden = false;
    this.#progress.hidden = this.#choice.hidden = this.screen.inert = true;
  }
}
