// The desktop's benchmarks: a key's way to the canvas, an animation, idling, and Tk's first window.
// Arguments choose among them by the names at the end of this file.

import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { median } from '../bench/median.js';
import { CORPUS, needsPorts, XVisitor } from './desktop.js';
import { copyIn, launchBrowser, serveSite } from './harness.js';
import { idleShare, measureEach, report, timeToPrompt } from './measure.js';

/** @import { Browser } from 'playwright-core' */

const KEYSTROKES = 40;
const ANIMATION_SECONDS = 5;
const ROUNDS = 3;
const TK = join(CORPUS, 'installkit');
const TK_SCRIPT = 'package require Tk; pack [entry .e] [button .b -text Hello -background #ffd700]';

const site = await serveSite();

async function key(/** @type {Browser} */ browser) {
  const visitor = await XVisitor.arrive(browser, site.url);
  await visitor.startProbe();
  const timer = await visitor.page.evaluateHandle(() => {
    const timer = { pressed: 0, times: /** @type {number[]} */ ([]) };
    addEventListener('keydown', ({ timeStamp }) => (timer.pressed = timeStamp), true);
    const { putImageData } = CanvasRenderingContext2D.prototype;
    CanvasRenderingContext2D.prototype.putImageData = function (/** @type {unknown[]} */ ...args) {
      Reflect.apply(putImageData, this, args);
      if (timer.pressed) timer.times.push(performance.now() - timer.pressed);
      timer.pressed = 0;
    };
    return timer;
  });
  for (let count = 0; count < KEYSTROKES; count++) {
    await sleep(137);
    await visitor.page.keyboard.press('Space');
  }
  const { times } = await timer.jsonValue();
  report('A key to the canvas', `${median(times).toFixed(1)} ms (worst ${Math.max(...times).toFixed(1)})`, '30 ms');
}

async function animation(/** @type {Browser} */ browser) {
  const visitor = await XVisitor.arrive(browser, site.url);
  await visitor.startProbe('Animation 640 480');
  await visitor.page.keyboard.press('F6');
  await sleep(2000);
  const rate = await visitor.page.evaluate(async (seconds) => {
    let [painted, frames] = [false, 0];
    const { putImageData } = CanvasRenderingContext2D.prototype;
    CanvasRenderingContext2D.prototype.putImageData = function (/** @type {unknown[]} */ ...args) {
      Reflect.apply(putImageData, this, args);
      painted = true;
    };
    for (const end = performance.now() + seconds * 1000; performance.now() < end; painted = false) {
      await new Promise(requestAnimationFrame);
      if (painted) frames++;
    }
    return frames / seconds;
  }, ANIMATION_SECONDS);
  report('A 640x480 animation, by XPutImage', `${rate.toFixed(0)} frames a second`, '30');
}

async function idle(/** @type {Browser} */ browser) {
  const other = await launchBrowser();
  await XVisitor.arrive(other, site.url);
  await (await XVisitor.arrive(browser, site.url)).startProbe();
  const [desktop, atPrompt] = await Promise.all([browser, other].map(idleShare)).finally(() => other.close());
  report('CPU of an idle desktop', `${desktop} (an idle machine: ${atPrompt})`, 'no more');
}

/** From Enter at the prompt of a first visit, which by then has the late parts, to the button on the canvas. */
async function firstWindow(/** @type {Browser} */ browser) {
  if (!existsSync(TK)) return report("Tk's first window", 'skipped: there is no corpus', '');
  const [prompts, windows] = /** @type {[number[], number[]]} */ ([[], []]);
  let bytes = 0;
  for (let round = 0; round < ROUNDS; round++) {
    const visitor = new XVisitor(await browser.newPage({ serviceWorkers: 'block' }));
    const { page } = visitor;
    prompts.push(await timeToPrompt(page, site.url));
    await copyIn(page, TK, '/tmp/installkit');
    await copyIn(page, Buffer.from(TK_SCRIPT), '/tmp/hello.tcl');
    await visitor.command('uname');
    site.traffic.bytes = 0;
    await page.keyboard.insertText('/tmp/installkit /tmp/hello.tcl');
    const start = await page.evaluate(() => performance.now());
    await page.keyboard.press('Enter');
    const hasButton = () => {
      const pixels = /** @type {HTMLCanvasElement | null} */ (document.querySelector('.x-screen'))?.getContext('2d')?.getImageData(0, 0, 300, 200);
      return pixels && new Uint32Array(pixels.data.buffer).includes(0xff00d7ff) && performance.now();
    };
    windows.push(Number(await (await page.waitForFunction(hasButton)).jsonValue()) - start);
    bytes = site.traffic.bytes;
    await page.close();
  }
  report("Transferred for Tk's first window", `${(bytes / 1e6).toFixed(2)} MB`, '2 MB');
  report('Its time, over that to the first prompt', `${(median(windows) / median(prompts)).toFixed(1)} (${median(windows).toFixed(0)} ms, ${median(prompts).toFixed(0)} ms)`, '2');
}

const { skip } = needsPorts();
if (skip) console.log(`The desktop's benchmark ${skip}.`);
await measureEach(skip ? [] : [key, animation, idle, firstWindow]).finally(() => site.close());
