// Points a first visitor to the gallery.

import { button, element } from './dom';

const SEEN = 'quadrant-invited';

function isFirstVisit(): boolean {
  try {
    const first = localStorage.getItem(SEEN) === null;
    localStorage.setItem(SEEN, 'yes');
    return first;
  } catch {
    return true;
  }
}

/** The card goes once the visitor does anything else. */
export function invite(galleryButton: HTMLElement): void {
  if (!isFirstVisit()) return;
  const text = element('p', {}, element('strong', {}, 'New here?'), ' Games, editors and Motif programs are ready to run.');
  const card = element('aside', { id: 'invitation', ariaLabel: 'Invitation' }, text, button('See what there is', galleryButton.click.bind(galleryButton)));
  const gone = new AbortController();
  const leave = (event: Event) => {
    if (event.composedPath().includes(card)) return;
    card.remove();
    gone.abort();
  };
  for (const type of ['keydown', 'pointerdown', 'drop']) addEventListener(type, leave, { capture: true, signal: gone.signal });
  card.style.setProperty('--over', `${galleryButton.getBoundingClientRect().left}px`);
  galleryButton.closest('.front-panel')?.append(card);
}
