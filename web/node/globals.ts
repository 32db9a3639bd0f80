// What the library expects of a browser, for Node.js. The build puts these in the place of the
// globals of the same names, in the library alone.

import { open, readFile } from 'node:fs/promises';
import { pathToFileURL } from 'node:url';
import { Worker as Thread } from 'node:worker_threads';
import type { Report, Request } from '../lib/protocol';

/** Relative addresses start at the current folder. */
export const location = {
  get href(): string {
    return pathToFileURL(`${process.cwd()}/`).href;
  },
  get pathname(): string {
    return new URL(this.href).pathname;
  },
};

export async function fetch(address: string | URL, init?: RequestInit): Promise<Response> {
  const url = new URL(address);
  if (url.protocol !== 'file:') return globalThis.fetch(url, init);
  const [, first, last] = /^bytes=(\d+)-(\d+)$/.exec(new Headers(init?.headers).get('Range') ?? '') ?? [];
  return first === undefined ? new Response(await readFile(url)) : readRange(url, Number(first), Number(last));
}

/** Answers as a server would. */
async function readRange(url: URL, first: number, last: number): Promise<Response> {
  const file = await open(url);
  try {
    const { size, mtime } = await file.stat();
    const { buffer, bytesRead } = await file.read(new Uint8Array(last + 1 - first), { position: first });
    const headers = { 'Content-Range': `bytes ${first}-${last}/${size}`, 'Last-Modified': mtime.toISOString() };
    return new Response(buffer.subarray(0, bytesRead), { status: 206, headers });
  } finally {
    await file.close();
  }
}

/** It keeps the process alive only while a call waits for its answer. */
export class Worker {
  onmessage: (event: { data: Report }) => void = () => undefined;
  onerror: (event: { message: string }) => void = () => undefined;

  readonly #thread: Thread;
  readonly #unanswered = new Set<number>();

  constructor(script: string) {
    // The process's own flags, such as --input-type, may not suit a thread.
    this.#thread = new Thread(new URL('node-thread.js', import.meta.url), { workerData: script, execArgv: [] });
    this.#thread.on('message', (data: Report) => {
      if ('id' in data && this.#unanswered.delete(data.id) && this.#unanswered.size === 0) this.#thread.unref();
      this.onmessage({ data });
    });
    this.#thread.on('error', (error) => {
      this.onerror(error);
    });
  }

  postMessage(request: Request): void {
    this.#thread.postMessage(request);
    this.#unanswered.add(request.id);
    this.#thread.ref();
  }

  terminate(): void {
    void this.#thread.terminate();
  }
}
