// The browser's own benchmarks: processes, idling and the keyboard.
// Arguments choose among them by the names at the end of this file.

import { median } from '../bench/median.js';
import { copyIn, openLibrary, run, serveSite, tabMegabytes } from './harness.js';
import { idleShare, measureEach, report } from './measure.js';
import { compile } from './programs.js';
import { Visitor } from './visitor.js';

/** @import { Browser } from 'playwright-core' */

const ROUNDS = 5;
const CYCLES = 500;
const SLEEPERS = 200;
const KEYSTROKES = 40;

const site = await serveSite();
const processes = compile('processes.c', 'processes');

async function openMachine(/** @type {Browser} */ browser) {
  const page = await openLibrary(browser, site);
  await page.evaluate(async () => {
    window.machine = await Machine.create();
  });
  await copyIn(page, processes, '/tmp/processes');
  return page;
}

async function forkExecExit(/** @type {Browser} */ browser) {
  const page = await openMachine(browser);
  const times = [];
  for (let round = 0; round < ROUNDS; round++) {
    const { status, stderr, milliseconds } = await run(page, ['/tmp/processes', 'cycle', String(CYCLES)]);
    if (status !== 0) throw new Error(`the cycle failed: ${stderr}`);
    times.push(milliseconds / CYCLES);
  }
  report('fork+exec+exit, dynamically linked', `${median(times).toFixed(2)} ms`, '2 ms');
}

async function sleepers(/** @type {Browser} */ browser) {
  const page = await openMachine(browser);
  const before = await tabMegabytes(browser);
  await page.evaluate(async (count) => {
    const output = (await machine.spawn(['/tmp/processes', 'sleep', String(count)], { user: 'root' })).stdout.getReader();
    for (let asleep = 0; asleep < count; ) {
      const { value } = await output.read();
      if (!value) throw new Error(`only ${asleep} processes started`);
      asleep += value.filter((byte) => byte === '\n'.charCodeAt(0)).length;
    }
  }, SLEEPERS);
  const after = await tabMegabytes(browser);
  report(`Tab's private memory, ${SLEEPERS} sleeping processes`, `${after.toFixed(0)} MB (${before.toFixed(0)} MB with none)`, '200 MB');
}

async function idle(/** @type {Browser} */ browser) {
  const visitor = await Visitor.arrive(browser, site.url);
  const atPrompt = await idleShare(browser);
  await visitor.page.goto(`${site.url}blank.html`);
  report('CPU of an idle machine', `${atPrompt} (an empty page: ${await idleShare(browser)})`, 'none');
}

async function echo(/** @type {Browser} */ browser) {
  const page = await openMachine(browser);
  const times = await page.evaluate(async (count) => {
    await machine.spawn(['sh', '-c', 'while :; do :; done']);
    const terminal = await machine.openTerminal();
    // In raw mode the echo comes from the program, as it does at a shell's prompt.
    await terminal.spawn(['sh', '-c', 'stty raw -echo; printf .; exec cat']);
    const output = terminal.output.getReader();
    await output.read();
    const times = [];
    while (times.length < count) {
      await new Promise((resolve) => setTimeout(resolve, 37));
      const start = performance.now();
      await Promise.all([terminal.type('x'), output.read()]);
      times.push(performance.now() - start);
    }
    return times;
  }, KEYSTROKES);
  report('Echo of a key while another process spins', `${median(times).toFixed(1)} ms (worst ${Math.max(...times).toFixed(1)})`, '30 ms');
}

await measureEach([forkExecExit, sleepers, idle, echo]).finally(() => site.close());
