// Measures the processor beside native qemu-hppa and an earlier release, and prints the tables of the performance page.
//
//   node test/bench/bench.js [--runs N] [--cpu-time] [--js-flags=FLAGS] [NAME...]
//
// A NAME is a table (integer, float, libc, ports, again, shipped, larger, corpus, command) or a row, such as command-lua. The
// table interp is printed only when it is named. --cpu-time counts the processor time of the emulator's thread, which
// is steadier than the clock on a busy machine.

import { cpus } from 'node:os';
import { join } from 'node:path';
import { launchBrowser, ROOT, serveSite } from '../browser/harness.js';
import { againstQemu, inChromium, inCommand, inQemu, names, options, wanted } from './measure.js';
import { recallTables } from './recall.js';
import { geometricMean, heading, row } from './tables.js';
import { CORPUS_PROGRAMS, FLOAT_KERNELS, INTEGER_KERNELS, kernel, LARGER_PORTS, LIBRARY_KERNELS, PORTS } from './workloads.js';

/** @import { Workload } from './workloads.js' */
/** @import { Timing } from './measure.js' */

const RELEASE = process.env.QUADRANT_RELEASE;

const site = await serveSite();
const browser = await launchBrowser(options['js-flags'] ? [`--js-flags=${options['js-flags']}`] : []);

const cold = (/** @type {Workload} */ work) => inChromium(browser, site, work);
const chosen = (/** @type {string} */ table, /** @type {Workload[]} */ works) => works.filter(({ name }) => wanted(table, name));

function kernels(/** @type {string} */ table, /** @type {Record<string, number>} */ rounds) {
  return Object.entries(rounds).flatMap(([name, count]) => (wanted(table, name) ? [kernel(name, count)] : []));
}

async function interpreterTable() {
  heading('The interpreter (target: 60 MIPS or more)', 'Kernel', 'Chromium, MIPS');
  const speeds = [];
  for (const [name, rounds] of Object.entries(INTEGER_KERNELS)) {
    const work = kernel(name, Math.ceil(rounds / 20));
    const { seconds, digest, stderr } = await inChromium(browser, site, work, 'interp');
    await inQemu(work, digest);
    speeds.push(Number(stderr) / 1e6 / seconds);
    row(name, (Number(stderr) / 1e6 / seconds).toFixed(0));
  }
  row('geometric mean', geometricMean(speeds).toFixed(0));
}

/**
 * Prints a table of ratios to the release.
 * @param {string} title
 * @param {Workload[]} works
 * @param {(checkout: string, work: Workload) => Promise<Timing>} timeOf
 */
async function againstRelease(title, works, timeOf) {
  if (works.length === 0) return;
  if (!RELEASE) throw new Error('QUADRANT_RELEASE must name a built checkout of the release, as make bench-cpu has it');
  heading(title, 'Work', 'This build, s', 'The release, s', 'Ratio');
  const ratios = [];
  for (const work of works) {
    const [now, then] = [await timeOf(ROOT, work), await timeOf(RELEASE, work)];
    if (now.digest !== then.digest) throw new Error(`${work.name}: the output differs from the release's`);
    ratios.push(now.seconds / then.seconds);
    row(work.name, now.seconds, then.seconds, now.seconds / then.seconds);
  }
  row('geometric mean', '', '', geometricMean(ratios));
}

async function inSiteOf(/** @type {string} */ checkout, /** @type {Workload} */ work) {
  const served = await serveSite(join(checkout, 'dist'));
  try {
    return await inChromium(browser, served, work);
  } finally {
    await served.close();
  }
}

try {
  console.log(`${cpus()[0]?.model ?? ''}, ${cpus().length} cores; Chromium ${browser.version()}; best of ${options.runs}`);
  if (names.includes('interp')) await interpreterTable();
  await againstQemu('Integer kernels (target: 0.85 or less)', kernels('integer', INTEGER_KERNELS), cold);
  await againstQemu('Floating-point kernels (target: 0.15 or less)', kernels('float', FLOAT_KERNELS), cold);
  await againstQemu('Work in libc, against glibc (target: 0.5 or less, and none above 1)', kernels('libc', LIBRARY_KERNELS), cold);
  await againstQemu('Programs never seen before (target: 1.2 or less)', chosen('ports', PORTS), cold);
  await recallTables(browser, site);
  await againstQemu('More programs never seen before', chosen('larger', LARGER_PORTS), cold);
  if (wanted('corpus') && CORPUS_PROGRAMS.length === 0) console.log('\nThe corpus is absent, so its programs are skipped.');
  await againstRelease('HP-built programs in Chromium (targets: 0.2, 0.7, 0.7)', chosen('corpus', CORPUS_PROGRAMS), inSiteOf);
  await againstRelease(
    'quadrant run (target: 0.5 or less)',
    PORTS.filter(({ name }) => wanted('command', `command-${name}`)),
    (checkout, work) => inCommand(join(checkout, 'bin/quadrant'), work),
  );
} finally {
  await browser.close();
  await site.close();
}
