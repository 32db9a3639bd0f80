// The page of make run, behind which the ports are still being built.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { fullOnly, launchBrowser, ROOT, serveSite } from './harness.js';
import { Desk } from './packing.js';
import { eventually, seriousFindings, Visitor } from './visitor.js';

const desk = new Desk();
cpSync(join(ROOT, 'dist'), desk.at('dist'), { recursive: true, filter: (path) => !/dist\/(ports|gallery)$/.test(path) });
const site = await serveSite(desk.at('dist'));
const browser = await launchBrowser(['--host-resolver-rules=MAP museum.test 127.0.0.1']);
after(async () => {
  await Promise.all([browser.close(), site.close()]);
  desk.clear();
});

const report = (/** @type {object} */ progress) => desk.put('dist/ports/progress.json', JSON.stringify(progress));

function finish(/** @type {Record<string, string>} */ scripts) {
  desk.buildPorts(scripts);
  execFileSync(process.execPath, ['web/refresh-ports.js', desk.at('built'), desk.at('dist')], { cwd: ROOT });
}

test('the running machine takes up each port, and keeps its programs and files', async () => {
  report({ state: 'building', building: ['first'], waiting: ['second', 'third'] });
  const visitor = await Visitor.arrive(browser, site.url);
  const { page } = visitor;
  const arrives = (/** @type {string} */ name) =>
    eventually(() => page.evaluate((path) => machine.stat(path).then(Boolean, () => false), `/usr/bin/${name}`), () => `${name} never came`);
  await visitor.reads('Building first: 0 of 3 ready');
  assert.deepEqual(await seriousFindings(page), []);
  await visitor.command('word=kept; echo mine >note');

  finish({ first: 'echo "one $*"' });
  report({ state: 'building', done: ['first'], building: ['second'], waiting: ['third'] });
  await visitor.reads('Building second: 1 of 3 ready');
  await arrives('first');
  assert.equal(await visitor.command('first $word'), 'one kept');
  await visitor.photograph('port-progress');

  finish({ first: 'echo "one $*"', second: 'echo "two $*"' });
  report({ state: 'done', done: ['first', 'second'], failed: ['third'] });
  await visitor.reads('These ports failed to build: third.');
  await arrives('second');
  assert.equal(await visitor.command('second $(first $word $(cat note)) $(ports | grep -c second)'), 'two one kept mine 1');
  assert.equal(await page.locator('#port-progress').count(), 0);
  assert.equal(await page.evaluate(() => machine.updatePorts()), false);

  await page.evaluate(() => machine.sync());
  await page.reload();
  await visitor.atPrompt();
  assert.equal(await visitor.command('second $(cat note)'), 'two mine');
  await visitor.click('Gallery');
  await visitor.reads('The gallery');
  await visitor.leave();
});

test('the page says why ports cannot be built, but a published one never asks', fullOnly, async () => {
  report({ state: 'unavailable', reason: 'There is no <apt>.' });
  const local = await Visitor.arrive(browser, site.url);
  await local.reads('cannot be built here. There is no <apt>.');
  await local.leave();

  const visitor = new Visitor(await browser.newPage());
  /** @type {string[]} */
  const asked = [];
  visitor.page.on('request', (request) => asked.push(request.url()));
  await visitor.page.goto(site.url.replace('127.0.0.1', 'museum.test'));
  await visitor.atPrompt();
  assert.equal(await visitor.command('uname'), 'HP-UX');
  assert.deepEqual(asked.filter((address) => address.includes('progress.json')), []);
  await visitor.leave();
});
