// Downloads a file that a link names, from a server that nobody has vouched for.

import { gather } from '../lib/gather';
import { inPlainWords, refusalOf, unlessStalled } from '../lib/resources';

/** For all the files of a link together. */
export const LARGEST_LINK = 1 << 30;
const LONGEST_ADDRESS = 2000;
const LONGEST_NAME = 60;
const WEB_PAGE = /^\s*<(!doctype html|html)\b/i;

/** The visitor has said no. */
export class Declined extends Error {}

interface Terms {
  limit: number;
  /** Resolves if a redirect may be followed wherever it leads. */
  mayFollow: () => Promise<void>;
  onProgress: (loaded: number, total: number) => void;
}

export function addressOf(text: string): URL {
  if (text.length > LONGEST_ADDRESS) throw new Error(`an address has at most ${LONGEST_ADDRESS} characters`);
  let url: URL;
  try {
    url = new URL(text || '//', location.href);
  } catch {
    throw new Error(`"${text}" is not the address of a file`);
  }
  if (!['http:', 'https:'].includes(url.protocol)) throw new Error(`a link opens only http and https addresses, not ${url.protocol}`);
  // What comes before the @ can pass for the site's name.
  if (url.username || url.password) throw new Error('an address may not have a user or a password in it');
  return url;
}

/** One that the shell can be given, whatever the address holds. */
function nameOf({ pathname }: URL): string {
  const last = pathname.replace(/.*\//, '').replace(/%([2-7][\da-f])/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
  return last.replace(/[^\w.+,@-]/g, '_').slice(-LONGEST_NAME).replace(/^[.-]+/, '') || 'download';
}

/** A browser gives the same error whatever kept it from an answer. */
function unreachable(url: URL): Error {
  if (url.protocol === 'http:' && location.protocol === 'https:') return new Error('a page on https may not fetch from http');
  return new Error('the server cannot be reached, or does not let other sites read the file (CORS)');
}

async function receive(response: Response, { limit, onProgress }: Terms, alive: () => void): Promise<Blob> {
  if (!response.ok) throw refusalOf(response);
  const total = Number(response.headers.get('Content-Length'));
  const check = (length: number) => {
    if (Math.max(length, total) > limit) throw new Error(`a link opens at most ${LARGEST_LINK >> 30} GiB: download the file, and drop it here`);
    alive();
    onProgress(length, Math.max(length, total, 1));
  };
  check(0);
  const contents = response.body ? await gather(response.body, check) : new Blob();
  if (contents.size === 0) throw new Error('the file is empty');
  if (WEB_PAGE.test(await contents.slice(0, 100).text())) throw new Error('it is a web page: the link must name the file itself');
  return contents;
}

/** Returns nothing if it ends at a redirect that `init` does not let it follow. */
function attempt(url: URL, init: RequestInit, terms: Terms): Promise<Blob | undefined> {
  const over = new AbortController();
  return unlessStalled(async (stalled, alive) => {
    stalled.onabort = () => { over.abort(); };
    const response = await fetch(url, { ...init, signal: over.signal, cache: 'no-store', referrerPolicy: 'no-referrer' }).catch((error: unknown) => {
      if (!(error instanceof TypeError)) throw error;
      if (init.mode === 'same-origin') return undefined;
      throw url.origin === location.origin && init.redirect === 'manual' ? error : unreachable(url);
    });
    return !response || response.type === 'opaqueredirect' ? undefined : receive(response, terms, alive);
  }).finally(() => { over.abort(); });
}

export async function fetchFile(url: URL, terms: Terms): Promise<File> {
  const isOurs = url.origin === location.origin;
  // The service worker leaves a request for a range alone, and would otherwise read all of the file first and keep it.
  const headers = isOurs ? { Range: 'bytes=0-' } : undefined;
  try {
    let contents = await attempt(url, { redirect: 'manual', headers }, terms);
    if (!contents && isOurs) contents = await attempt(url, { mode: 'same-origin', headers }, terms);
    contents ??= await terms.mayFollow().then(() => attempt(url, { headers }, terms));
    return new File(contents ? [contents] : [], nameOf(url));
  } catch (error) {
    throw error instanceof Declined ? error : new Error(`cannot fetch ${url.href}: ${inPlainWords(error)}`, { cause: error });
  }
}
