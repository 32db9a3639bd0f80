// The Motif window manager and NEdit on the page.

import assert from 'node:assert/strict';
import { readFile } from 'node:fs/promises';
import { after, describe, test } from 'node:test';
import { BLUE, needsPorts, XVisitor } from './desktop.js';
import { fullOnly, launchBrowser, serveSite } from './harness.js';
import { eventually } from './visitor.js';

describe('Motif', fullOnly.skip ? fullOnly : needsPorts('mwm', 'nedit'), async () => {
  const site = await serveSite();
  const browser = await launchBrowser();
  after(() => Promise.all([browser.close(), site.close()]));

  test('a window is moved, resized, covered by the console, iconified and closed', async () => {
    const visitor = await XVisitor.arrive(browser, site.url);
    const { page } = visitor;
    let probe = await visitor.startProbe();
    const drag = async (/** @type {number} */ x, /** @type {number} */ y, /** @type {number} */ right, /** @type {number} */ down) => {
      const from = await visitor.spot(probe, x, y);
      await page.mouse.move(from.x, from.y);
      await page.mouse.down();
      await page.mouse.move(from.x + right, from.y + down, { steps: 4 });
    };
    const start = probe;
    await drag(150, -10, 500, 150);
    await page.mouse.up();
    probe = await visitor.window('Probe', ({ x, y }) => x === start.x + 500 && y === start.y + 150);

    await drag(probe.width + 3, 100, 60, 0);
    const outline = page.locator('.x-stage canvas:not([class])');
    const isDrawn = (/** @type {HTMLCanvasElement} */ canvas, /** @type {typeof probe} */ { x, y, width }) =>
      canvas.getContext('2d')?.getImageData(x + width + 30, y + 100, 60, 1).data.some(Boolean);
    await eventually(() => outline.evaluate(isDrawn, probe), () => 'no outline is shown');
    await visitor.photograph('x-resizing');
    await page.mouse.up();
    probe = await visitor.window('Probe', ({ width }) => width > 350);

    await visitor.seesColour(probe, 300, 190, BLUE);
    await page.locator('#screen-size').click();
    await visitor.seesColour(probe, 300, 190, '#14202e');
    await visitor.clickAt(probe, 5, 5);
    await visitor.seesColour(probe, 300, 190, BLUE);

    await visitor.clickAt(probe, probe.width - 34, -10);
    await visitor.window('Probe', ({ iconic }) => iconic);
    await visitor.click('Windows');
    await page.getByRole('button', { name: /^Probe.*iconified/ }).click();
    await visitor.activeWindow('Probe');
    await page.keyboard.press('Alt+F4');
    await visitor.hears('closed');
    await visitor.leave();
  });

  test('NEdit starts from the front panel, and a file that it saves is there after a reload', async () => {
    const visitor = await XVisitor.arrive(await browser.newContext(), site.url);
    const { page } = visitor;
    await visitor.click('Windows');
    await page.getByRole('button', { name: /^NEdit/ }).click();
    await visitor.activeWindow('Untitled');
    await page.keyboard.type('Grüße, HP-UX!\n');
    await page.keyboard.press('Control+s');
    await visitor.activeWindow('Save File As');
    await visitor.photograph('x-save-as');
    await page.keyboard.type('note\n');
    await visitor.finds('note', 'Grüße, HP-UX!\n');
    await page.evaluate(() => machine.sync());

    await page.reload();
    await visitor.atPrompt();
    assert.equal(await visitor.command('grep -c HP-UX note'), '1');
    await visitor.leave();
  });

  test('a snapshot that is taken with a menu open goes on in another tab', async () => {
    const first = await XVisitor.arrive(await browser.newContext(), site.url);
    await first.type('echo old > note; nedit note &');
    const editor = await first.activeWindow('note');
    await first.page.keyboard.type('new ');
    await first.window('modified');
    await first.clickAt(editor, 25, 15);
    await first.page.locator('.x-grabbed').waitFor();
    await first.click('Inside');
    const snapshot = await readFile(await first.download('Save snapshot'));
    await first.leave();

    const second = await XVisitor.arrive(await browser.newContext(), site.url);
    await second.drop({ snapshot });
    await second.page.locator('#confirm-yes').click();
    await second.page.locator('.x-grabbed textarea:focus').waitFor({ state: 'attached' });
    await second.photograph('x-menu');
    await second.page.keyboard.press('s');
    await second.finds('note', 'new old\n');
    assert.equal(await second.command('echo $DISPLAY'), ':0.0');
    await second.leave();
  });
});
