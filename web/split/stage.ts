// The thread of Node.js in which the rehearsal runs. Each machine's worker takes its turn in this same thread, where its marks can be read.

import 'fake-indexeddb/auto';
import { readFileSync } from 'node:fs';
import { runInThisContext } from 'node:vm';
import { parentPort, workerData } from 'node:worker_threads';
import type { Report, Request } from '../lib/protocol';
import { FairChannel } from '../node/fair-channel';
import { rehearse } from './rehearsal';

type Receiver = (event: { data: Request }) => void;
type Script = (postMessage: (data: Report) => void) => Receiver;

const memories: WebAssembly.Memory[] = [];

class Worker {
  onmessage: (event: { data: Report }) => void = () => undefined;
  readonly #receive: Receiver;

  constructor(address: string) {
    // Each has its own two names for messages, since an earlier one may still be sending.
    const script = runInThisContext(`(postMessage) => { let onmessage; ${readFileSync(new URL(address), 'utf8')}; return onmessage; }`) as Script;
    this.#receive = script((data) => setImmediate(() => { this.onmessage({ data }); }));
  }

  postMessage(data: Request): void {
    setImmediate(this.#receive, { data });
  }

  terminate(): void {
    this.onmessage = () => undefined;
  }
}

const { instantiate } = WebAssembly;
WebAssembly.instantiate = (async (bytes: BufferSource, imports?: WebAssembly.Imports) => {
  // Node.js has modules of its own.
  if (!imports?.quadrant_jit) return instantiate(bytes, imports);
  // The translator waits for the late parts.
  const made = await instantiate(bytes, { ...imports, quadrant_jit: { ...imports.quadrant_jit, ready: () => false } });
  memories.push(made.instance.exports.mem as WebAssembly.Memory);
  return made;
}) as typeof instantiate;

const locks = { request: (_name: string, _options: unknown, hold: () => Promise<void>) => hold() };
Object.defineProperty(globalThis, 'navigator', { value: { locks } });
Object.assign(globalThis, { self: globalThis, Worker, MessageChannel: FairChannel });

const { image, size } = workerData as { image: string; size: number };
await rehearse(new URL(image));
const marks = new Uint8Array(size);
for (const { buffer } of memories) new Uint8Array(buffer, 0, size).forEach((bits, i) => (marks[i] = bits | (marks[i] ?? 0)));
parentPort?.postMessage(marks);
