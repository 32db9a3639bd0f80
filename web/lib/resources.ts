// Fetches the site's files, which a single-file exhibit carries inside its own page.

import { messageOf, QuadrantError } from './errors';
import { hasFingerprint } from './fingerprint';
import { takeResponse } from './head-start';

/** The pauses before the second and third try. A guest's read waits meanwhile, and then gets EIO. */
const RETRY_MS = [300, 1500];
/** A request is given up when nothing has come for this long. */
export const STALLED_MS = 30_000;
const LONGEST_PAUSE_MS = 15_000;
const TOO_EARLY_OR_OFTEN = [408, 425, 429];

/** Starts the name of the performance mark by which the page knows an address that it must not fetch whole. */
export const RANGED_MARK = 'quadrant-ranged ';

/** A failure that asking again at once will not cure. */
export class Refusal extends Error {}

export interface Reading {
  cache?: RequestCache;
  /** The length that the file must have. */
  size?: number;
  /** How its SHA-256 must begin, in hexadecimal. */
  fingerprint?: string;
  /** Hears how much has come, which goes back to nothing with a new try. */
  onProgress?: (loaded: number) => void;
}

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

/** The error for an answer that is not the file. */
export function refusalOf({ status }: Response): Error {
  const lasting = status >= 400 && status < 500 && !TOO_EARLY_OR_OFTEN.includes(status);
  return new (lasting ? Refusal : Error)(`the server answered ${status}`);
}

/** Each browser has its own words for a failure of the network, and none of them are plain. */
export function inPlainWords(error: unknown): string {
  if (error instanceof DOMException && ['AbortError', 'TimeoutError'].includes(error.name)) return 'the server has stopped answering';
  return error instanceof TypeError ? 'the connection to the server failed' : messageOf(error);
}

/** As fetch. */
export function fetchResource(url: URL, init?: RequestInit): Promise<Response> {
  const bytes = carriedFile(url);
  return bytes ? Promise.resolve(new Response(bytes)) : (takeResponse(url, init?.signal) ?? fetch(url, init));
}

/** An address from which the browser itself can load a file, such as a worker's script. */
export function resourceAddress(url: URL, type = 'text/javascript'): string {
  const bytes = carriedFile(url);
  return bytes ? URL.createObjectURL(new Blob([bytes], { type })) : url.href;
}

/** Runs an attempt whose signal aborts it once it has gone too long without calling `alive`. */
export async function unlessStalled<Result>(attempt: (signal: AbortSignal, alive: () => void) => Promise<Result>): Promise<Result> {
  const stalled = new AbortController();
  let timer: ReturnType<typeof setTimeout> | undefined;
  const alive = () => {
    clearTimeout(timer);
    timer = setTimeout(stalled.abort.bind(stalled, undefined), STALLED_MS);
  };
  alive();
  try {
    return await attempt(stalled.signal, alive);
  } finally {
    clearTimeout(timer);
  }
}

function readOnce(url: URL, { cache, size, fingerprint, onProgress }: Reading): Promise<Uint8Array<ArrayBuffer>> {
  return unlessStalled(async (signal, alive) => {
    const response = await fetchResource(url, { cache, signal });
    // The refusal itself may have come from the cache.
    if (!response.ok) throw cache === 'force-cache' ? new Error(`the server answered ${response.status}`) : refusalOf(response);
    const parts: Uint8Array[] = [];
    let length = 0;
    const wrongFile = () => new Error(`the server sent something other than the ${size ?? 0} bytes expected`);
    const write = (part: Uint8Array) => {
      alive();
      if ((length += part.length) > (size ?? Infinity)) throw wrongFile();
      parts.push(part);
      onProgress?.(length);
    };
    await response.body?.pipeTo(new WritableStream({ write }));
    if (length !== (size ?? length)) throw wrongFile();
    const whole = new Uint8Array(length);
    for (const part of parts.reverse()) whole.set(part, (length -= part.length));
    if (fingerprint !== undefined && !(await hasFingerprint(whole, fingerprint))) throw new Error('it arrived damaged');
    return whole;
  });
}

/** Fetches a whole file, or fails with a message that says what it is, and with the last failure as its cause. */
export async function readResource(url: URL, what: string, reading: Reading = {}): Promise<Uint8Array<ArrayBuffer>> {
  const attempt = (tries: number) => readOnce(url, tries > 0 ? { ...reading, cache: 'reload' } : reading);
  try {
    return await (isRemote(url) ? withRetries(attempt) : attempt(0));
  } catch (error) {
    const advice = url.protocol === 'file:' && typeof document !== 'undefined' ? '; a folder needs a web server, such as quadrant serve' : '';
    throw Object.assign(new QuadrantError('download', `cannot load ${what} from ${url.href}: ${inPlainWords(error)}${advice}`), { cause: error });
  }
}

export function isRemote(url: URL): boolean {
  return url.protocol.startsWith('http') && !carrierOf(url);
}

const modules = new Map<string, Promise<unknown>>();
let failedImports = 0;

/** As import, which web/build.js hides from bundlers. */
export function importModule(address: string): Promise<unknown> {
  return import(address);
}

/** Imports a script of the site, once. */
export function importResource(url: URL, what: string): Promise<unknown> {
  const attempt = () =>
    // A browser remembers that an address has failed.
    importModule(isRemote(url) && failedImports > 0 ? `${url.href}?try=${failedImports}` : resourceAddress(url)).catch(() => {
      failedImports++;
      throw new QuadrantError('download', `cannot load ${what} from ${url.href}`);
    });
  const importing = modules.get(url.href) ?? withRetries(attempt);
  modules.set(url.href, importing);
  importing.catch(() => modules.delete(url.href));
  return importing;
}

/** `attempt` is told how many tries have failed. */
export async function withRetries<Result>(attempt: (tries: number) => Promise<Result>): Promise<Result> {
  for (let tries = 0; ; tries++) {
    try {
      return await attempt(tries);
    } catch (error) {
      if (tries === RETRY_MS.length || error instanceof Refusal) throw error;
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS[tries]));
    }
  }
}

/** Tries until it succeeds or `signal` ends it, at growing intervals. `onTrouble` hears of the first failure. */
export async function persistently<Result>(attempt: () => Promise<Result>, signal?: AbortSignal, onTrouble?: (error: unknown) => void): Promise<Result> {
  for (let tries = 0; ; tries++) {
    try {
      return await attempt();
    } catch (error) {
      signal?.throwIfAborted();
      if (tries === 0) onTrouble?.(error);
    }
    await new Promise((resolve) => setTimeout(resolve, Math.min(1000 * 2 ** tries, LONGEST_PAUSE_MS)));
    signal?.throwIfAborted();
  }
}
