// The Web Worker that holds one machine: it claims the disk, then passes calls to the Go side.

import { codeOf, messageOf } from '../lib/errors';
import type { BootOptions, Calls, Loading, Report, Request } from '../lib/protocol';
import { claimDisk, databaseName, eraseDisk, storageProblem } from './disk';
import { type Emulator, type Listener, startEmulator } from './emulator';
import { LateParts } from './late';
import { decoderReady, unpack } from './unpack';

/** The id of the shutdown that another tab asks for. The page's own calls count up from 1. */
const HAND_OVER_ID = 0;

/** What web/split/rehearsal.ts calls, and what must keep its place among those. Any other waits for the late code while the machine goes on. */
const EARLY_CALLS: (keyof Calls)[] = [
  ...(['supply', 'sync', 'shutDown', 'setPaused', 'setSpeed', 'read', 'write', 'finish', 'release'] as const),
  ...(['spawn', 'spawnOnTerminal', 'wait', 'kill', 'openTerminal', 'resize', 'emulateHp', 'setUtf8', 'foreground'] as const),
  ...(['openFile', 'createFile', 'stat', 'readDir', 'mkdir', 'remove', 'awaitDisplay', 'resizeDisplay'] as const),
];

const late = new LateParts((problem) => {
  report({ type: 'late', problem });
});
let loading: Promise<[Emulator, image: Uint8Array]> | undefined;
let emulator: Emulator | undefined;
let leaving = false;

function report(message: Report, transfer: Transferable[] = []): void {
  postMessage(message, { transfer });
}

/** Bytes and pixels are handed over without a copy. */
function buffersOf(result: unknown): Transferable[] {
  if (result instanceof Uint8Array) return [result.buffer];
  return result instanceof Object && 'pixels' in result ? buffersOf(result.pixels) : [];
}

function reportTakeOver(detail = ''): void {
  report({ type: 'stopped', closing: { reason: 'taken-over', message: `another tab has taken over the disk${detail}` } });
}

const listener: Listener = {
  resolve(id, result) {
    if (id === HAND_OVER_ID) reportTakeOver();
    else report({ type: 'result', id, result }, buffersOf(result));
  },
  reject(id, code, message) {
    if (id === HAND_OVER_ID) reportTakeOver(`, and the last changes could not be saved: ${message}`);
    else report({ type: 'error', id, code, message });
  },
  disk(status) {
    report({ type: 'disk', status });
  },
  network(status) {
    report({ type: 'network', status });
  },
  chunk(request) {
    report({ type: 'chunk', request });
  },
  range(request) {
    report({ type: 'range', request });
  },
  media(status) {
    report({ type: 'media', status });
  },
  mediumProblem(message) {
    report({ type: 'mediumProblem', message });
  },
  lateImage(receive) {
    late.image().then(receive, receive.bind(null, null));
  },
  halt(message) {
    report({ type: 'stopped', closing: { reason: 'halted', message } });
  },
  crash(message) {
    report({ type: 'stopped', closing: { reason: 'crashed', message: `the emulator failed: ${message}` } });
  },
};

async function load({ wasm, image, lateCode }: Loading): Promise<[Emulator, Uint8Array]> {
  late.codeAddress = lateCode;
  await decoderReady;
  const starting = startEmulator(unpack(wasm), late, listener);
  // The image is unpacked while other threads check the code.
  const base = unpack(image);
  return [await starting, base];
}

async function boot(id: number, { disk, takeOver, save, ...options }: BootOptions): Promise<void> {
  if (!loading) throw new Error('the emulator has not been sent');
  const [[started, image], noStorage] = await Promise.all([
    loading,
    disk === undefined ? undefined : storageProblem(),
    (options.snapshot ?? options.system) && late.get(),
  ]);
  loading = undefined;
  const database = disk === undefined || noStorage !== undefined ? undefined : databaseName(disk);
  if (disk !== undefined && database !== undefined && save) {
    await claimDisk(disk, takeOver, {
      staying: () => emulator !== undefined && !leaving,
      handOver() {
        leaving = true;
        emulator?.call(HAND_OVER_ID, 'shutDown', null);
      },
    });
  }
  emulator = started;
  emulator.call(id, 'boot', { ...options, image, database, save, noStorage });
}

async function serve({ id, method, params }: Request): Promise<void> {
  if (method === 'load') {
    await (loading = load(params));
    listener.resolve(id, null);
  } else if (method === 'boot') {
    await boot(id, params);
  } else if (method === 'eraseDisk') {
    await eraseDisk(params.disk);
    listener.resolve(id, null);
  } else if (method === 'supplyLateParts') {
    late.supply(params);
    listener.resolve(id, null);
  } else {
    if (!EARLY_CALLS.includes(method) && !late.hasCode()) await late.arrival;
    leaving ||= method === 'shutDown';
    emulator?.call(id, method, params);
  }
}

onmessage = ({ data }: MessageEvent<Request>) => {
  serve(data).catch((error: unknown) => {
    listener.reject(data.id, codeOf(error) ?? 'failed', messageOf(error));
  });
};

report({ type: 'started' });
