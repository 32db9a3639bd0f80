// The display as embedders and curators use it: the API, Node.js, the element and kiosks.

import assert from 'node:assert/strict';
import { join } from 'node:path';
import { after, describe, test } from 'node:test';
import { BLUE, buildProbe, GOLD, needsPorts, SALMON, XVisitor } from './desktop.js';
import { copyIn, fullOnly, launchBrowser, openLibrary, ROOT, serveSite } from './harness.js';
import { Desk } from './packing.js';
import { eventually } from './visitor.js';

describe('the display', fullOnly.skip ? fullOnly : needsPorts(), async () => {
  const desk = new Desk();
  const [site, packed, browser] = await Promise.all([serveSite(), serveSite(desk.folder), launchBrowser()]);
  after(() => Promise.all([browser.close(), site.close(), packed.close(), desk.clear()]));

  /** Packs the probe, and returns the exhibit's folder as an address. */
  function pack(/** @type {string} */ name, /** @type {object} */ manifest) {
    desk.put('xprobe', buildProbe(), 0o755);
    desk.put(`${name}.json`, JSON.stringify({ version: 1, command: '/opt/xprobe >/tmp/heard', ...manifest }));
    desk.quadrant('pack', `${name}.json`, 'xprobe:/opt', '-o', name);
    return `${packed.url}${name}/`;
  }

  test('under Node.js, a script points, types and sees, at both depths', async () => {
    /** @type {typeof import('../../web/quadrant')} */
    const { Machine } = await import(join(ROOT, 'dist/node.js'));
    for (const depth of /** @type {const} */ ([8, 24])) {
      const machine = await Machine.create({ display: { width: 200, height: 100, depth, frameless: true } });
      const { display } = machine;
      assert.ok(display);
      const shows = (/** @type {string} */ colour) =>
        eventually(async () => `#${Buffer.from((await display.screenshot()).data.slice(-4, -1)).toString('hex')}` === colour, () => `never ${colour}`);
      await machine.writeFile('/tmp/xprobe', buildProbe(), { mode: 0o755 });
      const probe = await machine.spawn(['/tmp/xprobe']);
      await shows(BLUE);
      for (const buttons of [1, 2, 4, 0]) await display.pointer(7, 8, buttons);
      for (const down of [true, false]) for (const code of ['ShiftLeft', 'Digit2']) await display.key(code, down);
      await display.type('ü\n ');
      await shows(GOLD);
      await display.kill((await display.windows())[0]?.pid ?? 0);
      const pressed = (await new Response(probe.stdout).text()).match(/^(press|down) .*/gm);
      assert.deepEqual(pressed, ['press 1 at 7,8', 'press 3 at 7,8', 'press 2 at 7,8', 'down Shift_L', 'down at', 'down udiaeresis', 'down Return', 'down space']);
      await machine.close();
    }
  });

  test("an embedder's canvas is painted and takes input, however it is styled, until it is let go", async () => {
    const visitor = new XVisitor(await openLibrary(browser, site));
    const { page } = visitor;
    await page.evaluate(async () => {
      window.machine = await Machine.create({ display: { width: 200, height: 100, frameless: true } });
      const canvas = document.body.appendChild(document.createElement('canvas'));
      canvas.style.cssText = 'position: fixed; left: 10px; top: 20px; width: 400px; border: 5px solid; padding: 15px';
      document.body.ondblclick = machine.display?.attach(canvas) ?? null;
    });
    await copyIn(page, buildProbe(), '/tmp/xprobe');
    await page.evaluate(() => void machine.spawn(['sh', '-c', '/tmp/xprobe >/tmp/heard']));
    const shows = (/** @type {string} */ colour) =>
      eventually(async () => (await visitor.colours({ x: 0, y: 0, width: 500, height: 300 }))[colour] === 400 * 200, () => `never all ${colour}`);
    await shows(BLUE);
    await page.mouse.click(30 + 2 * 50, 40 + 2 * 99);
    await page.keyboard.press('Space');
    await visitor.hears('press 1 at 50,99');
    await shows(GOLD);
    await page.locator('body').dispatchEvent('dblclick');
    assert.equal(await page.locator('textarea').count(), 0);
    await visitor.leave();
  });

  test('in the element, one program fills the frame, follows its size and survives a snapshot', async () => {
    const address = pack('alone', { display: { frameless: true } });
    desk.put('alone/embed.html', '<!doctype html><script type="module" src="quadrant.js"></script><hpux-machine src="exhibit.json" style="width:600px;height:400px">');
    const visitor = new XVisitor(await browser.newPage());
    const { page } = visitor;
    await page.goto(`${address}embed.html`);
    const element = page.locator('hpux-machine');
    const adopt = () => element.evaluate(async (/** @type {import('../../web/quadrant').HpuxMachineElement} */ shown) => void (window.machine = await shown.ready));
    await adopt();
    const probe = await visitor.window('Probe', ({ width, height }) => width === 600 && height === 400);
    await visitor.seesColour(probe, 0, 0, BLUE);
    await visitor.clickAt(probe, 300, 200);
    await page.keyboard.press('Space');
    await visitor.seesColour(probe, 599, 0, GOLD);

    await element.evaluate(async (/** @type {import('../../web/quadrant').HpuxMachineElement} */ shown) => {
      await shown.restore(await shown.snapshot());
      shown.style.width = '700px';
    });
    await adopt();
    await visitor.window('Probe', ({ width }) => width === 700);
    await visitor.seesColour(probe, 699, 0, GOLD);
    await page.keyboard.press('Space');
    await visitor.seesColour(probe, 699, 0, BLUE);
    await visitor.leave();
  });

  test('in the element, a desktop has framed windows beside the console', needsPorts('mwm'), async () => {
    const address = pack('desktop', { display: true, command: '/opt/xprobe >/tmp/heard & exec sh' });
    desk.put('desktop/embed.html', '<!doctype html><script type="module" src="quadrant.js"></script><hpux-machine src="exhibit.json" style="width:1000px;height:640px">');
    const visitor = new XVisitor(await browser.newPage());
    const { page } = visitor;
    await page.goto(`${address}embed.html`);
    await page.locator('hpux-machine').evaluate(async (/** @type {import('../../web/quadrant').HpuxMachineElement} */ shown) => void (window.machine = await shown.ready));
    const isFramed = async () => (await visitor.pixel(await visitor.window('Probe'), -3, 5)) === SALMON;
    await eventually(isFramed, () => 'no frame came');
    const probe = await visitor.window('Probe');
    await visitor.clickAt(probe, 20, 30);
    await visitor.hears('press 1 at 20,30');
    await page.keyboard.press('Space');
    await visitor.seesColour(probe, 20, 30, GOLD);
    await visitor.photograph('x-element-desktop');
    await visitor.leave();
  });

  test("the page's address chooses the screen, or is told what is wrong", async () => {
    const visitor = await XVisitor.arrive(browser, `${site.url}?display=900x700x24`);
    const probe = await visitor.startProbe();
    await visitor.seesColour(probe, 20, 30, BLUE);
    const size = await visitor.page.evaluate(() => machine.display?.screenshot().then(({ width, height }) => [width, height]));
    assert.deepEqual(size, [900, 700]);
    await visitor.page.goto(`${site.url}?display=<b>large`);
    await visitor.atPrompt();
    await visitor.page.getByRole('alert').getByText('"<b>large", which is not like 1280x1024').waitFor();
    await visitor.leave();
  });

  test("a kiosk's demo points and types, in a single file too, until a visitor takes over", async () => {
    const demo = [{ window: 'Probe', pause: 1 }, { click: [30, 40] }, { pointer: [50, 60, 2] }, { pointer: [70, 80] }, { keys: ['ControlLeft', 'KeyS'], text: 'é ', pause: 600 }];
    const address = pack('kiosk', { display: { frameless: true, width: 320, height: 200 }, kiosk: { demo } });
    desk.quadrant('pack', 'kiosk/exhibit.json', '--single-file', '-o', 'kiosk.html');
    for (const url of [`${address}index.html`, `file://${desk.at('kiosk.html')}`]) {
      const visitor = new XVisitor(await browser.newPage());
      await visitor.page.goto(url);
      await visitor.page.locator('.x-sprite').waitFor();
      await visitor.hears('press 1 at 30,40', 'release 1 at 30,40', 'press 3 at 50,60', 'release 3 at 70,80', 'down Ctrl+s', 'down eacute', 'up space');
      await visitor.photograph('x-kiosk');
      await visitor.clickAt({ x: 0, y: 0 }, 200, 100);
      await visitor.hears('press 1 at 200,100');
      await visitor.page.locator('#demo').waitFor({ state: 'hidden' });
      await visitor.leave();
    }
  });
});
