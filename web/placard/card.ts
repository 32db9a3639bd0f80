// What a placard says: the exhibit's title, its story and its credits.

import { element } from '../page/dom';
import type { Manifest } from '../quadrant';

/** Turns a curator's text into elements. */
export interface Typesetter {
  blocks(text: string): Node[];
  line(text: string): (Node | string)[];
}

const PLAIN: Typesetter = {
  blocks: (text) => text.split(/\n\s*\n/).map((paragraph) => element('p', { dir: 'auto' }, paragraph)),
  line: (text) => [text],
};

export function hasCard({ placard, credits = [] }: Manifest): boolean {
  return Boolean(placard) || credits.length > 0;
}

export function cardOf({ title, placard = '', credits = [], language }: Manifest, typesetter = PLAIN): HTMLElement {
  const card = element('div', { className: 'card' }, ...(title ? [element('h3', { dir: 'auto' }, title)] : []));
  if (language) card.lang = language;
  for (const block of typesetter.blocks(placard)) card.append(block);
  if (credits.length === 0) return card;
  const list = card.appendChild(element('ul', { className: 'credits' }));
  for (const credit of credits) list.append(element('li', { dir: 'auto' }, ...typesetter.line(credit)));
  return card;
}
