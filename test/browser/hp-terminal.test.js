// Programs that were written for HP's terminals, on the page.

import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { CORPUS } from './desktop.js';
import { launchBrowser, ROOT, serveSite } from './harness.js';
import { eventually, seriousFindings, Visitor } from './visitor.js';

const ACLOCK = join(CORPUS, 'aclock-hpux10');

const site = await serveSite();
const browser = await launchBrowser();
const visitor = await Visitor.arrive(browser, site.url);
const { page } = visitor;
const { keyboard } = page;

after(() => visitor.leave().finally(() => Promise.all([browser.close(), site.close()])));

test('the cursor goes where hpterm says, and lines are drawn', async () => {
  await visitor.type("TERM=hpterm; tput clear; tput cup 5 10; echo MENU; tput smacs; printf 'r,t'; tput rmacs; echo; TERM=xterm");
  await visitor.sees(/^\n{5} {10}MENU\n┌─┐\n/);
});

test('the function keys show their labels as text, and answer to a click or a key', async () => {
  await visitor.type("tput -T hp pln 1 '<b>Save  file'; tput -T hp pfx 1 saved; tput -T hp pfx 8 eighth; tput -T hp smln; tr a-z A-Z");
  const keys = page.getByRole('group', { name: 'Function keys' });
  await keys.getByRole('button', { name: '<b>Save file' }).click();
  await visitor.sees(/^saved\nSAVED$/m);
  await keyboard.press('F8');
  await visitor.sees(/^eighth\nEIGHTH$/m);
  assert.equal(await keys.getByRole('button').count(), 8);
  assert.deepEqual(await seriousFindings(page), []);
  await visitor.photograph('function-keys');
  await visitor.interrupt();
  await visitor.type('tput -T hp rmln');
  await keys.waitFor({ state: 'detached' });
});

test('Backspace sends the erase character', async () => {
  await visitor.type("stty erase '^H'; echo set; head -1 | tr a-z A-Z; stty erase '^?'");
  await visitor.sees(/^set$/m);
  await keyboard.type('tyx');
  await keyboard.press('Backspace');
  await keyboard.type('ped\n');
  await visitor.sees(/^TYPED$/m);
});

test('vi shows the same screen on both terminals', { skip: !existsSync(join(ROOT, 'dist/gallery/vi.json')) && 'runs after make ports' }, async () => {
  const screens = [];
  for (const terminal of ['xterm', 'hpterm']) {
    await visitor.type(`clear; TERM=${terminal} vi -R -n /etc/services`);
    await visitor.sees(/readonly/);
    await keyboard.type('jjddOopened');
    await keyboard.press('Escape');
    await keyboard.type('5jxxyyP');
    for (const key of ['Control+E', 'Control+E', 'Control+Y', 'ArrowDown', 'ArrowDown']) await keyboard.press(key);
    await keyboard.type('r#:file done\n');
    await visitor.sees(/"done"/);
    screens.push(await visitor.screen());
    await keyboard.type(':q!\n');
    await visitor.atPrompt();
  }
  assert.match(String(screens[0]), /opened/);
  assert.equal(screens[1], screens[0]);
});

test('aclock shows the same face on both terminals', { skip: !existsSync(ACLOCK) && 'needs the corpus' }, async () => {
  await visitor.drop({ aclock: readFileSync(ACLOCK) });
  await visitor.sees(/ACLOCK/);
  await visitor.interrupt();
  /** The screens of a few seconds. The time zone makes it just past ten, so that each terminal draws the same ones. */
  const watch = async (/** @type {string} */ terminal) => {
    const screens = new Set();
    await visitor.type(`clear; TZ=TEN$(( ($(TZ=UTC0 date +1%H) - 110 + 24) % 24 ))$(date +:%M:%S) TERM=${terminal} ./aclock`);
    await eventually(
      async () => {
        const screen = await visitor.screen();
        if (/\[10:00:\d\d\]/.test(screen)) screens.add(screen);
        return screens.size > 5;
      },
      () => visitor.screen(),
    );
    await visitor.interrupt();
    return [...screens];
  };
  const [ansi, hp] = [await watch('xterm'), await watch('hpterm')];
  assert.ok(hp.slice(1).some((screen) => ansi.includes(screen)), `${ansi[2]}\n${hp[2]}`);
});
