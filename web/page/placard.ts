// Presents an exhibit: the placard beside it, the language of the controls, and full screen.

import { toggleFullScreen } from '../console/full-screen';
import { loadPlacard, translateControls } from '../console/presenting';
import { persistently } from '../lib/resources';
import { cardOf, hasCard } from '../placard/card';
import { byId, onClick } from './dom';
import type { PageExhibit } from './exhibit';
import { sidePanel } from './side-panel';

/** With neither, the card waits to be asked for. */
const ROOM = '(min-width: 901px), (min-height: 540px)';

const locate = (part: EnginePart) => new URL(BUILD[part].file, document.baseURI);

export function present(exhibit: PageExhibit): void {
  const { title, language } = exhibit.manifest;
  if (title) Object.assign(byId('terminal-title', HTMLElement), { textContent: (document.title = title), translate: false }, language && { lang: language });
  if (hasCard(exhibit.manifest)) showPlacard(exhibit);
  void persistently(() => translateControls(locate, document.documentElement, exhibit.manifest, document.querySelector('#about .small')));
  byId('full-screen', HTMLElement).hidden = !document.fullscreenEnabled;
  onClick('full-screen', () => void toggleFullScreen(document.documentElement));
  // The keys stay with the program.
  byId('full-screen', HTMLElement).onmousedown = () => false;
}

function showPlacard({ manifest, url = new URL(document.baseURI) }: PageExhibit): void {
  const place = byId('placard-text', HTMLElement);
  let card = place.appendChild(cardOf(manifest.markdown ? { version: 1, title: manifest.title } : manifest));
  const replace = (next: HTMLElement) => {
    card.replaceWith(next);
    card = next;
  };
  // While its code cannot be had, Markdown is shown as it was written.
  const showSource = () => { replace(cardOf(manifest)); };
  if (manifest.markdown) void persistently(() => loadPlacard(locate), undefined, showSource).then(({ typeset }) => { replace(typeset(manifest, url, place)); });

  byId('placard-toggle', HTMLElement).hidden = false;
  // The placard takes that button's place, and leads on to its dialog.
  byId('about-open', HTMLElement).hidden = true;
  onClick('placard-about', () => {
    byId('about', HTMLDialogElement).showModal();
  });
  const panel = byId('placard', HTMLElement);
  panel.classList.toggle('low', manifest.display !== undefined);
  const show = sidePanel('placard');
  showPlacardAgain = () => {
    show(matchMedia(ROOM).matches);
    place.scrollTop = panel.scrollTop = 0;
  };
  showPlacardAgain();
}

/** Puts the card back as a new visitor should find it. */
export let showPlacardAgain: () => void = () => undefined;
