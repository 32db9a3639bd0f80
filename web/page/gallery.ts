// The ways from the page to the gallery, on a site that has one.

import { byId, element } from './dom';
import type { PageExhibit } from './exhibit';
import { invite } from './invitation';

const SVG = 'http://www.w3.org/2000/svg';
/** A framed landscape, as the class and outline of each part. */
const ICON = [
  ['tint', 'M2 3h20v18H2z'],
  ['paper', 'M5 6h14v12H5z'],
  ['', 'M5 16l4-5 4 4 2-2 4 4'],
] as const;

/** The address of the ports' licences and source, on a site or in an exhibit that has ports. */
const SOURCE = document.querySelector<HTMLMetaElement>('meta[name="quadrant-ports"]')?.content;
const ADDRESS = new URL('gallery/index.html', document.baseURI);
/** A packed exhibit has the page's scripts, but not the gallery. */
export const GALLERY = SOURCE && !document.querySelector('meta[name="quadrant-exhibit"]') ? ADDRESS : undefined;

if (SOURCE) document.querySelector('#about .small')?.append(' ', element('a', { href: SOURCE, target: '_blank' }, 'Source of the ports'));

function icon(): SVGElement {
  const picture = document.createElementNS(SVG, 'svg');
  picture.setAttribute('viewBox', '0 0 24 24');
  picture.setAttribute('aria-hidden', 'true');
  for (const [name, outline] of ICON) {
    const path = picture.appendChild(document.createElementNS(SVG, 'path'));
    path.setAttribute('class', name);
    path.setAttribute('d', outline);
  }
  return picture;
}

/** Call it once the placard is there. `save` puts the visitor's last changes on the disk. `isNew` says that the gallery came after the page. */
export function offerGallery({ name, manifest }: PageExhibit, save: () => Promise<void> | undefined, isNew = false): void {
  if (!(GALLERY ?? isNew) || manifest.kiosk || document.getElementById('gallery-open')) return;
  const folder = new URL('.', ADDRESS).pathname;
  const isInGallery = name.startsWith(folder);
  // An exhibit of someone's own does not lead to ours.
  if (!isInGallery && new URLSearchParams(location.search).has('exhibit')) return;
  const href = isInGallery ? `${ADDRESS.href}#${name.slice(folder.length).replace(/\.json$/, '')}` : ADDRESS.href;
  const leave = async () => {
    await save()?.catch(() => undefined);
    location.assign(href);
  };
  const opener = element('button', { id: 'gallery-open', type: 'button', onclick: () => void leave() }, icon(), 'Gallery');
  byId('open', HTMLElement).before(opener);
  if (isInGallery) byId('placard-text', HTMLElement).append(element('p', {}, element('a', { href }, 'Its licence and source, and the rest of the gallery')));
  else if (!isNew) invite(opener);
}
