// Fetches the site's files, which a single-file exhibit carries inside its own page.

import { messageOf, QuadrantError } from './errors';

/** The pauses before the second and third try. A guest's read waits meanwhile, and then gets EIO. */
const RETRY_MS = [300, 1500];
/** A request for a part of an image is given up after this long. */
export const STALLED_MS = 60_000;

let carried: Map<string, Element> | undefined;

/** The script element that holds a file in base 64, if the page carries that file. */
export function carrierOf(url: URL): Element | undefined {
  if (typeof document === 'undefined') return undefined;
  carried ??= new Map(
    Array.from(document.querySelectorAll('script[data-quadrant-file]'), (element) => [
      new URL(element.getAttribute('data-quadrant-file') ?? '', document.baseURI).href,
      element,
    ]),
  );
  return carried.get(url.href);
}

function carriedFile(url: URL): Uint8Array<ArrayBuffer> | undefined {
  const element = carrierOf(url);
  if (!element) return undefined;
  const text = atob(element.textContent);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

/** As fetch. */
export function fetchResource(url: URL, init?: RequestInit): Promise<Response> {
  const bytes = carriedFile(url);
  return bytes ? Promise.resolve(new Response(bytes)) : fetch(url, init);
}

/** An address from which the browser itself can load a file, such as a worker's script. */
export function resourceAddress(url: URL, type = 'text/javascript'): string {
  const bytes = carriedFile(url);
  return bytes ? URL.createObjectURL(new Blob([bytes], { type })) : url.href;
}

/** Fetches a whole file, or fails with a message that says what it is. */
export async function readResource(url: URL, what: string, init?: RequestInit): Promise<Uint8Array<ArrayBuffer>> {
  try {
    const response = await fetchResource(url, init);
    if (!response.ok) throw new Error(`the server answered ${response.status}`);
    return new Uint8Array(await response.arrayBuffer());
  } catch (error) {
    const advice = url.protocol === 'file:' && typeof document !== 'undefined' ? '; a folder needs a web server, such as quadrant serve' : '';
    throw new QuadrantError('download', `cannot load ${what} from ${url.href}: ${messageOf(error)}${advice}`);
  }
}

export async function withRetries<Result>(attempt: (again: boolean) => Promise<Result>): Promise<Result> {
  for (let tries = 0; ; tries++) {
    try {
      return await attempt(tries > 0);
    } catch (error) {
      if (tries === RETRY_MS.length) throw error;
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS[tries]));
    }
  }
}
