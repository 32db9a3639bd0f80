// Reads parts of a disk or CD image where it lies: in a Blob, or on a server that answers Range requests.

import { QuadrantError } from './errors';
import { carrierOf, fetchResource, inPlainWords, isRemote, RANGED_MARK, Refusal, refusalOf, STALLED_MS, withRetries } from './resources';

/** The most that is taken from a server that only sends whole files. */
const LARGEST_WHOLE = 32 << 20;
/** For a whole request, however slowly it comes. */
const LONGEST_MS = 2 * STALLED_MS;
const PARTIAL_CONTENT = 206;
const RANGE_NOT_SATISFIABLE = 416;

export interface Ranges {
  size: number;
  /** The image, if it is a Blob, which a browser's worker reads for itself. */
  blob?: Blob;
  read(offset: number, length: number): Promise<Uint8Array>;
}

export function rangesOfBlob(blob: Blob): Ranges {
  return { size: blob.size, blob, read: async (offset, length) => new Uint8Array(await blob.slice(offset, offset + length).arrayBuffer()) };
}

function fetchRange(url: URL, offset: number, length: number): Promise<Response> {
  // Chromium's cache makes requests for one address wait for each other.
  const init = { cache: 'no-store', signal: AbortSignal.timeout(LONGEST_MS) } as const;
  return fetch(url, { ...init, headers: { Range: `bytes=${offset}-${offset + length - 1}` } });
}

/** Another origin shows Content-Range only if it chooses to, but always Content-Length. */
async function sizeOf(url: URL, first: Response): Promise<number> {
  const total = /\/(\d+)$/.exec(first.headers.get('Content-Range') ?? '')?.[1];
  if (total !== undefined) return Number(total);
  const head = await fetch(url, { method: 'HEAD', cache: 'no-store', signal: AbortSignal.timeout(STALLED_MS) });
  const length = head.ok ? head.headers.get('Content-Length') : null;
  if (length === null) throw new Error('the server does not give its size');
  return Number(length);
}

async function wholeOf(response: Response): Promise<Blob> {
  const refusal = new Refusal(`the server does not answer Range requests, which an image of more than ${LARGEST_WHOLE >> 20} MiB needs`);
  let length = 0;
  const limit = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, controller) {
      length = Math.max(length + chunk.length, Number(response.headers.get('Content-Length')) > LARGEST_WHOLE ? Infinity : 0);
      if (length > LARGEST_WHOLE) throw refusal;
      controller.enqueue(chunk);
    },
  });
  // Response hides the cause of a stream's failure.
  return new Response(response.body?.pipeThrough(limit)).blob().catch((error: unknown) => {
    throw length > LARGEST_WHOLE ? refusal : error;
  });
}

async function open(url: URL): Promise<Ranges> {
  if (carrierOf(url) ?? url.protocol === 'blob:') return rangesOfBlob(await (await fetchResource(url)).blob());
  performance.mark(RANGED_MARK + url.href);
  const first = await fetchRange(url, 0, 1);
  if (first.status === RANGE_NOT_SATISFIABLE) return rangesOfBlob(new Blob());
  if (!first.ok) throw refusalOf(first);
  if (first.status !== PARTIAL_CONTENT) return rangesOfBlob(await wholeOf(first));
  await first.body?.cancel();
  const modified = first.headers.get('Last-Modified');

  const read = async (offset: number, length: number) => {
    const response = await fetchRange(url, offset, length);
    const changed = response.headers.get('Last-Modified') !== modified;
    if (response.status !== PARTIAL_CONTENT || changed) {
      await response.body?.cancel();
      throw new Error(response.status === PARTIAL_CONTENT ? 'it has changed on the server' : `the server answered ${response.status}`);
    }
    const bytes = new Uint8Array(await response.arrayBuffer());
    if (bytes.length !== length) throw new Error(`the server sent ${bytes.length} bytes for a range of ${length}`);
    return bytes;
  };
  const readPatiently = (offset: number, length: number) =>
    withRetries(() => read(offset, length)).catch((error: unknown) => {
      throw new Error(inPlainWords(error));
    });
  return { size: await sizeOf(url, first), read: readPatiently };
}

export async function rangesOfAddress(url: URL): Promise<Ranges> {
  try {
    return await (isRemote(url) ? withRetries(() => open(url)) : open(url));
  } catch (error) {
    throw new QuadrantError('download', `cannot load an image from ${url.href}: ${inPlainWords(error)}`);
  }
}
