// Small applications, each built from the npm tarball by a bundler, run a program.

import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { fullOnly, launchBrowser, ROOT, serveSite } from '../browser/harness.js';
import { eventually } from '../browser/visitor.js';
import { command, emptyFolder } from './user.js';

const BUNDLERS = ['esbuild@0.28.2', 'vite@8.4.4', 'vite6@npm:vite@6.4.6', 'webpack@5.114.1'];

/** It uses every file of the engine: the element has the terminal, and uname and the canvas need what comes late. */
const application = (setUp = '') => `import { Machine, setFilesAddress } from 'quadrant';
${setUp}
(async () => {
  const element = document.body.appendChild(document.createElement('hpux-machine'));
  await element.waitFor('$ ', { timeout: 120000 });
  const machine = await Machine.create({ display: true });
  await machine.display.loadViews();
  return new TextDecoder().decode((await machine.run(['uname'])).stdout);
})().catch(String).then((text) => (document.title = text));
`;
const page = (/** @type {string} */ script) => `<!doctype html><link rel="icon" href="data:,"><body><script ${script}></script>`;

test('an application is built from the tarball', fullOnly, async (t) => {
  const folder = emptyFolder(t);
  const put = (/** @type {string} */ name, /** @type {string} */ text) => {
    mkdirSync(join(folder, name, '..'), { recursive: true });
    writeFileSync(join(folder, name), text);
  };
  const node = (/** @type {string[]} */ ...args) => command(folder, [process.execPath, ...args]);
  const tarball = command(ROOT, ['npm', 'pack', '--silent', '--pack-destination', folder], { QUADRANT_SITE_BUILT: '1' }).trim();
  put('package.json', '{ "private": true, "type": "module" }');
  command(folder, ['npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', '--ignore-scripts', `./${tarball}`, ...BUNDLERS]);
  put('main.js', application());
  put('index.html', page('type="module" src="/main.js"'));

  const browser = await launchBrowser();
  t.after(() => browser.close());
  const runsAt = async (/** @type {string} */ url) => {
    const tab = await browser.newPage();
    await tab.goto(url);
    await tab.waitForFunction(() => document.title, null, { timeout: 180_000 });
    assert.equal(await tab.title(), 'HP-UX');
    await tab.close();
  };
  const runsFrom = async (/** @type {string} */ output) => {
    const site = await serveSite(join(folder, output));
    await runsAt(site.url).finally(site.close);
  };

  for (const vite of ['vite', 'vite6']) {
    const program = `node_modules/${vite}/bin/vite.js`;
    await t.test(`by ${vite}'s server`, async (t) => {
      const server = spawn(process.execPath, [program, '--host', '127.0.0.1', '--force'], { cwd: folder, env: { ...process.env, NO_COLOR: '1' }, stdio: ['pipe', 'pipe', 'inherit'] });
      t.after(() => server.kill());
      let log = '';
      server.stdout.on('data', (text) => (log += text));
      await eventually(async () => /http:\S+\//.test(log), () => log);
      await runsAt(/http:\S+\//.exec(log)?.[0] ?? '');
    });
    await t.test(`by ${vite} build`, async () => {
      node(program, 'build', '--base', './', '--outDir', vite);
      await runsFrom(vite);
    });
  }

  await t.test('by webpack', async () => {
    put('pack.js', `import webpack from 'webpack';
      webpack({ mode: 'production', performance: false, entry: './main.js', output: { path: process.cwd() + '/webpack' } }, (error, stats) => console.log(String(error ?? stats.toString('errors-warnings'))));`);
    assert.equal(node('pack.js').trim(), 'webpack compiled successfully');
    put('webpack/index.html', page('src="main.js"'));
    await runsFrom('webpack');
  });

  const esbuild = (/** @type {string} */ entry, /** @type {string} */ output) =>
    node('-e', `require('esbuild').buildSync({ entryPoints: ['${entry}'], bundle: true, outfile: '${output}/scripts/main.js' })`);
  const copyEngine = (/** @type {string} */ to) => cpSync(join(folder, 'node_modules/quadrant/dist/engine'), join(folder, to, 'engine'), { recursive: true });
  await t.test('by esbuild, with the engine copied beside it', async () => {
    esbuild('main.js', 'beside');
    copyEngine('beside/scripts');
    put('beside/index.html', page('src="scripts/main.js"'));
    await runsFrom('beside');
  });
  await t.test('by esbuild, with the engine elsewhere', async () => {
    put('told.js', application("setFilesAddress('vendor/quadrant');"));
    esbuild('told.js', 'told');
    copyEngine('told/vendor/quadrant');
    put('told/index.html', page('src="scripts/main.js"'));
    await runsFrom('told');
  });
});
