// How soon a 2 GB CD mounts and a program on it starts, and in how much memory, beside a CD that has only the program.
// An argument gives another size in MB.

import { randomBytes } from 'node:crypto';
import { statSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { median } from '../bench/median.js';
import { burn, writeTree } from './discs.js';
import { browserProcesses, launchBrowser, privateMegabytes, run, serveSite, tabMegabytes } from './harness.js';
import { Desk } from './packing.js';
import { compile } from './programs.js';
import { Visitor } from './visitor.js';

/** @import { Browser, Page } from 'playwright-core' */

const MEGABYTES = Number(process.argv[2] ?? 2000);
const FILE_SIZE = 100_000;
const FILES_IN_FOLDER = 50;
const FOLDERS_IN_FOLDER = 20;
/** It sorts last, and so lies at the end of the image. */
const PROGRAM = 'work/tools/bin/greet';
const ROUNDS = 5;

const program = {
  'work/tools/bin/libgreeting.sl': compile('greeting.c', 'libgreeting.sl', '-shared', '-fPIC'),
  [PROGRAM]: compile('greet.c', 'greet', '-L.', '-lgreeting'),
};

function burnLarge(/** @type {string} */ folder) {
  for (let file = 0; file * FILE_SIZE < MEGABYTES * 1e6; file++) {
    const leaf = Math.floor(file / FILES_IN_FOLDER);
    writeTree(folder, { [`archive/set${Math.floor(leaf / FOLDERS_IN_FOLDER)}/part${leaf}/file${file}`]: randomBytes(FILE_SIZE) });
  }
  return burn(writeTree(folder, program));
}

/** Resolves, with the milliseconds since the image was chosen, once the program has printed on the page's screen. */
function timeInPage(/** @type {Page} */ page) {
  return page.evaluate(async (program) => {
    const until = async (/** @type {() => unknown} */ holds) => {
      while (!holds()) await new Promise((resolve) => setTimeout(resolve, 2));
    };
    /** @type {number} */
    const chosen = await new Promise((resolve) => addEventListener('change', () => resolve(performance.now()), { capture: true }));
    await until(() => document.querySelector('#medium h3')?.textContent.includes('is mounted'));
    const mounted = performance.now() - chosen;
    const clipboardData = new DataTransfer();
    clipboardData.setData('text/plain', `/cdrom/${program}\n`);
    document.querySelector('.xterm-helper-textarea')?.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true }));
    await until(() => document.querySelector('.xterm-rows')?.textContent.includes('greetings from a library'));
    return { mounted, started: performance.now() - chosen };
  }, PROGRAM);
}

/** The browser's own process reads the file for the tab, so a copy could hide there. */
async function allMegabytes(/** @type {Browser} */ browser) {
  return (await Promise.all((await browserProcesses(browser)).map(privateMegabytes))).reduce((sum, megabytes) => sum + megabytes);
}

/** Chooses an image as soon as a fresh browser shows the prompt, when the code for media has yet to be downloaded. */
async function visit(/** @type {string} */ image, /** @type {boolean} */ readAll) {
  const browser = await launchBrowser();
  try {
    const visitor = await Visitor.arrive(browser, site.url);
    const [before, allBefore] = await Promise.all([tabMegabytes(browser), allMegabytes(browser)]);
    const [times] = await Promise.all([timeInPage(visitor.page), visitor.pick('Open program', image)]);
    const figures = { ...times, before, allBefore, tab: await tabMegabytes(browser), all: await allMegabytes(browser) };
    if (readAll) await readEverything(browser, visitor.page, statSync(image).size);
    return figures;
  } finally {
    await browser.close();
  }
}

/**
 * @param {Browser} browser
 * @param {Page} page
 * @param {number} size
 */
async function readEverything(browser, page, size) {
  const reading = run(page, ['sh', '-c', 'for part in /cdrom/archive/*/*; do cat $part/* || exit; done >/dev/null']);
  let peak = 0;
  while (!(await Promise.race([reading, sleep(250)]))) peak = Math.max(peak, await tabMegabytes(browser));
  const { status, stderr, milliseconds } = await reading;
  if (status !== 0) throw new Error(`reading the image failed: ${stderr}`);
  console.log(`Reading all its files: ${(size / 1e3 / milliseconds).toFixed(0)} MB/s, with the tab at ${peak.toFixed(0)} MB at most`);
}

const desk = new Desk();
const site = await serveSite();
try {
  const images = [burn(writeTree(desk.at('small'), program)), burnLarge(desk.at('large'))];
  /** @type {Awaited<ReturnType<typeof visit>>[][]} */
  const visits = images.map(() => []);
  // In turns, so that both see the same load.
  for (let round = 0; round < ROUNDS; round++) {
    for (const [index, image] of images.entries()) visits[index]?.push(await visit(image, false));
  }
  for (const [index, image] of images.entries()) {
    const figure = (/** @type {keyof Awaited<ReturnType<typeof visit>>} */ name, of = index) => median(visits[of]?.map((one) => one[name]) ?? []);
    const shown = (/** @type {Parameters<typeof figure>[0]} */ name) => figure(name).toFixed(0);
    console.log(`A CD of ${(statSync(image).size / 1e6).toFixed(1)} MB is mounted after ${shown('mounted')} ms`);
    console.log(`  Its program has printed after ${shown('started')} ms (${(figure('started') / figure('started', 0)).toFixed(2)} times the small one; target 2000 ms)`);
    console.log(`  The tab's private memory is ${shown('tab')} MB (${shown('before')} MB before; target 300 MB)`);
    console.log(`  All the browser's processes together have ${shown('all')} MB (${shown('allBefore')} MB before)`);
  }
  await visit(images[1] ?? '', true);
} finally {
  await site.close();
  desk.clear();
}
