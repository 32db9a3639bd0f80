// Rehearses a visit with the emulator that has just been linked, to find out which of its functions run.

import { once } from 'node:events';
import { cp, mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { Worker } from 'node:worker_threads';
import * as zstd from '@bokuweb/zstd-wasm';
import * as esbuild from 'esbuild';
import { MARKS_SIZE, withMark } from './late-code.js';
import { splitWasm } from './split-wasm.js';

/** @import { GoModule } from './wasm-format.js' */

/** It takes a few seconds. This is for an emulator that hangs, and must outlast the busiest machine. */
const PATIENCE_MS = 600_000;

/**
 * @param {Record<string, Uint8Array>} parts of the engine
 * @param {string} sample the folder that stands for the ports
 */
async function rehearse(parts, sample) {
  const folder = await mkdtemp(join(tmpdir(), 'quadrant-rehearsal-'));
  /** @type {Worker | undefined} */
  let thread;
  try {
    await cp(sample, join(folder, 'ports'), { recursive: true });
    for (const [file, contents] of Object.entries(parts)) await writeFile(join(folder, file), contents);
    const build = Object.fromEntries(Object.entries(parts).map(([file, { length }]) => [file, { file, size: length }]));
    await esbuild.build({
      absWorkingDir: fileURLToPath(new URL('.', import.meta.url)),
      entryPoints: ['stage.ts'],
      bundle: true,
      format: 'esm',
      platform: 'node',
      mainFields: ['module', 'main'],
      inject: ['./stage-globals.ts'],
      define: { BUILD: JSON.stringify(build), WORKER_READS_BLOBS: 'false' },
      outfile: join(folder, 'stage.mjs'),
    });
    const workerData = { image: pathToFileURL(join(folder, 'ports/index.bin')).href, size: MARKS_SIZE };
    thread = new Worker(join(folder, 'stage.mjs'), { workerData, execArgv: [] });
    const [marks] = await once(thread, 'message', { signal: AbortSignal.timeout(PATIENCE_MS) });
    return /** @type {Uint8Array} */ (marks);
  } catch (cause) {
    throw new Error('the emulator fails the visit that web/split/rehearsal.ts makes', { cause });
  } finally {
    await thread?.terminate();
    await rm(folder, { recursive: true });
  }
}

/**
 * Returns the marks of the functions that ran. zstd must have been initialised.
 * @param {GoModule} module
 * @param {string} imagePath as web/internal/siteimage was given it
 * @param {Uint8Array} worker its script
 */
export async function measure(module, imagePath, worker) {
  const marked = splitWasm(module, [], module.bodies.map(withMark));
  const pack = (/** @type {Uint8Array} */ contents) => zstd.compress(contents, 1);
  const [image, lateImage] = [pack(await readFile(imagePath)), pack(await readFile(`${imagePath}.late`))];
  return rehearse({ worker, wasm: pack(marked.early), lateWasm: pack(marked.late), image, lateImage }, `${imagePath}.sample`);
}
