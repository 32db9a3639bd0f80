// X windows on the page, under real keys, buttons and fingers.

import assert from 'node:assert/strict';
import { after, describe, test } from 'node:test';
import { BLUE, buildProbe, GOLD, needsPorts, XVisitor } from './desktop.js';
import { fullOnly, launchBrowser, serveSite } from './harness.js';
import { eventually, seriousFindings } from './visitor.js';

describe('the desktop', needsPorts(), async () => {
  const site = await serveSite();
  const browser = await launchBrowser();
  after(() => Promise.all([browser.close(), site.close()]));

  async function arrive(/** @type {import('playwright-core').BrowserContextOptions} */ options = {}, argumentText = '') {
    const visitor = await XVisitor.arrive(await browser.newContext({ serviceWorkers: 'block', ...options }), site.url);
    return { visitor, page: visitor.page, probe: await visitor.startProbe(argumentText) };
  }

  const downs = (/** @type {string[]} */ lines) => lines.filter((line) => /^down (?!.*_[LR]$)/.test(line)).map((line) => line.slice(5));

  test('a dropped program opens its window beside the console, and takes keys and clicks', async () => {
    const visitor = await XVisitor.arrive(browser, site.url);
    await visitor.drop({ xprobe: buildProbe() });
    const probe = await visitor.activeWindow('Probe');
    await visitor.seesColour(probe, 150, 100, BLUE);
    await visitor.clickAt(probe, 12, 34);
    await visitor.page.keyboard.type('q ');
    await visitor.sees(/press 1 at 12,34\nrelease 1 at 12,34\ndown q\nup q/);
    await visitor.seesColour(probe, 150, 100, GOLD);

    await visitor.page.locator('#screen').click();
    await visitor.page.keyboard.press('Control+c');
    await visitor.canvas.waitFor({ state: 'hidden' });
    assert.equal(await visitor.command('echo back'), 'back');
    await visitor.leave();
  });

  test('keys arrive by their meaning on any layout', fullOnly, async () => {
    const { visitor, page } = await arrive();
    const cdp = await page.context().newCDPSession(page);
    const [ALT, CTRL, SHIFT] = [1, 2, 8];
    const strike = async (/** @type {string} */ code, /** @type {string} */ key, modifiers = 0) => {
      for (const type of /** @type {const} */ (['rawKeyDown', 'keyUp'])) await cdp.send('Input.dispatchKeyEvent', { type, code, key, modifiers });
    };
    await strike('KeyY', 'z'); // German
    await strike('Semicolon', 'Ö', SHIFT);
    await strike('Digit7', '/', SHIFT);
    await strike('Digit1', '1', SHIFT); // French
    await strike('Digit2', 'é');
    await strike('KeyA', 'A'); // Caps Lock
    await strike('KeyS', 'S', CTRL);
    await strike('KeyS', 'ы', CTRL); // Russian
    await strike('KeyF', 'f', ALT);
    // Windows reports AltGr as Ctrl and Alt too, which the protocol cannot express.
    await page.locator('.x-layer textarea').evaluate((field) => {
      field.dispatchEvent(new KeyboardEvent('keydown', { code: 'ControlLeft', key: 'Control', ctrlKey: true }));
      for (const type of ['keydown', 'keyup']) field.dispatchEvent(new KeyboardEvent(type, { code: 'KeyQ', key: '@', ctrlKey: true, altKey: true, modifierAltGraph: true }));
    });
    await strike('BracketLeft', 'Dead');
    for (const [draft, text] of /** @type {const} */ ([['^', 'ê'], ['にほん', '日本']])) {
      await cdp.send('Input.imeSetComposition', { text: draft, selectionStart: 1, selectionEnd: 1 });
      await cdp.send('Input.insertText', { text });
    }
    for (const key of ['Tab', 'Backspace', 'ArrowLeft', 'F10', 'Escape']) await page.keyboard.press(key);
    assert.deepEqual(downs(await visitor.hears('up Escape')), [
      ...['z', 'Odiaeresis', 'slash', '1', 'eacute', 'A', 'Ctrl+s', 'Ctrl+s', 'Alt+f', 'at', 'ecircumflex', 'U65E5', 'U672C'],
      ...['Tab', 'BackSpace', 'Left', 'F10', 'Escape'],
    ]);

    for (const key of ['Control', 'k']) await page.keyboard.down(key);
    await page.locator('#about-open').focus();
    await visitor.hears('down Ctrl+k', 'up Ctrl+k', 'up Ctrl+Control_L');
    await visitor.leave();
  });

  test('three buttons, the wheel, the cursor, the bell, the clipboard and full screen', fullOnly, async () => {
    const { visitor, page, probe } = await arrive({ permissions: ['clipboard-read', 'clipboard-write'] });
    for (const button of /** @type {const} */ (['left', 'middle', 'right'])) await visitor.clickAt(probe, 5, 6, { button });
    for (const distance of [-120, 120]) await page.mouse.wheel(0, distance);
    await visitor.hears(...[1, 2, 3, 4, 5].flatMap((button) => [`press ${button} at 5,6`, `release ${button} at 5,6`]));
    assert.match(await visitor.canvas.evaluate(({ style }) => style.cursor), /data:image\/png.* 7 7, default/);

    await page.evaluate(() => (OscillatorNode.prototype.stop = () => void (document.title = 'rung')));
    await page.keyboard.press('F1');
    await page.waitForFunction(() => document.title === 'rung');

    await page.keyboard.press('F2');
    await eventually(async () => (await page.evaluate(() => navigator.clipboard.readText())) === '<b>café</b>', () => 'nothing was copied');
    await page.evaluate(() => navigator.clipboard.writeText('Grüße'));
    for (const key of ['Control+v', 'F3']) await page.keyboard.press(key);
    await visitor.hears('down Ctrl+v', 'pasted Grüße');
    await page.keyboard.press('Control+Shift+V');
    assert.deepEqual(downs(await visitor.hears('up e')), ['G', 'r', 'udiaeresis', 'ssharp', 'e']);

    await page.locator('.x-full').click();
    await page.locator('.x-alone:fullscreen').waitFor();
    await page.keyboard.press('Space');
    await visitor.seesColour(probe, 150, 100, GOLD);
    await visitor.leave();
  });

  test('pixels are sharp, and the pointer exact, at any ratio', fullOnly, async () => {
    for (const deviceScaleFactor of [1.25, 1.5, 2]) {
      const { visitor, probe } = await arrive({ deviceScaleFactor }, 'Probe 30 20');
      await visitor.seesColour(probe, 5, 5, BLUE);
      const { x, y } = await visitor.spot(probe, -3, -3);
      const counts = await visitor.colours({ x, y, width: 200, height: 60 });
      assert.equal(counts[BLUE], probe.width * probe.height * Math.round(deviceScaleFactor) ** 2, `at ${deviceScaleFactor}`);
      await visitor.clickAt(probe, 29, 19);
      await visitor.hears('press 1 at 29,19');
      await visitor.leave();
    }
  });

  test('on a phone, fingers are the three buttons, the wheel and the zoom, and there are keys', fullOnly, async () => {
    const { visitor, page, probe } = await arrive({ viewport: { width: 390, height: 760 }, hasTouch: true, isMobile: true, deviceScaleFactor: 3 });
    const cdp = await page.context().newCDPSession(page);
    /** @type {(type: 'touchStart' | 'touchMove' | 'touchEnd', ...pixels: [number, number][]) => Promise<void>} */
    const touch = async (type, ...pixels) => {
      const touchPoints = await Promise.all(pixels.map(async ([x, y], id) => ({ ...(await visitor.spot(probe, x, y)), id })));
      await cdp.send('Input.dispatchTouchEvent', { type, touchPoints });
      await page.clock.runFor(100);
    };
    // The page must not take a slow test's tap for a long press.
    await page.clock.install();
    await page.clock.pauseAt(Date.now() + 5000);
    await touch('touchStart', [50, 60]);
    await touch('touchEnd');
    await visitor.hears('press 1 at 50,60', 'release 1 at 50,60');
    await touch('touchStart', [100, 60]);
    await touch('touchMove', [150, 90]);
    await touch('touchEnd');
    await visitor.hears('press 1 at 100,60', 'release 1 at 150,90');
    await touch('touchStart', [200, 60]);
    await page.clock.runFor(600);
    await touch('touchEnd');
    await visitor.hears('press 3 at 200,60', 'release 3 at 200,60');
    await touch('touchStart', [100, 100], [200, 100]);
    await touch('touchEnd');
    await visitor.hears('press 2 at 150,100');
    await touch('touchStart', [100, 150], [200, 150]);
    await touch('touchMove', [100, 90], [200, 90]);
    await touch('touchEnd');
    await visitor.hears('press 5 at 150,90');

    const before = (await visitor.canvas.boundingBox())?.width ?? 0;
    await touch('touchStart', [120, 100], [180, 100]);
    await touch('touchMove', [90, 100], [210, 100]);
    await touch('touchEnd');
    assert.equal(Math.round(((await visitor.canvas.boundingBox())?.width ?? 0) / before), 2);
    await page.clock.resume();

    for (const name of ['Keyboard', 'Ctrl']) await page.locator('.x-tools').getByRole('button', { name }).tap();
    assert.equal(await page.locator('.x-layer textarea:focus').getAttribute('inputmode'), 'text');
    await cdp.send('Input.insertText', { text: 's' });
    for (const text of ['te', 'teh']) await cdp.send('Input.imeSetComposition', { text, selectionStart: text.length, selectionEnd: text.length });
    await cdp.send('Input.insertText', { text: 'the' });
    await page.locator('.x-tools').getByRole('button', { name: 'Esc' }).tap();
    assert.deepEqual(downs(await visitor.hears('up Escape')), ['Ctrl+s', 't', 'e', 'h', 'BackSpace', 'BackSpace', 'h', 'e', 'Escape']);
    await visitor.photograph('x-phone');
    await visitor.leave();
  });

  test('a client that grabs and hangs, floods or sends garbage can be killed, and its title stays text', fullOnly, async () => {
    const title = '<img src=x onerror=alert(1)>';
    const { visitor, page, probe } = await arrive({}, `'${title}'`);
    const isGone = () => eventually(async () => (await visitor.windows()).length === 0, () => 'the window is still there');
    await page.keyboard.press('F4');
    await page.locator('.x-grabbed').waitFor();
    await visitor.clickAt(probe, 900, 300);
    await visitor.click('Kill it');
    await isGone();

    await visitor.startProbe(`'${title}'`);
    await page.keyboard.press('F4');
    await visitor.hears('grabbed');
    await visitor.click('Windows');
    assert.equal(await page.locator('#windows-list strong').textContent(), title);
    assert.deepEqual(await seriousFindings(page), []);
    await visitor.click(`Kill ${title}`);
    await isGone();

    await visitor.startProbe();
    await page.keyboard.press('F5');
    await visitor.window('flood');
    assert.equal(await visitor.command('echo alive'), 'alive');
    await page.getByRole('button', { name: /^Kill flood/ }).click();
    await isGone();

    await visitor.startProbe();
    await page.keyboard.press('F7');
    await visitor.command('kill $!');
    await isGone();
    await visitor.seesColour(await visitor.startProbe(), 150, 100, BLUE);
    await visitor.leave();
  });
});
