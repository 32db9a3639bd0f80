// The Web Worker in which wasm/studio does one job.

import { messageOf } from '../lib/errors';
import { fingerprintOf } from '../lib/fingerprint';
import { readResource, Refusal } from '../lib/resources';
import type { News, Order, Outcome } from './jobs';

/** From wasm_exec.js, which the build puts ahead of this bundle. */
declare const Go: new () => { importObject: WebAssembly.Imports; run(instance: WebAssembly.Instance): Promise<void> };
declare const FileReaderSync: new () => { readAsArrayBuffer(blob: Blob): ArrayBuffer };
/** Filled in by web/build-studio.js. Names are relative to the site. */
declare const PACKER: BuiltFile;
declare const SITE_FILES: string[];

/** How much of a Blob is read at a time: each read is a trip to another process. */
const WINDOW = 1 << 20;

const tell = (news: News) => { postMessage(news); };
const fail = (error: unknown) => { tell({ type: 'failed', message: messageOf(error) }); };

let held: { blob: Blob; start: number; bytes: Uint8Array } | undefined;

function read(blob: Blob, offset: number, length: number): Uint8Array | string {
  try {
    if (held?.blob !== blob || offset < held.start || offset + length > held.start + held.bytes.length) {
      held = { blob, start: offset, bytes: new Uint8Array(new FileReaderSync().readAsArrayBuffer(blob.slice(offset, offset + Math.max(length, WINDOW)))) };
    }
    return held.bytes.subarray(offset - held.start, offset - held.start + length);
  } catch {
    return 'the file has changed or gone since it was chosen';
  }
}

async function loadPacker(site: string, imports: WebAssembly.Imports): Promise<WebAssembly.Instance> {
  const onProgress = (loaded: number) => { tell({ type: 'progress', text: 'Fetching the packer', part: loaded / PACKER.size }); };
  const packed = await readResource(new URL(PACKER.file, site), 'the packer', { size: PACKER.size, onProgress });
  const wasm = await new Response(new Blob([packed]).stream().pipeThrough(new DecompressionStream('gzip'))).arrayBuffer();
  return (await WebAssembly.instantiate(wasm, imports)).instance;
}

async function work({ job, site, hasPorts }: Order): Promise<void> {
  const go = new Go();
  const instance = await loadPacker(site, go.importObject);
  const files = new Map<string, Blob>();
  const quadrantStudio = {
    job,
    read,
    fail,
    siteFiles: SITE_FILES,
    hasPorts,
    // A failure ends the whole job, since the packer would do without some files, or blame a checksum.
    fetch(name: string, receive: (contents: Uint8Array | null) => void) {
      tell({ type: 'progress', text: name.startsWith('ports/') ? 'Fetching the ports and their source' : 'Fetching the emulator' });
      const url = new URL(name.split('/').map(encodeURIComponent).join('/'), site);
      readResource(url, 'a file of the site', { fingerprint: fingerprintOf(name), cache: name.endsWith('.bin') ? 'default' : 'no-cache' }).then(receive, (error: unknown) => {
        // A release's binary serves the ports without their source.
        if (name.startsWith('ports/source/') && error instanceof Error && error.cause instanceof Refusal) receive(null);
        else fail(error);
      });
    },
    write: (name: string, piece: Uint8Array<ArrayBuffer>) => files.set(name, new Blob([files.get(name) ?? '', piece])),
    progress(done: number, total: number) { tell({ type: 'progress', text: 'Compressing', part: done / total }); },
    finish(summary: Outcome['summary']) { tell({ type: 'done', files, summary }); },
  };
  Object.assign(globalThis, { quadrantStudio });
  tell({ type: 'progress', text: job.type === 'pack' ? 'Packing' : 'Checking the exhibit' });
  await go.run(instance);
  fail('the packer has stopped, perhaps for lack of memory');
}

onmessage = ({ data }: MessageEvent<Order>) => {
  work(data).catch(fail);
};
