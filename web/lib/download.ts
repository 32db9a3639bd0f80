// Fetches the emulator and its base image, once for all the machines on a page, and sends them to each worker.
//
// Plain servers do not compress, so both are shipped compressed, as opaque files whose MIME type
// does not matter. The worker unpacks them.

import type { MachineOptions } from '../quadrant';
import { engineFile } from './addresses';
import type { Connection } from './connection';
import { messageOf } from './errors';
import { fingerprintOf } from './fingerprint';
import type { Downloads } from './protocol';
import { isRemote, persistently, readResource } from './resources';

type Progress = (loaded: number, total: number) => void;

/** How long after a start the late parts are fetched unasked. Until then the first program has the network to itself. */
const LATE_MS = 1000;
const TRYING = '; it is tried again until the server answers';

const watchers = new Set<Progress>();
const downloads = new Map<EnginePart, Promise<Uint8Array>>();
const arrived = { wasm: 0, image: 0 };

/** Resolves once the worker can be told to boot. */
export async function sendEmulator(connection: Connection, onProgress?: Progress): Promise<void> {
  const parts = await download(onProgress);
  // The boot fails if this does.
  connection.call('load', { ...parts, lateCode: lateCodeAddress() }).catch(() => undefined);
}

/** It is empty where the code is not on a server. */
function lateCodeAddress(): string {
  const url = engineFile('lateWasm');
  return isRemote(url) ? url.href : '';
}

async function download(onProgress?: Progress): Promise<Downloads> {
  const fetchPart = (part: keyof Downloads) =>
    fetchOnce(part, (loaded) => {
      arrived[part] = loaded;
      for (const watcher of watchers) watcher(arrived.wasm + arrived.image, BUILD.wasm.size + BUILD.image.size);
    });
  if (onProgress) watchers.add(onProgress);
  try {
    const [wasm, image] = await Promise.all([fetchPart('wasm'), fetchPart('image')]);
    return { wasm, image };
  } finally {
    if (onProgress) watchers.delete(onProgress);
  }
}

/** Arranges for a worker to get the parts that the first prompt does not need. */
export async function offerLateParts(connection: Connection, { images, onImageProblem: onProblem = console.error }: MachineOptions): Promise<void> {
  // Only a machine that has closed meanwhile refuses it.
  const send = (answer: Downloads | string) => connection.call('supplyLateParts', answer).catch(() => undefined);
  const running = () => !connection.stopped;
  let asked = false;
  const attempt = async () => {
    if (!running()) return;
    try {
      const [wasm, image] = await Promise.all([fetchOnce('lateWasm'), fetchOnce('lateImage')]);
      void send({ wasm, image });
    } catch (error) {
      if (asked && running()) onProblem(messageOf(error) + TRYING);
      asked = false;
      void send(messageOf(error));
      throw error;
    }
  };
  let supplying: Promise<void> | undefined;
  const supply = () => (supplying ??= persistently(attempt));
  connection.onLate = (problem) => {
    asked = problem === undefined;
    // That the machine stands still is news, whatever was told before.
    if (problem !== undefined) onProblem(problem + TRYING);
    // Whoever asks need not sit out the pause before the next try.
    if (supplying) attempt().catch(() => undefined);
    else void supply();
  };
  // What is not on a server costs nothing now, and a worker could not fetch it later.
  if (lateCodeAddress() === '') await attempt();
  // An exhibit's program is likely to need them at once.
  else if (images) download().then(supply).catch(() => undefined);
  else connection.onBoot = () => setTimeout(() => void supply(), LATE_MS);
}

/** Fetches again only after a failure. */
function fetchOnce(part: EnginePart, onProgress?: (loaded: number) => void): Promise<Uint8Array> {
  let fetching = downloads.get(part);
  if (!fetching) {
    const { file, size } = BUILD[part];
    fetching = readResource(engineFile(part), 'the emulator', { size, fingerprint: fingerprintOf(file), onProgress });
    fetching.catch(() => downloads.delete(part));
    downloads.set(part, fetching);
  }
  return fetching;
}
