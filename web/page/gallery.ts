// The ways from the page to the gallery, on a site that has one.

import { byId, element } from './dom';
import type { PageExhibit } from './exhibit';

const SVG = 'http://www.w3.org/2000/svg';
/** A framed landscape, as the class and outline of each part. */
const ICON = [
  ['tint', 'M2 3h20v18H2z'],
  ['paper', 'M5 6h14v12H5z'],
  ['', 'M5 16l4-5 4 4 2-2 4 4'],
] as const;

/** A packed exhibit has the page's scripts, but not the gallery. */
export const GALLERY = BUILD.ports && !document.querySelector('meta[name="quadrant-exhibit"]') ? new URL('gallery/index.html', document.baseURI) : undefined;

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

/** Call it once the placard is there. `save` puts the visitor's last changes on the disk. */
export function offerGallery({ name, manifest }: PageExhibit, save: () => Promise<void> | undefined): void {
  if (!GALLERY || manifest.kiosk) return;
  const folder = new URL('.', GALLERY).pathname;
  const isInGallery = name.startsWith(folder);
  // An exhibit of someone's own does not lead to ours.
  if (!isInGallery && new URLSearchParams(location.search).has('exhibit')) return;
  const href = isInGallery ? `${GALLERY.href}#${name.slice(folder.length).replace(/\.json$/, '')}` : GALLERY.href;
  const leave = async () => {
    await save()?.catch(() => undefined);
    location.assign(href);
  };
  byId('open', HTMLElement).before(element('button', { id: 'gallery-open', type: 'button', onclick: () => void leave() }, icon(), 'Gallery'));
  if (isInGallery) byId('placard-text', HTMLElement).append(element('p', {}, element('a', { href }, 'Its licence and source, and the rest of the gallery')));
}
