// How an exhibit is presented: its placard's Markdown, its language, full screen, and the picture for links to it.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { XVisitor } from './desktop.js';
import { fullOnly, launchBrowser, openLibrary, ROOT, serveSite } from './harness.js';
import { buildCounter, Desk, needsPorts, X_PORTS } from './packing.js';
import { eventually, seriousFindings, Visitor } from './visitor.js';

/** @import { Locator, Page } from 'playwright-core' */

const PUBLISHED = join(ROOT, 'internal/exhibit/testdata/version-1-presented/exhibit.json');
const PHONE = { viewport: { width: 360, height: 640 }, hasTouch: true, isMobile: true };

const desk = new Desk();
desk.quadrant('pack', PUBLISHED, '-o', 'site');
const site = await serveSite(desk.at('site'));
const browser = await launchBrowser();
const context = await browser.newContext({ serviceWorkers: 'block' });
after(() => Promise.all([browser.close(), site.close()]).finally(() => desk.clear()));

/** Writes a manifest as if by hand, which packing has not checked, and returns its name. */
function write(/** @type {string} */ name, /** @type {Omit<import('../../web/quadrant').Manifest, 'version'>} */ manifest) {
  desk.put(`site/${name}.json`, JSON.stringify({ version: 1, ...manifest }));
  return `${name}.json`;
}

function embed(/** @type {Page} */ page, /** @type {Record<string, string>} */ attributes) {
  return page.evaluate((attributes) => {
    const element = document.body.appendChild(document.createElement('hpux-machine'));
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  }, attributes);
}

async function showsPicture(/** @type {Locator} */ placard) {
  const width = () => placard.getByAltText('Ein Muster').evaluate((/** @type {HTMLImageElement} */ picture) => picture.naturalWidth);
  await eventually(async () => (await width()) === 240, () => placard.innerText());
}

test('a packed exhibit has its Markdown, its picture and its language, and can fill the screen', fullOnly, async () => {
  const visitor = await Visitor.arrive(context, site.url);
  const { page } = visitor;
  const placard = page.getByRole('article');
  await showsPicture(placard);
  assert.deepEqual(await placard.locator('h3, strong, em, h4, ol code').allTextContents(), ['Grüße aus 1997', 'Shell', '1997', 'Zum Ausprobieren', 'uname -a', 'll /']);
  const links = await placard.getByRole('link').evaluateAll((/** @type {HTMLAnchorElement[]} */ all) => all.map(({ href, target, rel }) => `${href} ${target} ${rel}`));
  assert.deepEqual(links, ['https://museum.example/mehr _blank noopener noreferrer', 'https://museum.example/ _blank noopener noreferrer']);
  assert.equal(await page.locator('meta[property="og:image"]').getAttribute('content'), 'https://museum.example/shell/link-preview.png');

  await page.getByRole('button', { name: 'Schild', exact: true }).waitFor();
  assert.equal(await page.locator('html').getAttribute('lang'), 'de');
  await visitor.photograph('presented');
  await visitor.click('Über Quadrant');
  await visitor.reads('von einem Sprachmodell übersetzt');
  await visitor.photograph('presented-about');
  await visitor.click('Schließen');

  await visitor.click('Vollbild');
  await page.locator('.front-panel').waitFor({ state: 'hidden' });
  await page.keyboard.type('echo Settings | tee Settings\n');
  await visitor.sees(/^Settings$/m);
  await visitor.photograph('presented-full-screen');
  await visitor.click('Vollbild');

  await visitor.click('Dateien');
  await visitor.click('Settings löschen');
  await visitor.reads('/home/guest/Settings wird endgültig gelöscht.');
  assert.equal(await page.locator('#files-list .name').last().textContent(), 'Settings');
  await visitor.photograph('presented-files');
  await visitor.leave();
});

const HOSTILE = [
  '<script>alert(1)</script> <img src=x onerror=alert(1)> &lt;b&gt;',
  '[a](javascript:alert(1)) [b](JaVaScRiPt&colon;alert(1)) [c](<java\tscript:alert(1)>) <javascript:alert(1)> [d](data:text/html,x) [e](data:image/png;base64,AA) [f](blob:x) [g](http://[)',
  '[kept](more.html "\\" onmouseover=\\"alert(1)") ![elsewhere](http://127.0.0.1:9/a.png) ![above](../a.png) ![drawing](page/icon.svg) ![inline](data:image/png;base64,AA)',
  '![" onerror="alert(1)](pictures/lamp.png)',
  '```"><script>alert(1)</script>\n</pre><iframe>\n```',
  `${'> '.repeat(3000)}deep`,
  `${'*a '.repeat(3000)}b${' a*'.repeat(3000)}`,
].join('\n\n');

test('in the element too, hostile text stays text, and the attributes choose what shows', async () => {
  const visitor = new Visitor(await openLibrary(context, site));
  const { page } = visitor;
  const src = write('hostile', { title: '<img src=x>', markdown: true, placard: HOSTILE, credits: ['<b>[x](vbscript:x)</b>'], command: ['sh', '-c', 'exit 3'], language: 'fr' });
  await embed(page, { src, lang: 'ja', controls: '' });
  await page.getByText('プログラムはステータス 3 で終了しました。').waitFor();
  await page.getByRole('button', { name: '全画面表示' }).click();
  await page.locator('hpux-machine:fullscreen').waitFor();
  const placard = page.getByRole('article');
  assert.equal(await placard.count(), 0);
  await page.locator('hpux-machine').evaluate((element) => element.toggleAttribute('placard'));

  const made = await placard.locator('*').evaluateAll((all) => [...new Set(all.flatMap((element) => [element.localName, ...element.getAttributeNames()]))].sort().join(' '));
  assert.equal(made, 'a alt blockquote class dir div em h3 href img lang li p pre rel span src target title ul');
  const addresses = await placard.locator('a, img').evaluateAll((all) => all.map((element) => element.getAttribute('href') ?? element.getAttribute('src')));
  assert.deepEqual(addresses.filter((address) => !address?.startsWith(site.url)), []);
  assert.deepEqual(await placard.locator('img').evaluateAll((all) => all.map((element) => element.getAttribute('alt'))), ['" onerror="alert(1)']);
  const text = await placard.textContent();
  for (const kept of ['<img src=x><script>alert(1)</script> <img src=x onerror=alert(1)> <b>', 'kept elsewhere above drawing inline', '</pre><iframe>']) assert.ok(text?.includes(kept), kept);
  await visitor.leave();
});

test("an exhibit in English with a plain placard fetches nothing more, and the placard's marks stay", fullOnly, async () => {
  const page = await context.newPage();
  /** @type {string[]} */
  const fetched = [];
  page.on('request', (request) => fetched.push(request.url()));
  await page.goto(`${site.url}?exhibit=${write('plain', { placard: '# *One*\n[a](b)\n\n- two', language: 'en-GB' })}`);
  await new Visitor(page).atPrompt();
  assert.deepEqual(await page.getByRole('article').locator('p').allTextContents(), ['# *One*\n[a](b)', '- two']);
  assert.deepEqual(fetched.filter((url) => /\.(placard|languages)\.js/.test(url)), []);
  await page.close();
});

test("a kiosk's links lead nowhere, a curator's language stays text, and both outlast a failed download", fullOnly, async () => {
  const visitor = new Visitor(await context.newPage());
  const { page } = visitor;
  const texts = { Settings: '<b>Inside</b>', Inside: 'Placard', Placard: 'Inside', 'The program has ended.': 'Klaar $&.' };
  await page.route(/\.(placard|languages)\.js/, (route) => route.fulfill({ status: 503 }));
  await page.goto(`${site.url}?exhibit=${write('kiosk', { kiosk: {}, markdown: true, placard: '[Meer](https://museum.example/)', language: 'nl', texts, command: ['true'] })}`);
  await visitor.reads('[Meer](https://museum.example/)');
  await page.unrouteAll();
  await page.locator('[data-address="https://museum.example/"]').waitFor();
  await visitor.reads('Klaar $&.');
  assert.deepEqual(await page.locator('.controls button:visible').allInnerTexts(), ['Placard', '<b>Inside</b>', 'Inside']);
  assert.equal(await page.locator('#placard a, .by-model').count(), 0);
  await visitor.leave();
});

test('the picture and the language are there offline, and in a single file', fullOnly, async (t) => {
  const passing = await serveSite(desk.at('site'));
  t.after(() => passing.close());
  const visitor = await Visitor.arrive(browser, passing.url);
  await visitor.page.locator('html[data-offline="ready"]').waitFor();
  await passing.close();
  desk.quadrant('pack', PUBLISHED, '--single-file', '--language', 'es', '-o', 'one.html');
  for (const [url, settings] of [[passing.url, 'Optionen'], [pathToFileURL(desk.at('one.html')).href, 'Ajustes']]) {
    await visitor.page.goto(url ?? '');
    await visitor.atPrompt();
    await showsPicture(visitor.page.getByRole('article'));
    await visitor.page.getByRole('button', { name: settings }).waitFor();
  }
  assert.deepEqual(await seriousFindings(visitor.page), []);
  await visitor.leave();
});

test("a narrow element's placard goes below its screen", fullOnly, async () => {
  const visitor = new Visitor(await openLibrary(context, site));
  const { page } = visitor;
  await embed(page, { src: 'exhibit.json', placard: '', controls: '' });
  await page.getByText('Welcome to Quadrant').waitFor();
  await showsPicture(page.getByRole('article'));
  for (const width of [1100, 400]) {
    await page.setViewportSize({ width, height: 440 });
    const [screen, card] = await Promise.all(['#screen', '#placard'].map((id) => page.locator(id).boundingBox()));
    await visitor.photograph(`presented-element-${width}`);
    assert.ok(screen && card && screen.height > 150 && (width > 700 ? screen.x + screen.width <= card.x : screen.y + screen.height <= card.y), JSON.stringify({ screen, card }));
  }
  await visitor.leave();
});

for (const [kind, flags] of Object.entries({ frameless: [], desktop: ['--display', 'auto'] })) {
  test(`a graphical exhibit (${kind}) has a screenshot, and on a phone its placard`, { skip: fullOnly.skip || needsPorts(...X_PORTS, 'mwm').skip }, async (t) => {
    buildCounter(desk.at('counter'));
    desk.quadrant('pack', PUBLISHED, 'counter', ...flags, '--language', 'fr', '--preview', 'auto', '-o', kind);
    const packed = await serveSite(desk.at(kind));
    const phone = await browser.newContext({ ...PHONE, serviceWorkers: 'block' });
    t.after(() => Promise.all([phone.close(), packed.close()]));
    const visitor = new XVisitor(await phone.newPage());
    await visitor.page.goto(packed.url);
    await visitor.canvas.waitFor();
    const window = await visitor.window('0 clicks');
    await visitor.seesColour(window, 150, 100, '#ff8000');
    await showsPicture(visitor.page.getByRole('article'));
    await visitor.photograph(`presented-phone-${kind}`);
    const [layer, card, panel] = await Promise.all(['.x-layer', '#placard', '.front-panel'].map((part) => visitor.page.locator(part).boundingBox()));
    assert.ok(layer && card && panel && layer.height > 300 && card.height > 150, JSON.stringify({ layer, card }));
    assert.ok(layer.y + layer.height <= card.y + 1 && card.y + card.height <= panel.y + 1, JSON.stringify({ layer, card, panel }));
    await visitor.page.getByRole('button', { name: 'Clavier', exact: true }).waitFor();

    const middle = await visitor.page.evaluate(async (base64) => {
      const picture = await createImageBitmap(await (await fetch(`data:image/png;base64,${base64}`)).blob());
      const pen = new OffscreenCanvas(picture.width, picture.height).getContext('2d');
      pen?.drawImage(picture, 0, 0);
      return `${picture.width}x${picture.height} ${pen?.getImageData(600, 315, 1, 1).data.join()}`;
    }, readFileSync(desk.at(`${kind}/link-preview.png`), 'base64'));
    assert.equal(middle, '1200x630 255,128,0,255');
    await visitor.leave();
  });
}
