// Uses X programs as a visitor does. testdata/xprobe.c is the program for most tests, and tells what reached it.

import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { copyIn, copyOut, ROOT } from './harness.js';
import { compile } from './programs.js';
import { eventually, Visitor } from './visitor.js';

/** @import { Browser, BrowserContext } from 'playwright-core' */
/** @typedef {{ x: number, y: number }} Point */

export const BLUE = '#2060c0';
export const GOLD = '#ffd700';
export const SALMON = '#f0a480';
export const CORPUS = process.env.QUADRANT_CORPUS ?? join(homedir(), '.cache/quadrant/corpus');

/** The options of tests that need the X server, Xlib and any other ports. */
export function needsPorts(/** @type {string[]} */ ...others) {
  const absent = ['xserver', 'libx11', ...others].filter((name) => !existsSync(join(ROOT, `dist/ports/licences/${name}.txt`)));
  return { skip: absent.length > 0 && `runs after make gallery has built ${absent.join(', ')}` };
}

/** @type {Buffer | undefined} */
let probe;
export const buildProbe = () => (probe ??= compile('xprobe.c', 'xprobe', '-lX11'));

export class XVisitor extends Visitor {
  #heard = 0;

  /**
   * Opens the page in a new tab, and waits for the shell.
   * @override
   * @param {Browser | BrowserContext} browser
   * @param {string} url
   */
  static async arrive(browser, url) {
    const visitor = new XVisitor(await browser.newPage());
    await visitor.page.goto(url);
    await visitor.atPrompt();
    return visitor;
  }

  get canvas() {
    return this.page.locator('.x-screen');
  }

  /** Starts the probe from the console, and waits until it can be used. */
  async startProbe(argumentText = '') {
    await copyIn(this.page, buildProbe(), '/tmp/xprobe');
    await this.page.evaluate(() => machine.writeFile('/tmp/heard', ''));
    this.#heard = 0;
    await this.type(`/tmp/xprobe ${argumentText} >/tmp/heard &`);
    await this.hears('exposed');
    return this.activeWindow('');
  }

  /** Waits until a window has the keyboard, and its frame if there is a window manager. */
  async activeWindow(/** @type {string} */ title) {
    await this.page.locator('.x-layer textarea:focus').waitFor({ state: 'attached' });
    if (needsPorts('mwm').skip) {
      const { x, y } = await this.spot(await this.window(title), 1, 1);
      await this.page.mouse.move(x, y);
    } else {
      const isActive = async () => (await this.pixel(await this.window(title), -3, 5)) === SALMON;
      await eventually(isActive, () => `"${title}" never had an active frame`);
    }
    return this.window(title);
  }

  /**
   * The colour of a pixel of the screen, which is given from a window's corner.
   * @param {Point} corner
   * @param {number} x
   * @param {number} y
   */
  async pixel(corner, x, y) {
    const read = async (/** @type {Point} */ { x, y }) => {
      const picture = await machine.display?.screenshot();
      return [...(picture?.data.subarray((y * picture.width + x) * 4).slice(0, 3) ?? [])];
    };
    return `#${Buffer.from(await this.page.evaluate(read, { x: corner.x + x, y: corner.y + y })).toString('hex')}`;
  }

  /** Waits until a file of the machine has some text. */
  async finds(/** @type {string} */ path, /** @type {string} */ text) {
    const read = () => copyOut(this.page, path).then((bytes) => bytes.toString('latin1'), String);
    await eventually(async () => (await read()) === text, async () => `${path} has ${JSON.stringify(await read())}\n${await this.screen()}`);
  }

  /** Waits for the probe to print some lines, in order, and returns all that it has printed since the last time. */
  async hears(/** @type {string[]} */ ...wanted) {
    /** @type {string[]} */
    let lines = [];
    let end = 0;
    const look = async () => {
      const bytes = await copyOut(this.page, '/tmp/heard').catch(() => Buffer.of());
      lines = bytes.toString('latin1').split('\n').slice(this.#heard, -1);
      end = 0;
      return wanted.every((line) => (end = lines.indexOf(line, end) + 1) > 0);
    };
    await eventually(look, async () => `the probe never printed ${wanted.join(', ')}, but:\n${lines.join('\n')}\n${await this.screen()}`);
    this.#heard += end;
    return lines.slice(0, end).filter((line) => line !== 'exposed');
  }

  windows() {
    return this.page.evaluate(async () => (await machine.display?.windows()) ?? []);
  }

  /**
   * Waits for a window with `title` in its own, of which `holds` is true.
   * @param {string} title
   * @param {(window: import('../../web/quadrant').DisplayWindow) => boolean} holds
   */
  async window(title, holds = () => true) {
    const find = async () => (await this.windows()).find((window) => window.title.includes(title) && holds(window));
    /** @type {Awaited<ReturnType<typeof find>>} */
    let found;
    await eventually(
      async () => (found = await find()),
      async () => `no window "${title}" has ${holds}: ${JSON.stringify(await this.windows())}\n${await this.screen()}`,
    );
    assert.ok(found);
    return found;
  }

  /**
   * Where the page shows the middle of a pixel, which is given from a window's corner.
   * @param {Point} corner
   * @param {number} x
   * @param {number} y
   */
  spot(corner, x, y) {
    return this.page.locator('.x-stage').evaluate(
      (/** @type {HTMLElement} */ stage, { x, y }) => {
        const shown = stage.getBoundingClientRect();
        const scale = shown.width / stage.offsetWidth;
        return { x: shown.x + (x + 0.5) * scale, y: shown.y + (y + 0.5) * scale };
      },
      { x: corner.x + x, y: corner.y + y },
    );
  }

  /**
   * @param {Point} corner
   * @param {number} x
   * @param {number} y
   * @param {Parameters<import('playwright-core').Mouse['click']>[2]} [options]
   */
  async clickAt(corner, x, y, options) {
    const spot = await this.spot(corner, x, y);
    await this.page.mouse.click(spot.x, spot.y, options);
  }

  /** The colours that the browser shows in a part of the page, with how many device pixels have each. */
  async colours(/** @type {Point & { width: number, height: number }} */ clip) {
    const picture = (await this.page.screenshot({ clip })).toString('base64');
    return this.page.evaluate(async (picture) => {
      const bitmap = await createImageBitmap(await (await fetch(`data:image/png;base64,${picture}`)).blob());
      const context = new OffscreenCanvas(bitmap.width, bitmap.height).getContext('2d');
      context?.drawImage(bitmap, 0, 0);
      const pixels = new DataView(context?.getImageData(0, 0, bitmap.width, bitmap.height).data.buffer ?? new ArrayBuffer());
      /** @type {Record<string, number>} */
      const counts = {};
      for (let at = 0; at < pixels.byteLength; at += 4) {
        const colour = `#${(pixels.getUint32(at) >>> 8).toString(16).padStart(6, '0')}`;
        counts[colour] = (counts[colour] ?? 0) + 1;
      }
      return counts;
    }, picture);
  }

  /**
   * Waits until the browser shows a colour at a pixel, which is given from a window's corner.
   * @param {Point} corner
   * @param {number} x
   * @param {number} y
   * @param {string} colour
   */
  async seesColour(corner, x, y, colour) {
    const look = async () => {
      const spot = await this.spot(corner, x, y);
      return Object.keys(await this.colours({ x: Math.floor(spot.x), y: Math.floor(spot.y), width: 1, height: 1 }));
    };
    await eventually(async () => (await look()).includes(colour), async () => `${x},${y} is ${await look()}, and not ${colour}`);
  }
}
