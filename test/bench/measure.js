// Times one workload: in Chromium, under `quadrant run`, or under native qemu-hppa.

import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { chmodSync, copyFileSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { copyIn, copyOut, openLibrary, run } from '../browser/harness.js';
import { childSeconds, workerSeconds } from './cpu-time.js';
import { geometricMean, heading, row } from './tables.js';

/** @import { Workload } from './workloads.js' */
/** @import { Browser, Page } from 'playwright-core' */
/** @typedef {Parameters<typeof openLibrary>[1]} Site */
/** @typedef {{ seconds: number, digest: string, stderr: string }} Timing */

export const { values: options, positionals: names } = parseArgs({
  allowPositionals: true,
  options: { runs: { type: 'string', default: '3' }, 'cpu-time': { type: 'boolean' }, 'js-flags': { type: 'string' } },
});
const TOOLS = process.env.QUADRANT_TOOLS ?? join(homedir(), '.cache/quadrant/tools');

/** A run of this many seconds is steady enough to be made only once. */
const LONG_RUN = 15;

/** Whether the command line names any of these tables or rows, or names nothing. */
export const wanted = (/** @type {string[]} */ ...tags) => names.length === 0 || tags.some((tag) => names.includes(tag));
export const digestOf = (/** @type {Uint8Array} */ bytes) => createHash('sha256').update(bytes).digest('hex');

export async function fastest(/** @type {() => Timing | Promise<Timing>} */ measure) {
  let best = await measure();
  for (let i = 1; i < Number(options.runs) && best.seconds < LONG_RUN; i++) {
    const timing = await measure();
    if (timing.seconds < best.seconds) best = timing;
  }
  return best;
}

function checkStatus(/** @type {Workload} */ work, /** @type {number | null} */ status, /** @type {string} */ stderr) {
  if (status !== (work.status ?? 0)) throw new Error(`${work.name} ended with status ${String(status)}: ${stderr}`);
}

/** Times one run on the page's machine. @returns {Promise<Timing>} */
export async function runIn(/** @type {Browser} */ browser, /** @type {Page} */ page, /** @type {Workload} */ work) {
  await copyIn(page, work.program, '/tmp/program');
  await copyIn(page, Buffer.from(work.input?.() ?? ''), '/tmp/input');
  for (const [name, make] of work.files ?? []) await copyIn(page, Buffer.from(make()), `/tmp/${name}`);
  const command = ['/usr/bin/sh', '-c', 'exec /tmp/program "$@" <input >output', 'sh', ...work.args];
  const before = options['cpu-time'] ? await workerSeconds(browser) : 0;
  const { status, stderr, milliseconds } = await run(page, command, { cwd: '/tmp' });
  const seconds = options['cpu-time'] ? (await workerSeconds(browser)) - before : milliseconds / 1000;
  checkStatus(work, status, stderr);
  return { seconds, digest: digestOf(await copyOut(page, '/tmp/output')), stderr };
}

/**
 * Every run has a new machine in a new profile, so nothing of the program has been decoded or translated. It
 * goes without the ports, which ship profiles.
 * @param {Browser} browser
 * @param {Site} site
 * @param {Workload} work
 * @param {'interp' | 'jit'} engine
 */
export function inChromium(browser, site, work, engine = 'jit') {
  return fastest(async () => {
    const page = await openLibrary(browser, site);
    try {
      await page.evaluate(async (engine) => {
        window.machine = await Machine.create({ engine, ports: false });
      }, engine);
      return await runIn(browser, page, work);
    } finally {
      await page.close();
    }
  });
}

/**
 * Times a command of the host. One that outlasts its timeout takes for ever.
 * @param {Workload} work
 * @param {string[]} command
 * @param {import('node:child_process').SpawnSyncOptionsWithBufferEncoding} settings
 * @returns {Timing}
 */
function onHost(work, [program = '', ...args], settings) {
  const clock = options['cpu-time'] ? childSeconds : () => performance.now() / 1000;
  const input = work.input?.();
  const start = clock();
  const { status, stdout, stderr, error } = spawnSync(program, [...args, ...work.args], { input, maxBuffer: 1 << 28, ...settings });
  const seconds = clock() - start;
  if (error && 'code' in error && error.code === 'ETIMEDOUT') return { seconds: Infinity, digest: '', stderr: '' };
  if (error) throw error;
  checkStatus(work, status, stderr.toString());
  return { seconds, digest: digestOf(stdout), stderr: stderr.toString() };
}

/** Every run has an empty cache folder, so nothing is remembered from an earlier one. */
export function inCommand(/** @type {string} */ quadrant, /** @type {Workload} */ work) {
  return fastest(() => {
    const folder = mkdtempSync(join(tmpdir(), 'quadrant-bench-'));
    try {
      copyFileSync(work.program, join(folder, 'program'));
      chmodSync(join(folder, 'program'), 0o755);
      for (const [name, make] of work.files ?? []) writeFileSync(join(folder, name), make());
      return onHost(work, [quadrant, 'run', '--no-ports', '/host/program'], { cwd: folder, env: { ...process.env, XDG_CACHE_HOME: folder } });
    } finally {
      rmSync(folder, { recursive: true });
    }
  });
}

/** @type {WeakMap<Workload, (Timing & { version: string })[]>} */
const qemuTimings = new WeakMap();

/** The time and version of the faster qemu whose output is the expected one. The second is stopped once it has lost. */
export async function inQemu(/** @type {Workload} */ work, /** @type {string} */ expected) {
  const timings = qemuTimings.get(work) ?? [];
  const best = () => timings.filter(({ digest }) => digest === expected).sort((a, b) => a.seconds - b.seconds)[0];
  for (const version of qemuTimings.has(work) ? [] : ['7.2', '10']) {
    const rival = options['cpu-time'] ? undefined : best();
    const settings = rival ? { timeout: Math.ceil(1000 * rival.seconds) } : {};
    const command = [join(TOOLS, `qemu-hppa-${version}`), work.peer ?? ''];
    timings.push({ ...(await fastest(() => onHost(work, command, settings))), version });
  }
  qemuTimings.set(work, timings);
  const timing = best();
  if (!timing) throw new Error(`${work.name}: the output differs from that of both qemus`);
  return timing;
}

/**
 * Prints a table of ratios to qemu.
 * @param {string} title
 * @param {Workload[]} works
 * @param {(work: Workload) => Promise<Timing>} timeOf
 */
export async function againstQemu(title, works, timeOf) {
  if (works.length === 0) return;
  heading(title, 'Work', 'Chromium, s', 'qemu, s', 'Faster qemu', 'Ratio');
  const ratios = [];
  for (const work of works) {
    const { seconds, digest } = await timeOf(work);
    const peer = await inQemu(work, digest);
    ratios.push(seconds / peer.seconds);
    row(work.heldOut ? `${work.name} (held out)` : work.name, seconds, peer.seconds, peer.version, seconds / peer.seconds);
  }
  row('geometric mean', '', '', '', geometricMean(ratios));
}
