// Has the service worker keep what this page needs, so that the next visit works with no network.

import type { PageExhibit } from './exhibit';
import { GALLERY } from './gallery';
import { PROGRESS } from './port-progress';

/** Leaves the network to the exhibit while it starts. */
const DELAY_MS = 2000;
const PARTIAL_CONTENT = 206;

export function keepForOffline({ options }: PageExhibit): void {
  setTimeout(() => {
    register([...(options.images ?? []), ...(GALLERY ? [GALLERY] : [])]).catch((error: unknown) => {
      console.info('Quadrant will not work offline here:', error);
    });
  }, DELAY_MS);
}

/** The chunks that quadrant pack has listed, to be kept before any program reads them. */
async function listedChunks(): Promise<string[]> {
  const address = document.querySelector<HTMLMetaElement>('meta[name="quadrant-offline"]')?.content;
  if (address === undefined || new URLSearchParams(location.search).has('exhibit')) return [];
  const list = new URL(address, document.baseURI);
  const response = await fetch(list);
  return response.ok ? (await response.text()).split('\n').map((name) => new URL(name, list).href) : [];
}

async function register(others: (string | URL)[]): Promise<void> {
  // A page on plain HTTP has none, and a file needs none.
  if (location.protocol === 'file:' || !('serviceWorker' in navigator)) return;
  const { serviceWorker } = navigator;
  await serviceWorker.register(new URL('sw.js', document.baseURI));
  // The worker sees for itself what is fetched once it is in control, but not what came before.
  const { active } = await serviceWorker.ready;
  const listed = await listedChunks();
  const entries = performance.getEntriesByType('resource') as PerformanceResourceTiming[];
  // An image that is read by ranges must not be fetched whole.
  const ranged = new Set(entries.filter(({ responseStatus }) => responseStatus === PARTIAL_CONTENT).map(({ name }) => name));
  const fetched = entries.map(({ name }) => name).filter((name) => !ranged.has(name) && name !== PROGRESS.href);
  serviceWorker.onmessage = () => (document.documentElement.dataset.offline = 'ready');
  active?.postMessage([location.href, ...others.map(String), ...fetched, ...listed]);
}

// By default the browser remembers only 250 files, and an exhibit may start with more chunks than that.
performance.setResourceTimingBufferSize(20_000);
