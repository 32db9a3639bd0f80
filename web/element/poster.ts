// What <hpux-machine> shows, having downloaded nothing, until it is clicked or scrolled into view.

import { element } from '../page/dom';
import type { View } from './view';

/** Resolves with what has ended the wait that the `start` attribute asks for. `signal` ends it too. */
export async function awaitCue(host: HTMLElement, view: View, signal: AbortSignal): Promise<'click' | 'view' | undefined> {
  const start = host.getAttribute('start');
  if ((start !== 'click' && start !== 'view') || signal.aborted) return undefined;
  const picture = host.getAttribute('poster');
  const poster = element('div', { id: 'poster' }, element('button', { type: 'button' }, host.getAttribute('start-label') ?? 'Start the machine'));
  if (picture) poster.prepend(element('img', { loading: 'lazy', alt: '', src: picture }));
  const covered = [...view.glass.children, view.keys] as HTMLElement[];
  for (const part of covered) part.style.visibility = 'hidden';
  view.glass.append(poster);

  let observer: IntersectionObserver | undefined;
  try {
    return await new Promise((resolve) => {
      poster.onclick = resolve.bind(null, 'click');
      signal.addEventListener('abort', resolve.bind(null, undefined));
      if (start !== 'view') return;
      observer = new IntersectionObserver((entries) => {
        if (entries.some(({ isIntersecting }) => isIntersecting)) resolve('view');
      });
      observer.observe(host);
    });
  } finally {
    observer?.disconnect();
    poster.remove();
    for (const part of covered) part.style.visibility = '';
  }
}
