// Presents the worker's handles as web streams.

import type { Data } from '../quadrant';
import type { Connection } from './connection';
import { QuadrantError } from './errors';
import type { Content, Handle } from './protocol';

/** Bounds the memory that one message takes, and the time it keeps the guest waiting. */
const LARGEST_WRITE = 1 << 20;

/** Reads from a handle only when the stream is read, so that what is unread stays in the machine, and in its snapshots. */
export function readable(connection: Connection, handle: Handle): ReadableStream<Uint8Array> {
  const release = () => releaseHandle(connection, handle);
  const pull = async (controller: ReadableStreamDefaultController<Uint8Array>) => {
    try {
      const bytes = await connection.call('read', { handle });
      if (bytes) {
        controller.enqueue(bytes);
        return;
      }
      controller.close();
    } catch (error) {
      controller.error(error);
    }
    await release();
  };
  return new ReadableStream<Uint8Array>({ pull, cancel: release }, { highWaterMark: 0 });
}

export function writable(connection: Connection, handle: Handle): WritableStream<Uint8Array> {
  const release = () => releaseHandle(connection, handle);
  return new WritableStream<Uint8Array>({
    async write(chunk) {
      try {
        const bytes = toBytes(chunk);
        for (let start = 0; start < bytes.length; start += LARGEST_WRITE) {
          // A copy, because posting a view would clone the whole buffer behind it.
          await connection.call('write', { handle, bytes: bytes.slice(start, start + LARGEST_WRITE) });
        }
      } catch (error) {
        await release();
        throw error;
      }
    },
    async close() {
      await connection.call('finish', { handle });
    },
    abort: release,
  });
}

export async function releaseHandle(connection: Connection, handle: Handle): Promise<void> {
  // It fails only on a stopped machine, which has no handles left.
  await connection.call('release', { handle }).catch(() => undefined);
}

export function toBytes(data: string | ArrayBuffer | ArrayBufferView): Uint8Array {
  if (typeof data === 'string') return new TextEncoder().encode(data);
  if (ArrayBuffer.isView(data)) return new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
  if (data instanceof ArrayBuffer) return new Uint8Array(data);
  throw new TypeError('data must be a string, bytes, a Blob or a ReadableStream');
}

export function toStream(data: Data): ReadableStream<Uint8Array> {
  if (data instanceof ReadableStream) return data;
  if (data instanceof Blob) return data.stream();
  const bytes = toBytes(data);
  return new ReadableStream({
    start(controller) {
      controller.enqueue(bytes);
      controller.close();
    },
  });
}

export async function toBlob(data: Data): Promise<Blob> {
  return data instanceof Blob ? data : new Response(toStream(data)).blob();
}

export function toContent(data: Data): Promise<Content> {
  return WORKER_READS_BLOBS ? toBlob(data) : collect(toStream(data));
}

export async function collect(stream: ReadableStream<Uint8Array>, limit = Infinity, signal?: AbortSignal): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let length = 0;
  await stream.pipeTo(
    new WritableStream({
      write(chunk) {
        length += chunk.length;
        if (length > limit) throw new QuadrantError('output-limit', `the program wrote more than ${limit} bytes`);
        chunks.push(chunk);
      },
    }),
    { signal },
  );
  const whole = new Uint8Array(length);
  let offset = 0;
  for (const chunk of chunks) {
    whole.set(chunk, offset);
    offset += chunk.length;
  }
  return whole;
}
