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
/** @import { Fault } from './unsteady.js' */

const LATE = /\.late-(wasm|image)\.bin$/;
const PROGRESS = /^[\d.]+ \w+ of [\d.]+ \w+$/;
const SEED = Number(process.env.QUADRANT_SEED ?? 9000);
const QUICK_CASES = 2;
/** A case spends half its time in the pauses between tries, which others can use. */
const LANES = FULL ? 4 : 1;

const site = await serveSite();
// No machine here lives long enough to repay the optimising compiler.
const browser = await launchBrowser(['--js-flags=--liftoff-only']);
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
  return { page, server, tells, mend: () => (server.faultFor = () => undefined) };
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

test('a program of the late image waits for it, while others run and save', fullOnly, async (t) => {
  const { page, tells, mend } = await startWithoutLateParts(t);
  const waiting = run(page, ['uname']);
  await tells(/late-.*503/);
  assert.equal((await run(page, ['sh', '-c', 'echo text > note; echo done'])).stdout, 'done\n');
  await page.evaluate(() => machine.sync());
  mend();
  assert.equal((await waiting).stdout, 'HP-UX\n');
});

test('what a program wrote before it stopped the machine for late code is saved', fullOnly, async (t) => {
  const { page, server, tells, mend } = await startWithoutLateParts(t);
  await page.evaluate(() => void machine.observe().catch(String));
  await tells(/late-.*503/);
  await page.evaluate(async () => {
    const terminal = await machine.openTerminal();
    await terminal.emulateHp();
    // The shell must outlast its slice, however fast the host is.
    await machine.setSpeed(1);
    await terminal.spawn(['sh', '-c', String.raw`echo kept > note; for i in 1 2 3 4 5 6 7 8 9; do x=$(echo $i); done; echo '\033&a5r10CMENU'`], { env: { TERM: 'hpterm' } });
    void terminal.output.pipeTo(new WritableStream());
  });
  await tells(/the machine is waiting/);
  await page.goto(`${server.url}blank.html`);
  mend();
  const reopen = async (/** @type {string} */ url) => (window.machine = await (await import(url)).Machine.create({ disk: 'late' })) && true;
  // The browser takes its time to end a worker that stands still.
  await eventually(() => page.evaluate(reopen, `${server.url}quadrant.js`).catch(() => false), () => 'the disk never came free');
  assert.equal((await run(page, ['cat', 'note'])).stdout, 'kept\n');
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

/** A server and a browser's profile, which has been there once and left a file. */
async function openLane(/** @type {TestContext} */ t) {
  const server = await unsteady(t);
  const context = await browser.newContext({ serviceWorkers: 'block' });
  t.after(() => context.close());
  const first = await Visitor.arrive(context, server.url);
  await first.command('uname; echo 0 > visits; sync');
  assert.deepEqual(first.errors, []);
  // A new tab for each case would need a new process too.
  return { server, visitor: first, visits: 0 };
}

/**
 * @param {Awaited<ReturnType<typeof openLane>>} lane
 * @param {string} path
 * @param {Fault} fault
 */
async function visitWithFault(lane, path, fault) {
  const { server, visitor } = lane;
  const { page } = visitor;
  await page.goto(`${server.url}blank.html`);
  server.faultFor = (asked) => (asked === path ? fault : undefined);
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
  assert.equal(await visitor.command(`cat visits; echo ${lane.visits + 1} > visits; sync`), String(lane.visits++));
  assert.deepEqual(visitor.errors.splice(0), []);
}

test('each request of a visit goes wrong in turn', { concurrency: LANES }, async (t) => {
  const free = await Promise.all(Array.from({ length: LANES }, () => openLane(t)));

  let state = SEED;
  const random = () => (state = (state * 48271) % 0x7fffffff);
  // What is shown when the page itself cannot be had is the browser's business.
  const paths = [...new Set(free[0]?.server.requests)].filter((path) => !path.endsWith('/')).sort();
  const all = paths.flatMap((path) => /** @type {Fault[]} */ (Object.keys(FAULTS)).map((fault) => ({ path, fault, rank: random() })));
  const cases = all.sort((a, b) => a.rank - b.rank).slice(0, Number(process.env.QUADRANT_CASES ?? (FULL ? all.length : QUICK_CASES)));

  const begin = (/** @type {typeof cases[number]} */ { path, fault }) =>
    t.test(`${fault} ${path.replace(/^\/museum\/\w+\//, '')} (seed ${SEED})`, async () => {
      const lane = free.pop();
      assert.ok(lane);
      await visitWithFault(lane, path, fault).finally(() => free.push(lane));
    });
  await Promise.all(cases.map(begin));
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
