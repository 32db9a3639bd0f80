// What a browser does to IndexedDB under a running machine.

import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { fullOnly, launchBrowser, openLibrary, run, serveSite } from './harness.js';

/** @import { TestContext } from 'node:test' */

/** Runs ahead of the worker's script. `connections` has those that it opens, and `aborts` counts down transactions to the one that fails. */
const SPY = `
  self.connections = [];
  self.aborts = -1;
  self.refusing = false;
  const { open } = IDBFactory.prototype, { transaction } = IDBDatabase.prototype;
  IDBFactory.prototype.open = function (...args) {
    if (refusing) throw new DOMException('Connection to Indexed Database server lost', 'UnknownError');
    const request = open.apply(this, args);
    request.addEventListener('success', () => connections.push(request.result));
    return request;
  };
  IDBDatabase.prototype.transaction = function (...args) {
    const begun = transaction.apply(this, args);
    if (aborts-- === 0) queueMicrotask(() => begun.abort());
    return begun;
  };`;
const CLOSE = 'connections.splice(0).forEach((connection) => connection.close())';

const site = await serveSite();
const browser = await launchBrowser();
after(() => Promise.all([browser.close(), site.close()]));

async function open(/** @type {TestContext} */ t) {
  const page = await openLibrary(browser, site);
  t.after(() => page.close());
  await page.route('**/*.worker.js', async (route) => route.fulfill({ contentType: 'text/javascript', body: `{${SPY}}\n${await (await route.fetch()).text()}` }));
  return {
    page,
    restart: () =>
      page.evaluate(async () => {
        if ('machine' in window) await machine.close();
        Object.assign(window, { machine: await Machine.create({ disk: 'd' }) });
        return machine.disk.state;
      }),
    inWorker: (/** @type {string} */ script) => page.workers().at(-1)?.evaluate(script),
    save: (/** @type {string} */ name) => page.evaluate((name) => machine.writeFile(`/tmp/${name}`, name).then(() => machine.sync()), name),
    read: (/** @type {string} */ name) => page.evaluate(async (name) => new TextDecoder().decode(await machine.readFile(`/tmp/${name}`)), name),
  };
}

test('a connection that the browser closes is opened again, and nothing is lost', async (t) => {
  const { restart, inWorker, save, read } = await open(t);
  await restart();
  await save('before');
  await inWorker(CLOSE);
  await save('after');
  await restart();
  await inWorker(CLOSE);
  assert.deepEqual([await read('before'), await read('after')], ['before', 'after']);
});

test('whichever transaction is aborted, a sync and a read succeed', fullOnly, async (t) => {
  const { restart, inWorker, save, read } = await open(t);
  const names = Array.from({ length: 12 }, (_, index) => `file${index}`);
  await restart();
  for (const [index, name] of names.entries()) {
    await inWorker(`aborts = ${index}`);
    await save(name);
  }
  await restart();
  for (const [index, name] of names.entries()) {
    await inWorker(`aborts = ${index % 3}`);
    assert.equal(await read(name), name);
  }
});

test('while the storage is away the machine says so in plain words, and then saves', fullOnly, async (t) => {
  const { page, restart, inWorker, save, read } = await open(t);
  await restart();
  await inWorker(`refusing = true; ${CLOSE}`);
  await assert.rejects(save('meanwhile'), /cannot save/);
  assert.equal(await page.evaluate(() => machine.disk.reason), "the browser's storage does not answer");
  assert.equal((await run(page, ['sh', '-c', 'echo alive'])).stdout, 'alive\n');
  await inWorker('refusing = false');
  await page.waitForFunction(() => machine.disk.state === 'saved', null, { timeout: 60_000 });
  await restart();
  assert.equal(await read('meanwhile'), 'meanwhile');
});

test('a disk that was erased while its connection was closed is not written to', fullOnly, async (t) => {
  const { page, restart, inWorker, save } = await open(t);
  await restart();
  await inWorker(CLOSE);
  await page.evaluate(() => new Promise((resolve) => (indexedDB.deleteDatabase('quadrant:d').onsuccess = resolve)).then(String));
  await assert.rejects(save('orphan'), /cannot save/);
  assert.equal(await page.evaluate(() => machine.disk.reason), 'the browser has erased the disk');
});

test('a database with no stores is given them', fullOnly, async (t) => {
  const { page, restart, save, read } = await open(t);
  await page.evaluate(async () => {
    const request = indexedDB.open('quadrant:d');
    await new Promise((resolve) => (request.onsuccess = resolve));
    request.result.close();
  });
  assert.notEqual(await restart(), 'memory');
  await save('kept');
  await restart();
  assert.equal(await read('kept'), 'kept');
});
