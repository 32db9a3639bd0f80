// The way from a recipe to the gallery, the API and the command line, with a stand-in for a port.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { appendFileSync, copyFileSync, cpSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { fullOnly, launchBrowser, openLibrary, ROOT, run, serveSite } from './harness.js';
import { seriousFindings, Visitor } from './visitor.js';

const QUADRANT = join(ROOT, 'bin/quadrant');
const work = mkdtempSync(join(tmpdir(), 'quadrant-gallery-'));
const [recipes, port, built, dist] = [join(work, 'recipes'), join(work, 'hpux-oracle'), join(work, 'output'), join(work, 'dist')];
const [recipe, tarball] = [join(recipes, 'oracle.port'), join(work, 'oracle_1.0.orig.tar')];
const env = { ...process.env, PORTS_CACHE: work, PORTS_ANY_SDK: '', PORTS_KEEP: '', QUADRANT_PORTS: built };

/** @type {(program: string, ...args: string[]) => string} */
const command = (program, ...args) => execFileSync(program, args, { cwd: ROOT, env, encoding: 'utf8', stdio: 'pipe' });
const buildPort = () => command('env', 'QUADRANT_PORTS=', `CC=${QUADRANT} cc`, 'CFLAGS=-O', 'assets/ports/build', recipe, 'hpux', port);

cpSync(join(ROOT, 'test/browser/testdata/ports'), recipes, { recursive: true });
copyFileSync(join(ROOT, 'LICENSE'), join(recipes, 'LICENSE'));
command('tar', '-cf', tarball, '-C', work, 'recipes');
appendFileSync(recipe, `sha256=${createHash('sha256').update(readFileSync(tarball)).digest('hex')}\n`);
buildPort();
command('go', 'run', './internal/tools/gallery', '-recipes', recipes, '-o', built, port);
command(process.execPath, 'web/build.js', 'build/quadrant.wasm', 'build/site.img', dist, process.env.ZSTD_LEVEL ?? '19', built);

const site = await serveSite(dist);
const browser = await launchBrowser();
after(async () => {
  await Promise.all([browser.close(), site.close()]);
  rmSync(work, { recursive: true });
});

test('the command line has the port and its licence, unless told otherwise', () => {
  const script = 'oracle; oracle; ports; head -n 1 /usr/local/share/doc/oracle/LICENSE; ls -ld /usr/local';
  assert.match(command(QUADRANT, 'run', 'sh', '-c', script), /visitor 1\.\n.*visitor 2\.\nOracle 1\.0 +oracle\n[^]*MIT License\ndrwxrwxr-x/);
  assert.throws(() => command(QUADRANT, 'run', '--no-ports', 'oracle'), /oracle/);
});

test('a visitor goes from the shell to the gallery and into an exhibit, on a phone', async () => {
  const visitor = new Visitor(await browser.newPage({ viewport: { width: 360, height: 640 }, serviceWorkers: 'block' }));
  const { page } = visitor;
  /** @type {string[]} */
  const fetched = [];
  page.on('request', (request) => fetched.push(...(/\/ports\/.*/.exec(request.url()) ?? [])));
  await page.goto(site.url);
  await visitor.atPrompt();
  assert.match(fetched.join(), /^\/ports\/outline\.bin(,\/ports\/progress\.json)?$/, 'the first prompt needs only the outline');
  assert.equal(await visitor.command('oracle'), 'You are visitor 1.');

  await visitor.click('Gallery');
  await visitor.reads('<b>?</b>');
  assert.deepEqual(await seriousFindings(page), []);
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
  const licence = await page.getByRole('link', { name: 'Licence of' }).evaluate((/** @type {HTMLAnchorElement} */ link) => link.href);
  assert.match(await (await fetch(licence)).text(), /Oracle 1\.0: LICENSE =+\s+MIT License/);
  const source = await fetch(`${site.url}ports/source/oracle_1.0.orig.tar`);
  assert.deepEqual(Buffer.from(await source.arrayBuffer()), readFileSync(tarball));

  await page.getByRole('link', { name: 'The <oracle>', exact: true }).click();
  await visitor.sees(/You are visitor 1\./);
  await visitor.reads('Type “nothing”.');
  await visitor.leave();
});

test('a port is built again when its recipe changes, but not for a comment', fullOnly, () => {
  appendFileSync(recipe, '# A remark.\n');
  assert.equal(buildPort(), '');
  appendFileSync(recipe, 'version=1.1\n');
  assert.equal(buildPort(), 'Building oracle 1.1 for hpux\n');
  appendFileSync(recipe, `sha256=${'0'.repeat(64)}\n`);
  assert.throws(buildPort, /is not the pinned file/);
});

test('the API has the ports by default, and does without them where they are missing', fullOnly, async () => {
  const page = await openLibrary(browser, site);
  /** @param {import('../../web/quadrant').MachineOptions} options */
  const hasPort = async (options) => {
    await page.evaluate(async (options) => {
      window.machine = await Machine.create(options);
    }, options);
    const { status } = await run(page, ['sh', '-c', 'oracle']);
    await page.evaluate(() => machine.close());
    return status === 0;
  };
  assert.equal(await hasPort({}), true);
  assert.equal(await hasPort({ ports: false }), false);
  assert.equal(await hasPort({ images: [] }), false);
  assert.equal(await hasPort({ images: [], ports: true }), true);
  await page.route('**/ports/*', (route) => route.fulfill({ body: '<!doctype html>Not here' }));
  assert.equal(await hasPort({}), false);
  await assert.rejects(hasPort({ ports: true }), /cannot load the ports/);
  await page.close();
});

test('with no server, the gallery and a port that has been used still work', fullOnly, async () => {
  const shortLived = await serveSite(dist);
  const context = await browser.newContext();
  const first = await Visitor.arrive(context, shortLived.url);
  await first.command('oracle');
  await first.page.evaluate(() => machine.sync());
  await first.page.locator('html[data-offline=ready]').waitFor();
  await first.leave();
  await shortLived.close();

  const second = await Visitor.arrive(context, shortLived.url);
  assert.equal(await second.command('oracle'), 'You are visitor 2.');
  await second.click('Gallery');
  await second.reads('It knows how often you have come.');
  await second.leave();
});
