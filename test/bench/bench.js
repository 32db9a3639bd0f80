// Measures the processor in Chromium, beside native qemu-hppa, and prints the tables of docs/reference/performance.md.
//
//   node test/bench/bench.js [--runs N] [--cpu-time] [--js-flags=FLAGS] [NAME...]
//
// A NAME is a table (interp, integer, float, ports, corpus, short) or one of its rows. --cpu-time counts
// the processor time of the emulator's thread, which is steadier than the clock on a busy machine.

import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { cpus, homedir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { copyIn, copyOut, launchBrowser, openLibrary, run, serveSite } from '../browser/harness.js';
import { childSeconds, workerSeconds } from './cpu-time.js';
import { median } from './median.js';
import { geometricMean, heading, row } from './tables.js';
import { CORPUS_PROGRAMS, FLOAT_KERNELS, INTEGER_KERNELS, kernel, PORTS, SHORT_COMMANDS } from './workloads.js';

/** @import { Workload } from './workloads.js' */
/** @import { Page } from 'playwright-core' */
/** @typedef {'interp' | 'jit'} Engine */
/** @typedef {{ seconds: number, digest: string, stderr: string }} Timing */

const { values: options, positionals: names } = parseArgs({
  allowPositionals: true,
  options: { runs: { type: 'string', default: '3' }, 'cpu-time': { type: 'boolean' }, 'js-flags': { type: 'string' } },
});
const TOOLS = process.env.QUADRANT_TOOLS ?? join(homedir(), '.cache/quadrant/tools');

/** A run of this many seconds is steady enough to be made only once. */
const LONG_RUN = 15;

const site = await serveSite();
const browser = await launchBrowser(options['js-flags'] ? [`--js-flags=${options['js-flags']}`] : []);

const wanted = (/** @type {string[]} */ ...tags) => names.length === 0 || tags.some((tag) => names.includes(tag));
const digestOf = (/** @type {Uint8Array} */ bytes) => createHash('sha256').update(bytes).digest('hex');

async function fastest(/** @type {() => Timing | Promise<Timing>} */ measure) {
  let best = await measure();
  for (let i = 1; i < Number(options.runs) && best.seconds < LONG_RUN; i++) {
    const timing = await measure();
    if (timing.seconds < best.seconds) best = timing;
  }
  return best;
}

/**
 * Calls back with a new page that has a new machine.
 * @template T
 * @param {Engine} engine
 * @param {(page: Page) => Promise<T>} use
 */
async function withMachine(engine, use) {
  const page = await openLibrary(browser, site);
  try {
    await page.evaluate(async (engine) => {
      window.machine = await Machine.create({ engine });
    }, engine);
    return await use(page);
  } finally {
    await page.close();
  }
}

/** Every run has a new machine, so without a warm-up nothing has been decoded or translated. */
function inChromium(/** @type {Workload} */ work, /** @type {Engine} */ engine) {
  const files = Object.entries({ input: work.input ?? (() => ''), ...Object.fromEntries(work.files ?? []) }).map(([name, make]) => ({
    path: `/tmp/${name}`,
    bytes: Buffer.from(make()),
  }));
  return fastest(() =>
    withMachine(engine, async (page) => {
      await copyIn(page, work.program, '/tmp/program');
      for (const { path, bytes } of files) await copyIn(page, bytes, path);
      const command = ['/usr/bin/sh', '-c', 'exec /tmp/program "$@" <input >output', 'sh'];
      if (work.warmUp) await run(page, [...command, ...work.warmUp], { cwd: '/tmp' });
      const before = options['cpu-time'] ? await workerSeconds(browser) : 0;
      const { status, stderr, milliseconds } = await run(page, [...command, ...work.args], { cwd: '/tmp' });
      const used = options['cpu-time'] ? (await workerSeconds(browser)) - before : milliseconds / 1000;
      if (status !== (work.status ?? 0)) throw new Error(`${work.name} ended with status ${status}: ${stderr}`);
      const digest = digestOf(await copyOut(page, '/tmp/output'));
      return { seconds: used, digest, stderr };
    }),
  );
}

/** The times of qemu 7.2 and 10. One whose output is not the expected one has no time. */
async function inQemu(/** @type {Workload} */ work, /** @type {string} */ expected) {
  const input = work.input?.();
  const clock = options['cpu-time'] ? childSeconds : () => performance.now() / 1000;
  const times = [];
  for (const version of ['7.2', '10']) {
    const { seconds, digest } = await fastest(() => {
      const start = clock();
      const { stdout, error } = spawnSync(join(TOOLS, `qemu-hppa-${version}`), [work.peer ?? '', ...work.args], {
        input,
        maxBuffer: 1 << 28,
      });
      if (error) throw error;
      return { seconds: clock() - start, digest: digestOf(stdout), stderr: '' };
    });
    times.push(digest === expected ? seconds : Infinity);
  }
  if (Math.min(...times) === Infinity) throw new Error(`${work.name}: the output differs from that of both qemus`);
  return times;
}

function kernels(/** @type {string} */ table, /** @type {Record<string, number>} */ rounds, share = 1) {
  const chosen = Object.entries(rounds).filter(([name]) => wanted(table) || (share === 1 && wanted(name)));
  return chosen.map(([name, count]) => kernel(name, Math.ceil(count * share)));
}

async function interpreterTable() {
  const works = kernels('interp', INTEGER_KERNELS, 0.05);
  if (works.length === 0) return;
  heading('The interpreter (target: 60 MIPS or more)', 'Kernel', 'Chromium, MIPS', 'qemu, MIPS');
  const speeds = [];
  for (const work of works) {
    const { seconds, digest, stderr } = await inChromium(work, 'interp');
    const millions = Number(stderr) / 1e6;
    speeds.push(millions / seconds);
    row(work.name, (millions / seconds).toFixed(0), (millions / Math.min(...(await inQemu(work, digest)))).toFixed(0));
  }
  row('geometric mean', geometricMean(speeds).toFixed(0), '');
}

async function ratioTable(/** @type {string} */ title, /** @type {Workload[]} */ works) {
  if (works.length === 0) return;
  heading(title, 'Work', 'Chromium, s', 'qemu 7.2, s', 'qemu 10, s', 'Ratio');
  const ratios = [];
  for (const work of works) {
    const { seconds, digest } = await inChromium(work, 'jit');
    const peers = await inQemu(work, digest);
    const ratio = seconds / Math.min(...peers);
    ratios.push(ratio);
    row(work.name, seconds, ...peers.map((time) => (time === Infinity ? 'wrong output' : time)), ratio);
  }
  row('geometric mean', '', '', '', geometricMean(ratios));
}

async function corpusTable() {
  const works = CORPUS_PROGRAMS.filter(({ name }) => wanted('corpus', name));
  if (works.length === 0) {
    if (wanted('corpus')) console.log('\nThe corpus is absent, so its programs are skipped.');
    return;
  }
  heading('HP-built programs (target: 8 times faster or more)', 'Program', 'Interpreter, s', 'JIT, s', 'Speed-up');
  for (const work of works) {
    const slow = await inChromium(work, 'interp');
    const fast = await inChromium(work, 'jit');
    if (slow.digest !== fast.digest) throw new Error(`${work.name}: the engines' outputs differ`);
    row(work.name, slow.seconds, fast.seconds, slow.seconds / fast.seconds);
  }
}

/** The engines take turns, so that both meet the same noise. */
async function shortTable() {
  heading('Short commands, first run (target: 1.10 or less)', 'Command', 'Interpreter, ms', 'JIT, ms', 'Ratio');
  const samples = SHORT_COMMANDS.map(() => ({ interp: /** @type {number[]} */ ([]), jit: /** @type {number[]} */ ([]) }));
  for (let i = 0; i < 5 * Number(options.runs); i++) {
    for (const engine of /** @type {const} */ (['interp', 'jit'])) {
      await withMachine(engine, async (page) => {
        for (const [index, command] of SHORT_COMMANDS.entries()) {
          samples[index]?.[engine].push((await run(page, ['/usr/bin/sh', '-c', command])).milliseconds);
        }
      });
    }
  }
  for (const [index, { interp, jit }] of samples.entries()) {
    row(`\`${SHORT_COMMANDS[index]?.replaceAll('|', '\\|') ?? ''}\``, median(interp), median(jit), median(jit) / median(interp));
  }
}

try {
  console.log(`${cpus()[0]?.model ?? ''}, ${cpus().length} cores; Chromium ${browser.version()}; best of ${options.runs}`);
  await interpreterTable();
  await ratioTable('Integer kernels (target: 1.2 or less)', kernels('integer', INTEGER_KERNELS));
  await ratioTable('Floating-point kernels (target: 0.3 or less)', kernels('float', FLOAT_KERNELS));
  await ratioTable(
    'Programs, from a cold start (target: 1.8 or less)',
    PORTS.filter(({ name }) => wanted('ports', name)),
  );
  await corpusTable();
  if (wanted('short')) await shortTable();
} finally {
  await browser.close();
  await site.close();
}
