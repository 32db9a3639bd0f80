// Has the service worker keep what this page needs, so that the next visit works with no network.

import { persistently, RANGED_MARK, readResource } from '../lib/resources';
import type { PageExhibit } from './exhibit';
import { GALLERY } from './gallery';
import { PROGRESS } from './port-progress';

/** Leaves the network to the exhibit while it starts. */
const DELAY_MS = 2000;
/** About five minutes' worth. The next visit starts again. */
const MOST_TRIES = 24;

export function keepForOffline({ options }: PageExhibit): void {
  // A page on plain HTTP has none, and a file or the studio's preview needs none.
  if (!location.protocol.startsWith('http') || !('serviceWorker' in navigator)) return;
  const others = [...(options.images ?? []), ...(GALLERY ? [GALLERY] : [])].map(String);
  const hopeless = new AbortController();
  let tries = 0;
  const attempt = () =>
    register(others).catch((error: unknown) => {
      if (++tries === MOST_TRIES) hopeless.abort(error);
      throw error;
    });
  setTimeout(() => {
    persistently(attempt, hopeless.signal).then(
      () => (document.documentElement.dataset.offline = 'ready'),
      (error: unknown) => {
        console.info('Quadrant will not work offline here:', error);
      },
    );
  }, DELAY_MS);
}

/** The chunks that quadrant pack has listed, to be kept before any program reads them. */
async function listedChunks(): Promise<string[]> {
  const address = document.querySelector<HTMLMetaElement>('meta[name="quadrant-offline"]')?.content;
  if (address === undefined || new URLSearchParams(location.search).has('exhibit')) return [];
  const list = new URL(address, document.baseURI);
  const names = new TextDecoder().decode(await readResource(list, 'the list of files to keep'));
  return names.split('\n').map((name) => new URL(name, list).href);
}

/** Waits for any installation to end, and fails if that leaves no worker. */
async function activeWorker(registration: ServiceWorkerRegistration): Promise<ServiceWorker> {
  const coming = registration.installing ?? registration.waiting;
  while (coming && !['activated', 'redundant'].includes(coming.state)) {
    await new Promise((resolve) => (coming.onstatechange = resolve));
  }
  if (!registration.active) throw new Error("the site's files could not all be fetched");
  return registration.active;
}

async function register(others: string[]): Promise<void> {
  const { serviceWorker } = navigator;
  const active = await activeWorker(await serviceWorker.register(new URL('sw.js', document.baseURI)));
  const listed = await listedChunks();
  // The worker sees for itself what is fetched once it is in control, but not what came before.
  const entries = performance.getEntriesByType('resource').map(({ name }) => name);
  // An image that is read by ranges must not be fetched whole.
  const fetched = entries.filter((name) => name !== PROGRESS.href && performance.getEntriesByName(RANGED_MARK + name).length === 0);
  const { data } = await new Promise<MessageEvent<string>>((resolve) => {
    serviceWorker.onmessage = resolve;
    active.postMessage([location.href, ...others, ...fetched, ...listed, ...Array.from(document.images, ({ src }) => src)]);
  });
  if (data !== 'kept') throw new Error(data);
}

// By default the browser remembers only 250 files, and an exhibit may start with more chunks than that.
performance.setResourceTimingBufferSize(20_000);
