// What a bad network does to a machine and to the page.

import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { FULL, fullOnly, launchBrowser, openLibrary, ROOT, run, serveSite } from './harness.js';
import { FAULTS, serveUnsteadily } from './unsteady.js';
import { eventually, Visitor } from './visitor.js';

/** @import { TestContext } from 'node:test' */

const LATE = /\.late-(wasm|image)\.bin$/;
const PROGRESS = /^[\d.]+ \w+ of [\d.]+ \w+$/;
const SEED = Number(process.env.QUADRANT_SEED ?? 9000);
const QUICK_CASES = 2;

const site = await serveSite();
const browser = await launchBrowser();
after(() => Promise.all([browser.close(), site.close()]));

async function unsteady(/** @type {TestContext} */ t) {
  const server = await serveUnsteadily(site);
  t.after(server.close);
  return server;
}

/** Starts a machine that cannot have its late parts. Its problems are the page's title. */
async function startWithoutLateParts(/** @type {TestContext} */ t) {
  const server = await unsteady(t);
  server.faultFor = (path) => (LATE.test(path) ? 'fail' : undefined);
  const page = await openLibrary(browser, server);
  t.after(() => page.close());
  page.removeAllListeners('console');
  await page.evaluate(async () => {
    window.machine = await Machine.create({ disk: 'late', onImageProblem: (message) => (document.title = message) });
  });
  const tells = (/** @type {RegExp} */ pattern) => eventually(async () => pattern.test(await page.title()), () => page.title());
  return { page, tells, mend: () => (server.faultFor = () => undefined) };
}

test('without the late parts a machine goes on interpreted and saving, and a call that needs them waits', async (t) => {
  const { page, tells, mend } = await startWithoutLateParts(t);
  const size = page.evaluate(async () => (await machine.snapshot()).size);
  assert.equal((await run(page, ['sh', '-c', 'i=0; while [ $i -lt 5000 ]; do i=$((i + 1)); done; echo $i > count; echo $i'])).stdout, '5000\n');
  await page.evaluate(() => machine.sync());
  await tells(/late-.*503; it is tried again/);
  mend();
  assert.ok((await size) > 0);
  assert.equal((await run(page, ['cat', 'count'])).stdout, '5000\n');
});

test('a program of the late image fails while that cannot be had, and then works', fullOnly, async (t) => {
  const { page, tells, mend } = await startWithoutLateParts(t);
  assert.equal((await run(page, ['uname'])).status, 126);
  await tells(/late-.*503/);
  mend();
  // The file system remembers a failure for a moment.
  await eventually(async () => (await run(page, ['uname'])).stdout === 'HP-UX\n', () => 'uname never ran');
});

test('a program that runs into late code waits for it', fullOnly, async (t) => {
  const { page, tells, mend } = await startWithoutLateParts(t);
  // The emulation of HP's terminals is late code.
  const shown = page.evaluate(async () => {
    const terminal = await machine.openTerminal();
    await terminal.emulateHp();
    await terminal.spawn(['sh', '-c', String.raw`echo '\033&a5r10CMENU'`], { env: { TERM: 'hpterm' } });
    let text = '';
    for (const reader = terminal.output.getReader(); !text.includes('MENU'); ) text += new TextDecoder().decode((await reader.read()).value);
    return text;
  });
  await tells(/the machine is waiting .*503/);
  mend();
  assert.match(await shown, /\[6;1H.\[11GMENU/);
});

test('a visit to quadrant serve, which redirects index.html, can be repeated with no server', fullOnly, async (t) => {
  const server = spawn(join(ROOT, 'bin/quadrant'), ['serve', '--addr', '127.0.0.1:0', join(ROOT, 'dist')], { stdio: ['ignore', 'pipe', 'inherit'] });
  t.after(() => server.kill());
  const [address = ''] = /http:\S+/.exec(String(await once(server.stdout, 'data'))) ?? [];
  const visitor = await Visitor.arrive(await browser.newContext(), address);
  await visitor.command('echo kept > note; sync');
  await visitor.page.locator('html[data-offline=ready]').waitFor();
  server.kill();
  await once(server, 'exit');
  for (const page of ['', 'index.html']) {
    await visitor.page.goto(address + page);
    await visitor.atPrompt();
    assert.equal(await visitor.command('cat note'), 'kept');
  }
  await visitor.leave();
});

test('an image that is read by ranges is not fetched whole, in a browser with no responseStatus', fullOnly, async (t) => {
  const server = await unsteady(t);
  const context = await browser.newContext();
  await context.addInitScript('delete PerformanceResourceTiming.prototype.responseStatus');
  const visitor = await Visitor.arrive(context, server.url);
  await visitor.page.evaluate(() => machine.attach('quadrant.d.ts').catch(String));
  assert.equal(await visitor.page.evaluate(() => document.documentElement.dataset.offline), undefined);
  await visitor.page.locator('html[data-offline=ready]').waitFor();
  assert.equal(server.requests.filter((path) => path.endsWith('quadrant.d.ts')).length, 1);
  await visitor.leave();
});

test('each request of a visit goes wrong in turn', async (t) => {
  const server = await unsteady(t);
  const context = await browser.newContext({ serviceWorkers: 'block' });
  t.after(() => context.close());
  const first = await Visitor.arrive(context, server.url);
  await first.command('uname; echo 0 > visits; sync');
  await first.leave();

  let state = SEED;
  const random = () => (state = (state * 48271) % 0x7fffffff);
  // What is shown when the page itself cannot be had is the browser's business.
  const paths = [...new Set(server.requests)].filter((path) => !path.endsWith('/')).sort();
  const all = paths.flatMap((path) => /** @type {(keyof typeof FAULTS)[]} */ (Object.keys(FAULTS)).map((fault) => ({ path, fault, rank: random() })));
  const cases = all.sort((a, b) => a.rank - b.rank).slice(0, Number(process.env.QUADRANT_CASES ?? (FULL ? all.length : QUICK_CASES)));

  let visits = 0;
  for (const { path, fault } of cases) {
    await t.test(`${fault} ${path.replace(/^\/museum\/\w+\//, '')} (seed ${SEED})`, async (t) => {
      server.faultFor = (asked) => (asked === path ? fault : undefined);
      const visitor = new Visitor(await context.newPage());
      t.after(() => visitor.page.close());
      const { page } = visitor;
      await page.goto(server.url, { waitUntil: 'commit' });
      const complaint = async () => (await page.locator('#curtain-text:visible, .notice.warning').allInnerTexts()).filter((text) => !PROGRESS.test(text)).join(' ').trim();
      const works = (/** @type {RegExp} */ pattern) => async () => pattern.test(await visitor.screen()) || (await complaint()) !== '';
      await eventually(works(/\$$/), () => 'the page shows neither a prompt nor a complaint');
      if (!(await complaint())) {
        await visitor.type('uname');
        await eventually(works(/^HP-UX$/m), () => visitor.screen());
      }
      const said = await complaint();
      if (['delay', 'redirect'].includes(fault)) assert.equal(said, '');
      else assert.match(said, /^$|[Cc]annot load/);
      assert.doesNotMatch(said, /Failed to fetch|Error\b|undefined|panic/);

      server.faultFor = () => undefined;
      if (await page.locator('#curtain').isVisible()) {
        const button = page.locator('#curtain-choices button').first();
        await ((await button.isVisible()) ? button.click() : page.reload());
        await visitor.atPrompt();
      }
      await eventually(async () => (await visitor.command('uname')) === 'HP-UX', () => visitor.screen());
      assert.equal(await visitor.command(`cat visits; echo ${visits + 1} > visits; sync`), String(visits++));
      assert.deepEqual(visitor.errors, []);
    });
  }
});

test('the offline copy is completed once the server recovers, and keeps no login page', fullOnly, async (t) => {
  const server = await unsteady(t);
  const asked = () => server.requests.filter((path) => path.endsWith('licences.txt')).length;
  server.faultFor = (path) => (/licences\.txt$|late-image/.test(path) && asked() < 4 ? 'login' : undefined);
  const visitor = await Visitor.arrive(await browser.newContext(), server.url);
  await visitor.page.locator('html[data-offline=ready]').waitFor();
  assert.ok(asked() >= 4);
  server.faultFor = () => 'fail';
  await visitor.page.reload();
  await visitor.atPrompt();
  assert.equal(await visitor.command('uname'), 'HP-UX');
  assert.match(await visitor.page.evaluate(async () => (await fetch('licences.txt')).text()), /^===== Quadrant/);
  await visitor.leave();
});
