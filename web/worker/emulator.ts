// Starts the Go program and gives it the processor whenever it has work.

import type { DiskStatus, NetworkStatus } from '../quadrant';
import { messageOf } from '../lib/errors';
import type { SentMedia } from '../lib/media';
import type { ChunkRequest, RangeRequest } from '../lib/protocol';
import { readBlob } from './blobs';
import { instantiateWithJit } from './jit-host';
import type { LateParts } from './late';
import { readProfile, writeProfile } from './profiles';

/** From the Go distribution's wasm_exec.js, which the build puts ahead of this bundle. */
declare class Go {
  importObject: WebAssembly.Imports;
  run(instance: WebAssembly.Instance): Promise<void>;
}

/** What the Go side calls; see wasm/main.go. */
export interface Listener {
  resolve(id: number, result: unknown): void;
  reject(id: number, code: string, message: string): void;
  disk(status: DiskStatus): void;
  network(status: NetworkStatus): void;
  chunk(request: ChunkRequest): void;
  range(request: RangeRequest): void;
  media(status: SentMedia): void;
  mediumProblem(message: string): void;
  /** Null says that it is damaged. */
  lateImage(receive: (image: Uint8Array | null) => void): void;
  crash(message: string): void;
  halt(message: string): void;
}

interface Exports {
  /** Begins a call, which the listener hears the end of. */
  call(id: number, method: string, params: unknown): void;
  /**
   * Runs for one slice. Returns the milliseconds until the next is due, or -1 for "when woken".
   * With `saveFirst`, programs run only while the disk has nothing left to save.
   */
  step(saveFirst: boolean): number;
}

export type Emulator = Pick<Exports, 'call'>;

/** setTimeout fires at once for anything longer. */
const LONGEST_TIMEOUT = 2 ** 31 - 1;

export async function startEmulator(wasm: BufferSource, late: LateParts, listener: Listener): Promise<Emulator> {
  const go = new Go();
  const instance = await instantiateWithJit(wasm, go.importObject, () => late.hasCode());
  late.attach(instance.exports);

  // A message to ourselves lets other events in between slices, without the 4 ms floor of a timer.
  const { port1, port2 } = new MessageChannel();
  let posted = false;
  let timer: ReturnType<typeof setTimeout> | undefined;
  const wake = () => {
    if (!posted) port2.postMessage(null);
    posted = true;
  };

  const exports = await new Promise<Exports>((ready) => {
    Object.assign(globalThis, { quadrantHost: { ...listener, readBlob, readProfile, writeProfile, wake, ready } });
    go.run(instance).then(
      () => {
        listener.crash("it stopped unexpectedly; the browser's console has the details");
      },
      (error: unknown) => {
        listener.crash(messageOf(error));
      },
    );
  });

  port1.onmessage = () => {
    posted = false;
    clearTimeout(timer);
    const delay = exports.step(late.isOverdue());
    if (delay === 0) wake();
    else if (delay > 0) timer = setTimeout(wake, Math.min(Math.ceil(delay), LONGEST_TIMEOUT));
  };
  return exports;
}
