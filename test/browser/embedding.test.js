// The library and the element in someone else's page.

import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { fullOnly, launchBrowser, run, serveSite } from './harness.js';
import { serveUnsteadily } from './unsteady.js';

/** @import { TestContext } from 'node:test' */

const site = await serveSite();
const browser = await launchBrowser();
after(() => Promise.all([browser.close(), site.close()]));

/** Opens a page that takes the library from another origin. */
async function embed(/** @type {TestContext} */ t, /** @type {string} */ markup) {
  const [library, page] = await Promise.all([serveUnsteadily(site), browser.newPage()]);
  t.after(() => Promise.all([library.close(), page.close()]));
  page.setDefaultTimeout(60_000);
  await page.goto(`${site.url}blank.html`);
  await page.setContent(markup);
  await page.evaluate(async (url) => void Object.assign(window, await import(url)), `${library.url}quadrant.js`);
  return { page, library, downloads: () => library.requests.filter((path) => !path.endsWith('/quadrant.js')) };
}

test('quadrant.js runs from another origin, with a disk of the page\'s', fullOnly, async (t) => {
  const { page } = await embed(t, '');
  await page.evaluate(async () => void (window.machine = await Machine.create({ disk: 'mine' })));
  assert.equal((await run(page, ['uname'])).stdout, 'HP-UX\n');
  assert.ok((await page.evaluate(() => indexedDB.databases())).some(({ name }) => name === 'quadrant:mine'));
});

test('a poster downloads nothing until it is clicked, and then gives the machine the keyboard', fullOnly, async (t) => {
  const { page, downloads } = await embed(t, '<hpux-machine start="click" poster="page/icon.svg" start-label="Los"></hpux-machine>');
  await page.waitForFunction(() => document.querySelector('hpux-machine')?.shadowRoot?.querySelector('img')?.naturalWidth);
  assert.deepEqual(downloads(), []);
  await page.getByRole('button', { name: 'Los' }).click();
  await page.evaluate(() => document.querySelector('hpux-machine')?.waitFor('$ ', { timeout: 60_000 }));
  await page.keyboard.type('echo $((6 * 7))\n');
  await page.getByText('42', { exact: true }).waitFor();
});

test('an element below the fold waits for view', fullOnly, async (t) => {
  const { page, downloads } = await embed(t, '<p style="height: 9000px"></p><hpux-machine start="view"></hpux-machine>');
  await page.evaluate(() => new Promise((resolve) => setTimeout(resolve, 500)));
  assert.deepEqual(downloads(), []);
  await page.locator('hpux-machine').scrollIntoViewIfNeeded();
  await page.getByText('Welcome to Quadrant').waitFor();
});

test('a waiting element can be disposed of, or started by a script', fullOnly, async (t) => {
  const { page, downloads } = await embed(t, '<hpux-machine id="a" start="click"></hpux-machine><hpux-machine start="click"></hpux-machine>');
  await page.evaluate(() => document.querySelector('hpux-machine')?.dispose());
  assert.deepEqual(downloads(), []);
  await page.locator('hpux-machine').last().evaluate((element) => element.removeAttribute('start'));
  await page.getByText('Welcome to Quadrant').waitFor();
});
