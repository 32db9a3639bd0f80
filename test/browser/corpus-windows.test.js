// Graphical programs that were built on real HP-UX machines, on the page.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { after, describe, test } from 'node:test';
import { CORPUS, GOLD, needsPorts, XVisitor } from './desktop.js';
import { copyIn, fullOnly, launchBrowser, ROOT, serveSite } from './harness.js';
import { compile } from './programs.js';
import { eventually } from './visitor.js';

const INFERNO = process.env.QUADRANT_INFERNO ?? join(homedir(), '.cache/quadrant/inferno-1e0');

/** Two entries of Inferno's fixed palette. */
const [INFERNO_BACKDROP, INFERNO_GREY] = ['#93dddd', '#dddddd'];

const FORM = `package require Tk
wm title . Form
place [entry .name] -x 10 -y 10 -width 180 -height 30
place [button .greet -text Greet -background ${GOLD} -command {puts "Hello, [.name get]"; exit}] -x 10 -y 60 -width 180 -height 60
vwait forever
`;

const skip = fullOnly.skip || needsPorts('mwm').skip || (!existsSync(CORPUS) && 'there is no corpus');

describe("the corpus's windows", { skip }, async () => {
  const site = await serveSite();
  const browser = await launchBrowser();
  after(() => Promise.all([browser.close(), site.close()]));

  test('Tk takes typing and clicks', async () => {
    const visitor = await XVisitor.arrive(browser, site.url);
    await copyIn(visitor.page, join(CORPUS, 'installkit'), 'installkit');
    await copyIn(visitor.page, Buffer.from(FORM), 'form.tcl');
    await visitor.type('./installkit form.tcl');
    const form = await visitor.activeWindow('Form');
    await visitor.seesColour(form, 20, 70, GOLD);
    await visitor.clickAt(form, 100, 25);
    await visitor.page.keyboard.type('PA-RISK');
    await visitor.page.keyboard.press('Backspace');
    await visitor.page.keyboard.type('C!');
    await visitor.photograph('x-tk');
    await visitor.clickAt(form, 100, 90);
    await visitor.sees(/^Hello, PA-RISC!$/m);
    await visitor.leave();
  });

  test("SWT's library makes a Motif button and text field", async () => {
    const visitor = await XVisitor.arrive(browser, site.url);
    await copyIn(visitor.page, join(CORPUS, 'libswt-motif-3318.sl'), '/tmp/swt.sl');
    await copyIn(visitor.page, compile('../../x11libs/testdata/swt.c', 'swt', `-I${ROOT}test/guest/testdata`, '-ldld'), '/tmp/swt');
    // As natively, there is no window manager to move the window from under the clicks.
    await visitor.command("su root -c 'rm /usr/bin/X11/mwm'");
    assert.equal(await visitor.command('/tmp/swt /tmp/swt.sl; echo $?'), '0');
    await visitor.leave();
  });

  test('Inferno opens its window system in its own colours', { skip: !existsSync(INFERNO) && 'there is no inferno-1e0' }, async () => {
    const visitor = await XVisitor.arrive(browser, site.url);
    const { page } = visitor;
    await copyIn(page, execFileSync('tar', ['czf', '-', 'dis', 'fonts', 'icons', 'lib', 'locale', 'usr'], { cwd: INFERNO, maxBuffer: 1 << 26 }), '/tmp/inferno.tgz');
    await page.evaluate(async () => {
      await machine.importFiles({ path: '/tmp/inferno.tgz' }, { folder: '/home/guest/inferno', owners: false });
      for (const folder of ['chan', 'dev/draw', 'prog']) await machine.mkdir(`inferno/${folder}`);
    });
    await copyIn(page, join(CORPUS, 'inferno1-emu'), 'emu');
    await visitor.type('./emu -r$HOME/inferno /dis/wm/wm.dis');
    // Under its private colormap, the frame can only be told by not being of the root window's colour.
    const isFramed = async () => {
      const screen = await visitor.window('inferno');
      return screen.x > 10 && (await visitor.pixel(screen, -3, 5)) !== (await visitor.pixel(screen, -10, 5));
    };
    await eventually(isFramed, () => 'the window has no frame');
    const screen = await visitor.window('inferno');
    await visitor.seesColour(screen, 20, 400, INFERNO_BACKDROP);
    await visitor.seesColour(screen, 320, 460, INFERNO_GREY);
    // It samples the buttons, and so misses a short click.
    const opensMenu = async () => {
      await visitor.clickAt(screen, 40, 455, { delay: 500 });
      await page.waitForTimeout(1000);
      return (await visitor.pixel(screen, 10, 400)) === INFERNO_GREY;
    };
    await eventually(opensMenu, () => 'its menu does not open');
    await visitor.photograph('x-inferno');
    await visitor.leave();
  });
});
