// The entry point of the code that only some exhibits need: Markdown, and what the element can show around its screen.

import { toggleFullScreen } from '../console/full-screen';
import { button, element } from '../page/dom';
import type { ConsoleControls, Manifest } from '../quadrant';
import { cardOf, hasCard } from './card';
import cardStyle from './card.css';
import { Markdown } from './markdown';
import markdownStyle from './markdown.css';
import surroundStyle from './surround.css';

function addStyle(near: Element, text: string): void {
  const root = near.getRootNode() as Document | ShadowRoot;
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(text);
  root.adoptedStyleSheets = [...root.adoptedStyleSheets, sheet];
}

/** Returns a card that is to be shown in `place`. `base` is the manifest's address. */
export function typeset(manifest: Manifest, base: URL, place: Element): HTMLElement {
  if (!manifest.markdown) return cardOf(manifest);
  addStyle(place, markdownStyle);
  return cardOf(manifest, new Markdown(base, !manifest.kiosk));
}

/** Adds an element's placard and its bar of controls to its frame. Its attributes decide which of them show. */
export function surround(host: HTMLElement & Pick<ConsoleControls, 'reset'>, frame: HTMLElement, manifest: Manifest, base: URL): void {
  addStyle(frame, cardStyle + surroundStyle);
  // The curtain tells of a failure.
  const restart = button('Start again', () => void host.reset().catch(() => undefined));
  const full = button('Full screen', () => void toggleFullScreen(host).then(host.focus.bind(host, undefined)));
  full.hidden = !document.fullscreenEnabled;
  frame.firstElementChild?.append(element('div', { id: 'controls' }, restart, full));
  if (!hasCard(manifest)) return;
  const placard = element('div', { id: 'placard', role: 'article', ariaLabel: 'About this exhibit', tabIndex: 0 }, typeset(manifest, base, frame));
  placard.part.add('placard');
  frame.append(placard);
}
