// The gallery of the real ports, as a visitor uses it.

import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, describe, test } from 'node:test';
import { fullOnly, launchBrowser, ROOT, serveSite } from './harness.js';
import { eventually, seriousFindings, Visitor } from './visitor.js';

const isBuilt = ['adventure', 'vi'].every((name) => existsSync(join(ROOT, `dist/gallery/${name}.json`)));

describe('the ports', { skip: !isBuilt && 'runs after make ports' }, async () => {
  const site = await serveSite();
  const browser = await launchBrowser();
  after(() => Promise.all([browser.close(), site.close()]));

  async function enter(/** @type {string} */ title) {
    const visitor = new Visitor(await browser.newPage());
    await visitor.page.goto(`${site.url}gallery/index.html`);
    await visitor.page.getByRole('link', { name: title, exact: true }).click();
    return visitor;
  }

  test('adventure leads from the road into the cave', async () => {
    const visitor = await enter('Adventure');
    await visitor.sees(/Would you like instructions\?/);
    for (const [line, answer] of /** @type {const} */ ([
      ['no', /end of a road/],
      ['enter building', /brass lamp/],
      ['take lamp', /take lamp\s+OK/],
      ['light lamp', /lamp is now on/],
      ['xyzzy', /debris room/],
    ])) {
      await visitor.type(line);
      await visitor.sees(answer);
    }
    await visitor.leave();
  });

  test('a file that is saved in vi is still there after a reload', async () => {
    const visitor = await enter('vi');
    const { page } = visitor;
    await visitor.sees(/"notes\.txt" \[New\]/);
    await visitor.type('iwrong line\nKept for the next visit');
    await page.keyboard.press('Escape');
    await visitor.type('ggdd:w');
    await visitor.sees(/written/);
    await eventually(() => page.evaluate(() => machine.disk.state === 'saved'), () => 'the disk was never saved');

    await page.reload();
    await visitor.sees(/^Kept for the next visit\n[^]*"notes\.txt" 2L/);
    await visitor.leave();
  });

  test('every exhibit starts, and the pages have no serious fault of accessibility', fullOnly, async () => {
    const visitor = new Visitor(await browser.newPage());
    for (const folder of ['ports/source/index.html', 'gallery/index.html']) {
      await visitor.page.goto(site.url + folder);
      assert.deepEqual(await seriousFindings(visitor.page), []);
    }
    const names = await visitor.page.locator('article').evaluateAll((cards) => cards.map(({ id }) => id));
    for (const name of names) {
      const { title, display } = JSON.parse(readFileSync(join(ROOT, `dist/gallery/${name}.json`), 'utf8'));
      await visitor.page.goto(`${site.url}?exhibit=gallery/${name}.json`);
      await (display ? visitor.page.locator('.x-screen').waitFor() : visitor.sees(/\S/));
      assert.equal(await visitor.page.title(), title);
      assert.equal(await visitor.page.locator('#notices').innerText(), '', name);
    }
    await visitor.leave();
  });
});
