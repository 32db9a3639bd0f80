// The list above the terminal that says what an import or a medium has brought. One shows at a time.

import { button, byId, element } from './dom';

/** Longer lists are cut, until the visitor asks for more. */
const ROWS_AT_ONCE = 100;

/** Lets the terminal grow back, so that a program starts with its real size. */
const RESIZE_MS = 150;

let shown: Tray | undefined;

/** Folds the list away, since a program needs the whole screen. */
export async function makeRoom(): Promise<void> {
  shown?.showList(false);
  await new Promise((resolve) => setTimeout(resolve, RESIZE_MS));
}

function replaceShown(tray: Tray): void {
  shown?.close();
  shown = tray;
}

export class Tray {
  readonly #section: HTMLElement;
  readonly #heading = element('h3', { tabIndex: -1 });
  readonly #detail = element('p');
  readonly #list: HTMLElement;
  readonly #toggle: HTMLButtonElement;
  readonly #onClose: () => void;
  /** Controls that only make sense beside the open list. */
  withList: HTMLElement[] = [];

  constructor(id: string, [label, listLabel]: [string, string], controls: HTMLElement[], onClose: () => void = () => undefined) {
    this.#onClose = onClose;
    this.#list = element('ul', { tabIndex: 0, ariaLabel: listLabel, hidden: true });
    this.#toggle = button('List', () => {
      this.showList(this.#list.hidden);
    });
    this.#toggle.hidden = true;
    const closeButton = Object.assign(button('×', this.close.bind(this), 'icon'), { ariaLabel: 'Close the list' });
    const header = element('header', {}, element('div', {}, this.#heading, this.#detail), ...controls, this.#toggle, closeButton);
    this.#section = element('section', { id, className: 'tray', ariaLabel: label }, header, this.#list);
  }

  /** Takes the place of the last tray, and the focus, so that a screen reader says the heading. */
  open(fill: () => void = () => undefined): void {
    replaceShown(this);
    byId('notices', HTMLElement).after(this.#section);
    fill();
    this.#heading.focus();
  }

  close(): void {
    if (!this.#section.isConnected) return;
    const hadFocus = this.#section.contains(document.activeElement);
    this.#section.remove();
    if (hadFocus) byId('screen', HTMLElement).querySelector('textarea')?.focus();
    this.#onClose();
  }

  setTitle(heading: string, detail: string, tooltip = detail): void {
    this.#heading.textContent = heading;
    Object.assign(this.#detail, { textContent: detail, title: tooltip });
  }

  setRows(rows: (() => HTMLElement)[]): void {
    const hadFocus = this.#list.contains(document.activeElement);
    const wanted = !this.#list.hidden || this.#list.childElementCount === 0;
    this.#list.replaceChildren();
    this.#append(rows);
    this.#toggle.hidden = rows.length === 0;
    this.showList(wanted && rows.length > 0);
    if (hadFocus) (this.#list.hidden ? this.#heading : this.#list).focus();
  }

  showList(open: boolean): void {
    for (const part of [this.#list, ...this.withList]) part.hidden = !open;
    this.#toggle.ariaExpanded = String(open);
  }

  #append(rows: (() => HTMLElement)[]): void {
    this.#list.append(...rows.slice(0, ROWS_AT_ONCE).map((make) => make()));
    const rest = rows.slice(ROWS_AT_ONCE);
    if (rest.length === 0) return;
    const more = row('note', undefined, [`${rest.length} more`], button('Show more', () => {
      more.remove();
      this.#append(rest);
      this.#list.focus();
    }));
    this.#list.append(more);
  }
}

export function row(state: 'ready' | 'stuck' | 'note', title: HTMLElement | undefined, lines: string[], ...controls: HTMLElement[]): HTMLElement {
  const body = element('div', {}, ...(title ? [title] : []), ...lines.map((line) => element('p', {}, line)));
  return element('li', { className: state }, body, ...controls);
}

export function rowTitle(name: string, rest: string): HTMLElement {
  return element('p', { className: 'path' }, element('strong', {}, name), ` ${rest}`);
}

/** A button whose name for a screen reader says what it is for. */
export function action(label: string, subject: string, act: () => void): HTMLButtonElement {
  return Object.assign(button(label, act), { ariaLabel: `${label} ${subject}` });
}
