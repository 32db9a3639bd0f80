// Runs the packer, in a worker that lasts for one job, so that its memory is given back.

import { readResource } from '../lib/resources';
import type { News, Order, Outcome } from './jobs';

/** Filled in by web/build-studio.js. */
declare const WORKER: BuiltFile;

export const siteHasPorts = () => document.querySelector('meta[name="quadrant-ports"]') !== null;

export interface Watch {
  signal: AbortSignal;
  /** `part` is from 0 to 1, if it is known. */
  onProgress: (text: string, part?: number) => void;
}

export async function runPacker(job: Order['job'], { signal, onProgress }: Watch): Promise<Outcome> {
  const site = new URL('.', document.baseURI).href;
  const script = await readResource(new URL(WORKER.file, site), 'the packer', { size: WORKER.size });
  signal.throwIfAborted();
  const address = URL.createObjectURL(new Blob([script], { type: 'text/javascript' }));
  const worker = new Worker(address);
  return new Promise<Outcome>((resolve, reject) => {
    signal.onabort = () => { reject(signal.reason as Error); };
    worker.onerror = ({ message }) => { reject(new Error(`the packer failed: ${message}`)); };
    worker.onmessage = ({ data }: MessageEvent<News>) => {
      if (data.type === 'progress') onProgress(data.text, data.part);
      else if (data.type === 'failed') reject(new Error(data.message));
      else resolve(data);
    };
    worker.postMessage({ job, site, hasPorts: siteHasPorts() } satisfies Order);
  }).finally(() => {
    worker.terminate();
    URL.revokeObjectURL(address);
  });
}
