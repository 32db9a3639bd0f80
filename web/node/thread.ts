// Runs the browser's worker in a thread of Node.js.

import { readFileSync } from 'node:fs';
import { runInThisContext } from 'node:vm';
import { parentPort, workerData } from 'node:worker_threads';
import { FairChannel } from './fair-channel';

const scope = Object.assign(globalThis as object, {
  self: globalThis,
  MessageChannel: FairChannel,
  onmessage: undefined as ((event: { data: unknown }) => void) | undefined,
  postMessage(message: unknown, options?: { transfer: ArrayBuffer[] }) {
    parentPort?.postMessage(message, options?.transfer);
  },
});

const script = new URL(workerData as string);
runInThisContext(readFileSync(script, 'utf8'), { filename: script.href });
parentPort?.on('message', (data: unknown) => {
  scope.onmessage?.({ data });
});
