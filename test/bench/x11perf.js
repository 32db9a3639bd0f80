// Runs x11perf on a machine in Chromium, beside native x11perf on Xvfb, and prints the table of docs/reference/performance.md.
//
//   node test/bench/x11perf.js [--depth 8|24] [--scale N] [--cpu-time] [TEST...]
//
// --scale multiplies the work. --cpu-time counts processor time in place of x11perf's own figures.

import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { launchBrowser, openLibrary, run, serveSite } from '../browser/harness.js';
import { childSeconds, threadSeconds, workerSeconds } from './cpu-time.js';
import { geometricMean, heading, row } from './tables.js';

const { values: options, positionals: names } = parseArgs({
  allowPositionals: true,
  options: { depth: { type: 'string', default: '8' }, scale: { type: 'string', default: '1' }, 'cpu-time': { type: 'boolean' } },
});

/** One test for each kind of request, with the repetitions that take Xvfb about a quarter of a second. */
const TESTS = {
  seg10: 8000,
  rect10: 4000,
  rect100: 8000,
  rect500: 20000,
  srect100: 300,
  tilerect100: 200,
  wline100: 400,
  circle100: 4000,
  fcircle100: 1000,
  triangle100: 500,
  ftext: 16000,
  tr10text: 16000,
  fitext: 14000,
  scroll500: 16000,
  copypixwin500: 6000,
  copyplane100: 12000,
  putimage100: 10000,
  shmput500: 5000,
  getimage100: 3000,
  prop: 15000,
  gc: 500000,
  create: 1500,
  move: 3000,
};

/** @typedef {{ x11perf: (args: string[]) => Promise<string> | string, seconds: () => Promise<number> | number }} System */

/** Returns x11perf's name for a test, and the microseconds that one of its objects takes. */
async function measure(/** @type {System} */ system, /** @type {string} */ test, /** @type {number} */ repetitions) {
  const sample = async (/** @type {number} */ count) => {
    const before = await system.seconds();
    const output = await system.x11perf(['-repeat', '1', '-subs', '25', '-reps', String(Math.ceil(count)), `-${test}`]);
    const [, objects, rate, title] = /(\d+) reps @.*\((?: *([\d.]+)\/sec|unmeasurably fast)\): (.*)/.exec(output) ?? [];
    if (!title) throw new Error(`x11perf -${test} printed:\n${output}`);
    return { title, objects: Number(objects), rate: Number(rate), seconds: (await system.seconds()) - before };
  };
  await sample(repetitions / 4); // warms up, as x11perf's own calibration would
  const full = await sample(repetitions);
  if (!options['cpu-time']) return { title: full.title, microseconds: 1e6 / full.rate };
  const [empty, again] = [await sample(1), await sample(1)];
  const overhead = Math.min(empty.seconds, again.seconds);
  return { title: full.title, microseconds: (1e6 * (full.seconds - overhead)) / (full.objects - empty.objects) };
}

const screen = { width: 1024, height: 768, depth: /** @type {8 | 24} */ (Number(options.depth)) };
const xvfb = spawn('Xvfb', ['-displayfd', '1', '-noreset', '-nolisten', 'tcp', '-screen', '0', Object.values(screen).join('x')], {
  stdio: ['ignore', 'pipe', 'ignore'],
});
const display = `:${String((await once(xvfb.stdout, 'data'))[0]).trim()}`;
const site = await serveSite();
const browser = await launchBrowser();
try {
  const page = await openLibrary(browser, site);
  await page.evaluate(async (display) => {
    window.machine = await Machine.create({ display });
  }, screen);
  /** @type {System} */
  const quadrant = {
    x11perf: (args) => run(page, ['/usr/bin/X11/x11perf', ...args]).then(({ stdout, stderr }) => stdout + stderr),
    seconds: () => workerSeconds(browser),
  };
  /** @type {System} */
  const native = {
    x11perf: (args) => execFileSync('x11perf', ['-display', display, ...args], { encoding: 'utf8' }),
    seconds: () => childSeconds() + threadSeconds(`/proc/${String(xvfb.pid)}`),
  };
  console.log(`${cpus()[0]?.model ?? ''}, ${cpus().length} cores; Chromium ${browser.version()}`);
  heading(`x11perf at depth ${options.depth} (target: 4 or less)`, 'Test', 'Chromium, µs', 'Xvfb, µs', 'Ratio');
  const ratios = [];
  for (const [test, repetitions] of Object.entries(TESTS).filter(([test]) => names.length === 0 || names.includes(test))) {
    const ours = await measure(quadrant, test, repetitions * Number(options.scale));
    const peer = await measure(native, test, repetitions);
    ratios.push(ours.microseconds / peer.microseconds);
    row(ours.title, ours.microseconds.toPrecision(3), peer.microseconds.toPrecision(3), ours.microseconds / peer.microseconds);
  }
  row('geometric mean', '', '', geometricMean(ratios));
} finally {
  xvfb.kill();
  await browser.close();
  await site.close();
}
