// Typing into the page.

import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { copyIn, copyOut, launchBrowser, serveSite } from './harness.js';
import { compile } from './programs.js';
import { eventually, Visitor } from './visitor.js';

const site = await serveSite();
const browser = await launchBrowser();
const visitor = await Visitor.arrive(browser, site.url);
const { page } = visitor;
const { keyboard } = page;

after(() => visitor.leave().finally(() => Promise.all([browser.close(), site.close()])));

test('the page opens on a login shell that runs a pipeline', async () => {
  await keyboard.type("printf 'pear\\napple\\nfig\\n' | sort | head -2\n");
  await visitor.sees(/^apple\nfig\n.*\$$/m);
  assert.equal(await visitor.command('echo $0 $LOGNAME $PWD'), '-sh guest /home/guest');
});

test('an idle machine sets no timer and posts itself no message', async () => {
  await visitor.reads('All saved');
  const [worker] = page.workers();
  await worker?.evaluate(() => {
    const counts = Object.assign(globalThis, { wakeUps: 0 });
    const counted = { apply: (/** @type {Function} */ target, /** @type {unknown} */ self, /** @type {[]} */ args) => (counts.wakeUps++, target.apply(self, args)) };
    Object.assign(globalThis, { setTimeout: new Proxy(setTimeout, counted) });
    Object.assign(MessagePort.prototype, { postMessage: new Proxy(MessagePort.prototype.postMessage, counted) });
  });
  const wakeUps = () => worker?.evaluate('wakeUps');
  // Tidying after the last command may take a moment, but must come to an end.
  const quiet = async () => {
    const before = await wakeUps();
    await sleep(1500);
    return before === (await wakeUps());
  };
  await eventually(quiet, () => 'the machine keeps waking');
  const whileIdle = await wakeUps();
  await visitor.command('true');
  assert.notEqual(await wakeUps(), whileIdle, 'the count misses real work');
});

test('Ctrl-C stops a tight loop', async () => {
  await visitor.type("sh -c 'echo spinning; while :; do :; done'");
  await visitor.sees(/^spinning$/m);
  await visitor.interrupt();
  await visitor.type('echo status $?');
  await visitor.sees(/^status 130\n.*\$$/m);
});

test('endless output leaves the page responsive, and Ctrl-C ends it', async () => {
  await visitor.type('yes');
  await visitor.sees(/^(y\n){20}/);
  await visitor.click('About');
  await visitor.click('Close');
  await page.locator('.xterm-helper-textarea:focus').waitFor({ state: 'attached' });
  await visitor.interrupt();
});

test('Ctrl-Z suspends a job, and fg resumes it', async () => {
  await visitor.type(`sh -c 'echo ready; read line; echo "got $line"'`);
  await visitor.sees(/^ready$/m);
  await keyboard.press('Control+Z');
  await visitor.sees(/Stopped[^]*\$$/);
  await visitor.type('fg');
  await visitor.sees(/\$ fg\n.*got \$line.*$/);
  await visitor.type('it back');
  await visitor.sees(/^got it back\n.*\$$/m);
});

test('a resize reaches the guest, with SIGWINCH', async () => {
  const shownSize = async () => (await page.locator('#screen-size').innerText()).split('×').reverse().join(' ');
  const before = await shownSize();
  assert.equal(await visitor.command('stty size'), before);
  await visitor.type(`sh -c 'trap "stty size; exit" WINCH; echo waiting; while :; do sleep 1; done'`);
  await visitor.sees(/^waiting$/m);
  await page.setViewportSize({ width: 1000, height: 800 });
  await eventually(async () => (await shownSize()) !== before, () => 'the screen kept its size');
  await visitor.sees(new RegExp(`^${await shownSize()}\\n.*\\$$`, 'm'));
});

test('a paste far longer than the input queue arrives whole', async () => {
  const text = Array.from({ length: 2000 }, (_, line) => `line ${line} of the paste\n`).join('');
  await visitor.type('echo go; cat > pasted');
  await visitor.sees(/^go$/m);
  await visitor.paste(text);
  await keyboard.press('Control+D');
  await visitor.sees(/line 1999 of the paste\n.*\$$/);
  assert.equal(String(await copyOut(page, 'pasted')), text);
});

test('Ctrl-C gets past a paste that nothing reads', async () => {
  await visitor.type('echo asleep; sleep 1000');
  await visitor.sees(/^asleep$/m);
  await visitor.paste('touch ran\n'.repeat(10_000));
  await sleep(200);
  await visitor.interrupt();
  assert.equal(await visitor.command('test -f ran || echo discarded'), 'discarded');
});

test('characters above 127 follow the setting, both ways', async () => {
  const cases = [
    { label: 'UTF-8', octal: '\\303\\251\\303\\237', bytes: [0xc3, 0xa9, 0xc3, 0x9f] },
    { label: 'Latin-1', octal: '\\351\\337', bytes: [0xe9, 0xdf] },
    { label: 'HP Roman-8', octal: '\\305\\336', bytes: [0xc5, 0xde] },
  ];
  for (const { label, octal, bytes } of cases) {
    await visitor.click('Settings');
    await page.getByLabel('Characters').selectOption({ label });
    await visitor.click('Close');
    assert.equal(await visitor.command(`printf '${octal}\\n'; printf éß > typed`), 'éß', label);
    assert.deepEqual([...(await copyOut(page, 'typed'))], bytes, label);
  }
});

test('the shell starts again after exit', async () => {
  const first = await visitor.command('echo $$');
  await visitor.type('exit');
  await visitor.sees(/\$ exit\n[^]*\$$/);
  assert.notEqual(await visitor.command('echo $$'), first);
});

test('a curses program fills the screen, takes cursor keys, and gives the screen back', async () => {
  await copyIn(page, compile('marker.c', 'marker', '-lcurses'), 'marker');
  await visitor.type('./marker');
  await visitor.sees(/^┌─+┐\n│ +│\n│ {3}@ +│\n(│ +│\n)+└─+┘$/);
  for (const key of ['ArrowDown', 'ArrowRight', 'ArrowRight']) await keyboard.press(key);
  await visitor.sees(/^┌─+┐\n(│ +│\n){2}│ {5}@ +│\n/);
  await keyboard.press('q');
  await visitor.sees(/\$ \.\/marker\n.*\$$/);
});
