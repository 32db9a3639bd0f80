// How the site loads: its size, the parts that come late, and a visit with no network.

import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { fullOnly, launchBrowser, serveSite } from './harness.js';
import { Visitor } from './visitor.js';

const LATE = /\.late-(wasm|image)\.bin$/;

const site = await serveSite();
const browser = await launchBrowser();
after(() => Promise.all([browser.close(), site.close()]));

test('the first prompt takes at most 2 MB, its shell answers and saves, and a program then waits for the rest', async (t) => {
  const visitor = new Visitor(await browser.newPage({ serviceWorkers: 'block' }));
  let release = () => {};
  const released = new Promise((resolve) => (release = () => resolve(null)));
  await visitor.page.route(LATE, (route) => released.then(() => route.continue()));
  await visitor.page.goto(site.url);
  await visitor.atPrompt();
  t.diagnostic(`${site.traffic.bytes} bytes`);
  assert.ok(site.traffic.bytes <= 2_000_000, `${site.traffic.bytes} bytes`);

  await visitor.type('echo $((6 * 7)) > note; echo $(< note)');
  await visitor.sees(/^42$/m);
  await visitor.page.locator('#disk-lamp[data-state=saved]').waitFor();

  await visitor.type('uname');
  release();
  await visitor.sees(/^HP-UX$/m);
  await visitor.leave();
});

test('after one visit the page works with no server, files and all', fullOnly, async () => {
  const shortLived = await serveSite();
  const context = await browser.newContext();
  const first = await Visitor.arrive(context, shortLived.url);
  await first.command('echo kept > note');
  await first.page.evaluate(() => machine.sync());
  await first.page.locator('html[data-offline=ready]').waitFor();
  await first.leave();
  await shortLived.close();

  const second = await Visitor.arrive(context, `${shortLived.url}index.html?from=bookmark`);
  assert.equal(await second.command('cat note'), 'kept');
  await second.leave();
});

test('the element works under a policy that allows only scripts of its own site', fullOnly, async () => {
  const page = await browser.newPage();
  const headers = { 'Content-Security-Policy': "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; style-src 'self' 'unsafe-inline'" };
  const body = '<!doctype html><script type="module" src="quadrant.js"></script><hpux-machine></hpux-machine>';
  await page.route('**/strict.html', (route) => route.fulfill({ contentType: 'text/html', headers, body }));
  await page.goto(`${site.url}strict.html`);
  await page.getByText('Welcome to Quadrant').waitFor();
  await page.close();
});
