// The studio, as a curator uses it: exhibits that are made wholly in the page, and then published and reopened.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { copyFileSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { burn, writeTree } from './discs.js';
import { fullOnly, launchBrowser, ROOT, serveSite } from './harness.js';
import { buildCounter, Desk, needsPorts, X_PORTS } from './packing.js';
import { eventually, seriousFindings, Visitor } from './visitor.js';

const HOSTILE = '</title></script><img src=x onerror="window.broken=1">';
/** Packing the X server on a busy machine outlasts a visitor's usual patience. */
const PACKING_MS = 400_000;
const PHONE = { viewport: { width: 390, height: 760 }, hasTouch: true, isMobile: true };

const desk = new Desk();
const site = await serveSite();
const published = await serveSite(desk.folder);
const browser = await launchBrowser();
after(async () => {
  await browser.close();
  await Promise.all([site.close(), published.close()]);
  desk.clear();
});

const greet = desk.put('greet', '#!/usr/bin/sh\necho "Hello, $1"\n');

class Curator extends Visitor {
  constructor(/** @type {import('playwright-core').Page} */ page) {
    super(page);
    page.setDefaultTimeout(PACKING_MS);
  }

  static async enter(options = {}) {
    const curator = new Curator(await (await browser.newContext(options)).newPage());
    await curator.page.goto(`${site.url}?studio`);
    await curator.atPrompt();
    return curator;
  }

  field(/** @type {string} */ name) {
    return this.page.getByRole('textbox', { name, exact: true });
  }

  async write(/** @type {string} */ name, /** @type {string} */ text) {
    await this.field(name).click();
    await this.page.keyboard.press('Control+a');
    await this.page.keyboard.insertText(text);
  }

  /**
   * Waits for the result of packing, and fails with the studio's own words if there is none.
   * @template Result
   * @param {Promise<Result>} result
   */
  outcome(result) {
    const failure = this.page.locator('#studio-status', { hasText: 'Could not' });
    const failed = failure.waitFor().then(async () => assert.fail(await failure.innerText()));
    return Promise.race([result, failed]);
  }

  /** Presses a button that packs, and puts what it makes on the desk. */
  async save(/** @type {string} */ button, /** @type {string} */ name) {
    copyFileSync(await this.outcome(this.download(button)), desk.at(name));
    return desk.at(name);
  }

  /** Returns the address of the site, unzipped on a plain server. */
  async publish(/** @type {string} */ name) {
    execFileSync('unzip', ['-q', await this.save('Download site', `${name}.zip`), '-d', desk.at(name)]);
    return `${published.url}${name}/index.html`;
  }

  async reopen(/** @type {string} */ file) {
    await this.pick('Open an exhibit…', file);
    await this.click('Replace');
    await this.page.locator('#studio-reopen:enabled').waitFor();
  }
}

async function visit(/** @type {string} */ url) {
  const visitor = new Visitor(await browser.newPage());
  await visitor.page.goto(url);
  return visitor;
}

test('an exhibit made in the page runs on a plain server, and its words stay text', fullOnly, async () => {
  const curator = await Curator.enter();
  await curator.pick('Add files…', greet);
  await curator.page.getByLabel('Arguments').fill('1997');
  await curator.click('Run');
  await curator.sees(/Hello, 1997/);
  assert.equal(await curator.field('Command').inputValue(), '/home/guest/greet 1997');
  await curator.write('Title', HOSTILE);
  await curator.write('Placard', `${HOSTILE} [a link](javascript:window.broken=1)`);
  await curator.photograph('studio');

  const visitor = await visit(await curator.publish('first'));
  await visitor.sees(/^Hello, 1997\n.*\$$/m);
  assert.equal(await visitor.page.title(), HOSTILE);
  await visitor.page.locator('#placard-text p', { hasText: HOSTILE }).waitFor();
  assert.equal(await visitor.page.locator('#placard-text :is(img, a[href^=javascript]), #studio-toggle:visible').count(), 0);
  for (const { page } of [visitor, curator]) assert.equal(await page.evaluate('window.broken'), undefined);
  assert.doesNotMatch((await visitor.command('cat .sh_history')) ?? '', /greet 1997/);
  assert.ok(!existsSync(desk.at('first/studio')));
  await Promise.all([visitor.leave(), curator.leave()]);
});

test('the work outlasts errors and a reload, and is previewed, made one file, reopened and edited', fullOnly, async () => {
  const curator = new Curator(await (await browser.newContext()).newPage());
  await curator.page.goto(site.url);
  await curator.atPrompt();
  await curator.command('echo private > diary');
  await curator.page.locator('html[data-offline=ready]').waitFor();
  await curator.click('Studio');
  await curator.write('Title', 'Greetings');
  await curator.atPrompt();
  await curator.pick('Add files…', greet);
  await curator.pick('Add a picture…', desk.put('my photo.png', await curator.page.screenshot()));
  await curator.page.getByText('What a link to it shows').click();
  await curator.click('Take a screenshot');
  await curator.page.locator('#studio-thumbnail').waitFor();
  assert.deepEqual(await seriousFindings(curator.page), []);

  await curator.write('Command', 'gret you');
  await curator.click('Preview');
  await curator.reads(/Could not make the exhibit: there is no program gret/);
  await curator.pick('Open an exhibit…', greet);
  await curator.reads(/Could not open greet: it is not an exhibit/);
  await curator.write('Command', './greet you');
  await curator.page.evaluate(() => machine.sync());
  await curator.page.reload();

  await curator.click('Preview');
  const preview = curator.page.frameLocator('#studio-stage iframe');
  await curator.outcome(preview.getByText('Hello, you').waitFor());
  await preview.getByRole('img', { name: 'my-photo' }).waitFor();
  await curator.photograph('studio-preview');
  await curator.click('Close the preview');
  const single = await curator.save('Download one file', 'greetings.html');
  await curator.leave();
  const visitor = await visit(pathToFileURL(single).href);
  await visitor.sees(/Hello, you\n.*\$$/);
  assert.equal(await visitor.command('ls'), 'greet');
  await visitor.leave();

  const editor = await Curator.enter();
  await editor.page.route('**/studio/*.packer.*', (route) => route.fulfill({ status: 404 }));
  await editor.pick('Open an exhibit…', single);
  await editor.reads(/cannot load the packer .*404/);
  await editor.page.unrouteAll();
  await editor.reopen(single);
  assert.deepEqual([await editor.field('Title').inputValue(), await editor.field('Command').inputValue()], ['Greetings', './greet you']);
  await editor.command('./greet again > said');
  await editor.write('Command', 'cat said');
  const next = await visit(await editor.publish('second'));
  await next.sees(/^Hello, again/m);
  await eventually(() => next.page.locator('#placard-text img').evaluate((/** @type {HTMLImageElement} */ picture) => picture.naturalWidth), () => 'no picture');
  assert.ok(existsSync(desk.at('second/link-preview.png')));
  await Promise.all([next.leave(), editor.leave()]);
});

test('on a phone, a released exhibit is reopened, and its running machine becomes the start', fullOnly, async () => {
  execFileSync('zip', ['-qr', desk.at('released.zip'), 'version-1'], { cwd: join(ROOT, 'internal/exhibit/testdata') });
  const curator = await Curator.enter(PHONE);
  await curator.photograph('studio-phone');
  await curator.reopen(desk.at('released.zip'));
  assert.equal(await curator.field('Title').inputValue(), 'Grüße aus 1997');
  await curator.page.getByText('More settings').tap();
  await curator.page.getByLabel("Keep a visitor's files").uncheck();
  await curator.photograph('studio-phone-settings');
  await curator.page.getByLabel('This machine, as it is running now').tap();
  await curator.click('Close the studio');
  await curator.command('KEPT=$(greet moment)');
  await curator.photograph('studio-phone-terminal');
  await curator.click('Studio');
  await curator.publish('moment');
  const manifest = JSON.parse(readFileSync(desk.at('moment/exhibit.json'), 'utf8'));
  assert.deepEqual([manifest.display, manifest.title], [false, 'Grüße aus 1997']);

  await curator.command('KEPT=changed');
  await curator.reopen(desk.at('moment.zip'));
  await curator.click('Close the studio');
  assert.match((await curator.command('echo $KEPT')) ?? '', /Hello, moment/);
  await curator.leave();
});

test('a mounted disc goes into the exhibit whole, and a link mounts one', fullOnly, async () => {
  const disc = burn(writeTree(desk.at('disc'), { readme: 'From the disc\n' }));
  const curator = await Curator.enter();
  await curator.pick('Add files…', disc);
  await eventually(() => curator.page.evaluate(() => machine.media[0]?.mounts.length), () => 'the disc is not mounted');
  await curator.write('Command', 'cat /cdrom/readme');
  const visitor = await visit(await curator.publish('mounted'));
  await visitor.sees(/^From the disc/m);
  await curator.page.getByLabel('This machine, as it is running now').click();
  await curator.click('Preview');
  await curator.reads(/cannot start from this machine while disc.iso is in it/);
  await curator.leave();

  await visitor.page.route('**/disc.iso', (route) => route.fulfill({ path: disc }));
  await visitor.page.goto(`${site.url}?open=disc.iso`);
  await visitor.atPrompt();
  await eventually(() => visitor.page.evaluate(() => machine.media[0]?.mounts.length), () => "the link's disc is not mounted");
  assert.equal(await visitor.command('cat /cdrom/readme'), 'From the disc');
  await visitor.leave();
});

test('a graphical program gets the ports that it needs, with their licences and source', { skip: fullOnly.skip || needsPorts(...X_PORTS).skip }, async () => {
  buildCounter(desk.at('counter'));
  const curator = await Curator.enter();
  await curator.pick('Add files…', desk.at('counter'));
  const hasWindow = (/** @type {Visitor} */ { page }) => page.evaluate(async () => 'machine' in window && (await machine.display?.windows())?.length);
  await eventually(() => hasWindow(curator), () => 'the program has no window in the studio');
  const visitor = await visit(await curator.publish('clicks'));
  await curator.reads(/It uses the ports .*xserver/);
  assert.doesNotMatch(await curator.page.locator('#studio-status').innerText(), /source is left out/);
  await curator.photograph('studio-graphical');
  await eventually(() => hasWindow(visitor), () => 'the exhibit has no window');
  assert.equal(JSON.parse(readFileSync(desk.at('clicks/exhibit.json'), 'utf8')).display.frameless, true);
  for (const name of ['licences/xserver.txt', 'source/xserver.port']) assert.ok(existsSync(desk.at(`clicks/ports/${name}`)), name);
  await Promise.all([visitor.leave(), curator.leave()]);
});

test("the curator's own disk is copied in, and an exhibit is reopened by a drop", fullOnly, async () => {
  const curator = new Curator(await (await browser.newContext()).newPage());
  await curator.page.goto(site.url);
  await curator.atPrompt();
  await curator.command('echo mine > diary; sync');
  await curator.click('Studio');
  await curator.write('Title', 'A diary');
  await curator.atPrompt();
  await curator.click('Copy my disk…');
  await curator.click('Copy');
  await curator.reads('Your files have been copied');
  await curator.write('Command', 'cat diary');
  const zip = await curator.save('Download site', 'diary.zip');
  await curator.leave();

  const editor = await Curator.enter();
  await editor.drop({ 'diary.zip': readFileSync(zip) });
  await editor.click('Replace');
  await eventually(async () => (await editor.field('Title').inputValue()) === 'A diary', () => 'the title never came');
  await editor.page.locator('#studio-reopen:enabled').waitFor();
  await editor.atPrompt();
  assert.equal(await editor.command('cat diary'), 'mine');
  await editor.leave();
});
