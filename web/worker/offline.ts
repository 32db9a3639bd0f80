// The service worker, sw.js, which lets the page work with no network after its first visit.
//
// A file that is named after its contents comes from the cache. Any other comes from the network
// while there is one, so that a visitor is never held back on an old release or an old exhibit.

import { fingerprintOf, hasFingerprint } from '../lib/fingerprint';

/** Filled in by web/build.js: the files that the page may need, relative to this one. */
declare const SITE_FILES: string[];

interface LongEvent extends Event {
  waitUntil(work: Promise<unknown>): void;
}

interface Events {
  install: LongEvent;
  activate: LongEvent;
  fetch: LongEvent & { request: Request; respondWith(response: Promise<Response>): void };
  message: LongEvent & { data: string[]; source: MessagePort };
}

const scope = self as unknown as {
  addEventListener<Type extends keyof Events>(type: Type, listener: (event: Events[Type]) => void): void;
  skipWaiting(): Promise<void>;
  clients: { claim(): Promise<void> };
};

const SITE = new URL('.', location.href).href;
const CACHE = `quadrant:${SITE}`;
const OWN_FILES = SITE_FILES.map((file) => SITE + file);
const CHUNK = /\/chunks\/[\da-f]{2}\/[\da-f]+\.bin$/;
const SERVER_ERROR = 500;
/** A network that answers nothing for this long counts as absent, if the cache has the file. */
const PATIENCE_MS = 4000;

class NotTheFile extends Error {}

/** A page is the same file whatever follows its name. */
function keyOf(address: string): string {
  return address.replace(/[?#].*/, '').replace(/\/$/, '/index.html');
}

/** Whatever else shares the folder, such as a site's own pages, is not this worker's business. */
function isOurs(key: string): boolean {
  return key.startsWith(`${location.origin}/`) && (OWN_FILES.includes(key) || /\.(bin|snapshot)$/.test(key));
}

/** A network's login page, or a server's own page for any file that it lacks, must not be kept in the file's place. */
async function isGenuine(key: string, response: Response, body: ArrayBuffer): Promise<boolean> {
  const fingerprint = fingerprintOf(key);
  if (fingerprint !== undefined) return hasFingerprint(body, fingerprint);
  if (response.headers.get('Content-Type')?.startsWith('text/html') !== true) return true;
  // Servers redirect index.html to its folder, and some redirect any page to its name without .html.
  return !/\.(bin|css|js|json|snapshot|svg|txt|woff2)$/.test(key) && [key, key.replace(/\.html$/, '')].includes(keyOf(response.url));
}

/** Fails if the response turns out to be cut short, or not to be the file. */
async function store(key: string, response: Response): Promise<void> {
  const body = await response.arrayBuffer();
  if (!(await isGenuine(key, response, body))) throw new NotTheFile(key);
  // A copy, because a browser refuses a page that has been through a redirect.
  await (await caches.open(CACHE)).put(key, new Response(body, { headers: response.headers }));
}

async function fetchAndKeep(request: Request, key: string, kept?: Response): Promise<Response> {
  const response = await fetch(request);
  if (response.status >= SERVER_ERROR) return kept ?? response;
  if (response.status !== 200) return response;
  return store(key, response.clone()).then(
    () => response,
    // A DOMException is the cache's own, such as that it is full, and must not fail the request.
    (error: unknown) => (error instanceof DOMException ? response : (kept ?? response)),
  );
}

async function answer(request: Request): Promise<Response> {
  const key = keyOf(request.url);
  const kept = await caches.match(key, { cacheName: CACHE, ignoreVary: true }).catch(() => undefined);
  if (!kept) return isOurs(key) ? fetchAndKeep(request, key) : fetch(request);
  if (fingerprintOf(key) !== undefined || (CHUNK.test(key) && request.cache !== 'reload')) return kept;
  const late = new Promise<Response>((resolve) => setTimeout(resolve, PATIENCE_MS, kept));
  return Promise.race([fetchAndKeep(request, key, kept).catch(() => kept), late]);
}

/** Fails, having kept all that it could, if a later try might get more. Files that the server lacks count only if they are the site's own. */
async function keep(addresses: string[]): Promise<void> {
  const cache = await caches.open(CACHE);
  const missed: string[] = [];
  for (const key of new Set(addresses.map(keyOf))) {
    if (!key.startsWith(`${location.origin}/`) || (await cache.match(key, { ignoreVary: true }))) continue;
    const fetchInto = async (cache: RequestCache) => {
      const response = await fetch(key, { cache });
      if (response.status !== 200) throw response.status < SERVER_ERROR ? new NotTheFile(key) : new Error(key);
      await store(key, response);
    };
    await fetchInto('default')
      .catch(() => fetchInto('reload'))
      .catch((error: unknown) => {
        if (OWN_FILES.includes(key) || !(error instanceof NotTheFile)) missed.push(key);
      });
  }
  if (missed.length > 0) throw new Error(`cannot keep ${missed.join(', ')}`);
}

async function dropOldReleases(): Promise<void> {
  const cache = await caches.open(CACHE);
  for (const { url } of await cache.keys()) {
    if ((url.startsWith(`${SITE}engine/`) || url.startsWith(`${SITE}page/`)) && !OWN_FILES.includes(url)) await cache.delete(url);
  }
}

scope.addEventListener('install', (event) => {
  // A failure leaves the last release in charge, and the page tries again.
  event.waitUntil(keep(OWN_FILES).then(() => scope.skipWaiting()));
});

scope.addEventListener('activate', (event) => {
  event.waitUntil(dropOldReleases().then(() => scope.clients.claim()));
});

scope.addEventListener('message', (event) => {
  const outcome = keep([...OWN_FILES, ...event.data]).then(() => 'kept', String);
  event.waitUntil(outcome.then((word) => { event.source.postMessage(word); }));
});

scope.addEventListener('fetch', (event) => {
  const { request } = event;
  if (request.method === 'GET' && request.url.startsWith(`${location.origin}/`) && !request.headers.has('Range')) event.respondWith(answer(request));
});
