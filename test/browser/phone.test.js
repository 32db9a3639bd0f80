// The page on a phone, and text that is pasted from elsewhere.

import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { fullOnly, launchBrowser, serveSite } from './harness.js';
import { eventually, Visitor } from './visitor.js';

const site = await serveSite();
const browser = await launchBrowser();
const phone = await browser.newContext({ viewport: { width: 360, height: 640 }, hasTouch: true, isMobile: true, serviceWorkers: 'block' });
after(() => Promise.all([browser.close(), site.close()]));

test('on a phone', async (t) => {
  const visitor = await Visitor.arrive(phone, site.url);

  await t.test('no line of the welcome is broken', async () => {
    const welcome = await visitor.page.evaluate(async () => new TextDecoder().decode(await machine.readFile('/etc/motd')));
    const rows = (await visitor.screen()).split('\n');
    assert.match(welcome, /Welcome/);
    for (const line of welcome.split('\n')) assert.ok(rows.includes(line.trimEnd()), line);
  });

  await t.test('the scrollback follows a swipe', async () => {
    await visitor.type('i=0; while [ $i -lt 200 ]; do i=$((i+1)); echo line $i; done');
    await visitor.sees(/^line 200\n.*\$$/m);
    const session = await phone.newCDPSession(visitor.page);
    const swipe = async (/** @type {number[]} */ ...heights) => {
      for (const [step, y] of heights.entries()) await session.send('Input.dispatchTouchEvent', { type: step ? 'touchMove' : 'touchStart', touchPoints: [{ x: 30, y }] });
      await session.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
    };
    const top = async () => Number(/\d+/.exec(await visitor.screen())?.[0]);
    const before = await top();
    await swipe(100, 150, 250, 400);
    await eventually(async () => (await top()) < before - 15, () => visitor.screen());
    await swipe(450, 350, 250, 100);
    await eventually(async () => (await top()) === before, () => visitor.screen());
  });

  await t.test('pasted quotes and dashes become the nearest characters, and what has none is named', async () => {
    await visitor.paste('echo “a  b” ‘$c’ –n −1 Dvořák…\n');
    await visitor.sees(/^a {2}b \$c -n -1 Dvorák\.\.\.$/m);
    assert.equal(await visitor.page.getByRole('alert').count(), 0);
    await visitor.paste('日本');
    await visitor.reads('lacks 日 本, so it got ? instead');
    await visitor.photograph('phone-paste');
  });
  await visitor.leave();
});

test("on a phone an exhibit's placard shows below its screen", fullOnly, async () => {
  const json = { version: 1, title: 'The shell', placard: 'A story about it. '.repeat(40) };
  await phone.route('**/story.json', (route) => route.fulfill({ json }));
  const visitor = await Visitor.arrive(phone, `${site.url}?exhibit=story.json`);
  await visitor.photograph('phone-placard');
  const [screen, card] = await Promise.all(['#screen', '#placard'].map((id) => visitor.page.locator(id).boundingBox()));
  assert.ok(screen && card && screen.height > 150 && card.height > 150 && screen.y + screen.height <= card.y && card.y + card.height <= 640, JSON.stringify({ screen, card }));
  await visitor.leave();
});
