// What the benchmarks of the page share.

import { setTimeout as sleep } from 'node:timers/promises';
import { launchBrowser, renderers } from './harness.js';

/** @import { Browser, Page } from 'playwright-core' */

/** Processor time is counted in steps of 10 ms, so a shorter time would measure little but those. */
const IDLE_SECONDS = 20;

export function report(/** @type {string} */ what, /** @type {string} */ figure, /** @type {string} */ target) {
  console.log(`${what.padEnd(50)}${figure.padEnd(34)}${target}`);
}

/** Runs those that the command line names, or all. Each gets a browser of its own, with nothing cached. */
export async function measureEach(/** @type {((browser: Browser) => Promise<void>)[]} */ measures) {
  const chosen = process.argv.slice(2);
  report('In Chromium', 'Measured', 'Target');
  for (const measure of measures.filter(({ name }) => chosen.length === 0 || chosen.includes(name))) {
    const browser = await launchBrowser();
    await measure(browser).finally(() => browser.close());
  }
}

/** In milliseconds. */
export async function timeToPrompt(/** @type {Page} */ page, /** @type {string} */ url) {
  await page.goto(url, { waitUntil: 'commit' });
  const atPrompt = () => /\$\s*$/.test(document.querySelector('.xterm-rows')?.textContent ?? '') && performance.now();
  return Number(await (await page.waitForFunction(atPrompt)).jsonValue());
}

export async function idleShare(/** @type {Browser} */ browser) {
  const cpuSeconds = async () => (await renderers(browser)).reduce((sum, { cpuTime }) => sum + cpuTime, 0);
  await sleep(IDLE_SECONDS * 1000); // The browser is still optimising code and collecting garbage.
  const before = await cpuSeconds();
  await sleep(IDLE_SECONDS * 1000);
  return `${((((await cpuSeconds()) - before) / IDLE_SECONDS) * 100).toFixed(1)}%`;
}
