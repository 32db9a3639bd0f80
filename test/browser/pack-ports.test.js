// Exhibits that use the real ports: a script with sed and awk, and an X program.

import assert from 'node:assert/strict';
import { after, describe, test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { fullOnly, launchBrowser, serveSite } from './harness.js';
import { buildCounter, Desk, needsPorts, X_PORTS } from './packing.js';
import { eventually, Visitor } from './visitor.js';

/** @import { TestContext } from 'node:test' */

const desk = new Desk();
const browser = await launchBrowser();
after(async () => {
  await browser.close();
  desk.clear();
});

async function serve(/** @type {TestContext} */ t, /** @type {string} */ folder) {
  const site = await serveSite(desk.at(folder));
  t.after(site.close);
  return site;
}

/**
 * @param {string} address
 * @param {{ newPage(): Promise<import('playwright-core').Page> }} where
 */
async function visit(address, where = browser) {
  const visitor = new Visitor(await where.newPage());
  await visitor.page.goto(address);
  return visitor;
}

/**
 * Visits a folder, and again once its server has gone.
 * @param {string} folder
 * @param {(visitor: Visitor) => Promise<void>} arrive
 */
async function visitOffline(folder, arrive) {
  const [site, context] = await Promise.all([serveSite(desk.at(folder)), browser.newContext()]);
  try {
    const first = await visit(site.url, context);
    await arrive(first);
    await first.page.locator('html[data-offline=ready]').waitFor();
    await first.leave();
  } finally {
    await site.close();
  }
  const second = await visit(site.url, context);
  await arrive(second);
  return second;
}

const fileAddress = (/** @type {string} */ name) => pathToFileURL(desk.at(name)).href;

describe('a script that uses sed and awk', needsPorts('sed', 'awk'), () => {
  desk.put('total', `#!/usr/bin/sh\necho 'cold 20 22' | sed s/c/g/ | awk '{ print $1, $2 + $3 }'\n`);
  const report = desk.quadrant('pack', 'total', '-o', 'script');
  const works = (/** @type {Visitor} */ visitor) => visitor.sees(/^gold 42$/m);

  test('runs from a plain server, which offers their source', async (t) => {
    assert.match(report, /It uses the ports awk, sed\./);
    const site = await serve(t, 'script');
    const visitor = await visit(site.url);
    await works(visitor);
    await visitor.click('About');
    const address = await visitor.page.getByRole('link', { name: 'Source of the ports' }).evaluate((/** @type {HTMLAnchorElement} */ link) => link.href);
    const [tarball] = /sed_\S+\.xz/.exec(await (await fetch(address)).text()) ?? [];
    assert.equal((await fetch(new URL(`source/${tarball}`, address))).status, 200);
    await visitor.leave();
  });

  test('runs as a single file', fullOnly, async () => {
    desk.quadrant('pack', 'total', '--single-file', '-o', 'script.html');
    const visitor = await visit(fileAddress('script.html'));
    await works(visitor);
    await visitor.leave();
  });

  test('runs offline', fullOnly, async () => (await visitOffline('script', works)).leave());
});

describe('an X program', needsPorts(...X_PORTS, 'mwm'), () => {
  buildCounter(desk.at('counter'));
  const report = desk.quadrant('pack', 'counter', '-o', 'one');

  /** Returns the window's place. */
  async function shows(/** @type {Visitor} */ { page }, /** @type {string} */ title) {
    const windows = () => page.evaluate(async () => (window.machine ?? document.querySelector('hpux-machine')?.machine)?.display?.windows());
    let found = { x: 0, y: 0 };
    const find = async () => (await windows())?.some((window) => (found = window).title === title);
    await eventually(find, async () => `${page.url()} has no window called ${title}: ${JSON.stringify(await windows())}\n${await page.locator('body').innerText()}`);
    return found;
  }

  /** Clicks the window where the visitor sees it in its own colour, and waits for its next title. */
  async function click(/** @type {Visitor} */ visitor, /** @type {string} */ title, /** @type {string} */ next) {
    const { x, y } = await shows(visitor, title);
    const [left, top] = [x + 100, y + 100];
    const canvas = visitor.page.locator('canvas.x-screen');
    const colour = () => canvas.evaluate((/** @type {HTMLCanvasElement} */ shown, [x = 0, y = 0]) => shown.getContext('2d')?.getImageData(x, y, 1, 1).data.join(), [left, top]);
    await eventually(async () => (await colour()) === '255,128,0,255', async () => `the window's colour is ${await colour()}`);
    const place = await canvas.evaluate((/** @type {HTMLCanvasElement} */ shown, [x = 0, y = 0]) => {
      const box = shown.getBoundingClientRect();
      return { x: box.x + (x * box.width) / shown.width, y: box.y + (y * box.height) / shown.height };
    }, [left, top]);
    await visitor.page.mouse.click(place.x, place.y);
    await shows(visitor, next);
  }

  async function works(/** @type {Visitor} */ visitor) {
    await click(visitor, '0 clicks', '1 clicks in Times');
    await visitor.photograph('exhibit-x');
    await visitor.leave();
  }

  test('fills the frame, from a plain server', async (t) => {
    assert.match(report, /one program, which fills the frame\.\nIt uses the ports libx11, xfonts, xserver\./);
    await works(await visit((await serve(t, 'one')).url));
  });

  test('runs in the element', fullOnly, async (t) => {
    desk.put('one/host.html', '<!doctype html><script type="module" src="quadrant.js"></script><hpux-machine src="exhibit.json"></hpux-machine>');
    await works(await visit(`${(await serve(t, 'one')).url}host.html`));
  });

  test('runs as a single file', fullOnly, async () => {
    desk.quadrant('pack', 'one/exhibit.json', '--single-file', '-o', 'one.html');
    await works(await visit(fileAddress('one.html')));
  });

  test('runs offline, with a font that the first visit never opened', fullOnly, async () => {
    await works(await visitOffline('one', async (visitor) => void (await shows(visitor, '0 clicks'))));
  });

  test('is clicked by a demo', fullOnly, async (t) => {
    const demo = [{ window: '0 clicks', click: [50, 50] }, { window: '1 clicks', click: [60, 60], pause: 600 }];
    desk.quadrant('pack', desk.put('demo.json', JSON.stringify({ version: 1, files: ['counter'], kiosk: { demo } })), '-o', 'demo');
    const visitor = await visit((await serve(t, 'demo')).url);
    await shows(visitor, '2 clicks in Times');
    await visitor.leave();
  });

  test('opens on a desktop that is already running', fullOnly, async (t) => {
    const pack = (/** @type {string[]} */ ...more) => desk.quadrant('pack', 'counter', '--display', '800x600', ...more, '-o', 'desktop');
    assert.match(pack(), /shows a desktop\.\nIt uses the ports .*mwm/);
    const site = await serve(t, 'desktop');
    const curator = await visit(site.url);
    // A click is lost while the window manager is giving the window its frame.
    const hasFrame = async (/** @type {{ x: number, y: number }} */ { x, y }) => {
      const { width, data } = (await machine.display?.screenshot()) ?? { width: 0, data: [] };
      const [titleBar, root] = [4 * ((y - 10) * width + x), data.length - 4].map((at) => data.slice(at, at + 3).join());
      return y > 10 && titleBar !== root;
    };
    await eventually(async () => curator.page.evaluate(hasFrame, await shows(curator, '0 clicks')), () => 'the window never got a frame');
    await click(curator, '0 clicks', '1 clicks in Times');
    await curator.click('Inside');
    pack('--snapshot', await curator.download('Save snapshot'));
    await curator.leave();

    desk.quadrant('pack', 'desktop/exhibit.json', '--single-file', '-o', 'desktop.html');
    for (const address of [site.url, fileAddress('desktop.html')]) {
      const visitor = await visit(address);
      await click(visitor, '1 clicks in Times', '2 clicks in Times');
      await visitor.photograph('exhibit-desktop');
      await visitor.leave();
    }
  });
});
