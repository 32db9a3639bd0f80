// The card beside an exhibit: its title, its story and its credits.

import type { Manifest } from '../quadrant';
import { byId, element, onClick } from './dom';
import { sidePanel } from './side-panel';

/** With neither, the card waits to be asked for. X windows need the room below for themselves. */
const ROOM_BESIDE = '(min-width: 901px)';
const ROOM_BELOW = '(min-height: 540px)';

export function showPlacard({ title, placard = '', credits = [], language, display }: Manifest): void {
  if (title) byId('terminal-title', HTMLElement).textContent = document.title = title;
  if (!placard && credits.length === 0) return;
  const card = byId('placard-text', HTMLElement);
  if (language) card.lang = byId('terminal-title', HTMLElement).lang = language;
  if (title) card.append(element('h3', { dir: 'auto' }, title));
  card.append(...placard.split(/\n\s*\n/).map((paragraph) => element('p', { dir: 'auto' }, paragraph)));
  if (credits.length > 0) card.append(element('ul', {}, ...credits.map((credit) => element('li', { dir: 'auto' }, credit))));

  byId('placard-toggle', HTMLElement).hidden = false;
  // The placard takes that button's place, and leads on to its dialog.
  byId('about-open', HTMLElement).hidden = true;
  onClick('placard-about', () => {
    byId('about', HTMLDialogElement).showModal();
  });
  const show = sidePanel('placard');
  showPlacardAgain = () => {
    show(matchMedia(ROOM_BESIDE).matches || (!display && matchMedia(ROOM_BELOW).matches));
  };
  showPlacardAgain();
}

/** Puts the card back as a new visitor should find it. */
export let showPlacardAgain: () => void = () => undefined;
