// The npm package, installed outside the checkout.

import assert from 'node:assert/strict';
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { FULL, fullOnly, launchBrowser, openLibrary, ROOT, run, serveSite } from '../browser/harness.js';
import { command, emptyFolder, presentCommit } from './user.js';

/** It leaves its machine open, which must not keep Node.js from ending. */
const PROGRAM = `import { Machine } from 'quadrant';
const machine = await Machine.create();
await machine.importFiles({ name: 'system', data: new Blob(['#!/usr/bin/sh\\nuname -s\\n']) });
const { stdout } = await machine.run(['./system']);
console.log(new TextDecoder().decode(stdout).trim());
`;

const TYPED = `${PROGRAM}
import { loadExhibit, type Manifest } from 'quadrant';
export const manifest: Manifest = (await loadExhibit('exhibit.json')).manifest;
// @ts-expect-error: argv is a list
await machine.run(5);
`;

/**
 * Installs the package in a new project, and runs a program with it.
 * @param {string} folder
 * @param {string} source
 */
function installAndRun(folder, source) {
  writeFileSync(join(folder, 'package.json'), '{ "private": true, "type": "module" }');
  command(folder, ['npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', source], { ZSTD_LEVEL: '3' });
  assert.deepEqual(readdirSync(join(folder, 'node_modules')).filter((name) => !name.startsWith('.')), ['quadrant']);
  writeFileSync(join(folder, 'main.js'), PROGRAM);
  assert.equal(command(folder, [process.execPath, 'main.js']), 'HP-UX\n');
}

test('the tarball runs a program', async (t) => {
  const folder = emptyFolder(t);
  const tarball = command(ROOT, ['npm', 'pack', '--silent', '--pack-destination', folder], { QUADRANT_SITE_BUILT: '1' }).trim();
  installAndRun(folder, `./${tarball}`);
  if (!FULL) return;

  await t.test('with types', () => {
    writeFileSync(join(folder, 'typed.ts'), TYPED);
    assert.equal(command(folder, [join(ROOT, 'node_modules/.bin/tsc'), '--strict', '--noEmit', '--module', 'nodenext', 'typed.ts']), '');
  });
  await t.test('in a browser', async (t) => {
    const [site, browser] = await Promise.all([serveSite(join(folder, 'node_modules/quadrant/dist')), launchBrowser()]);
    t.after(() => Promise.all([browser.close(), site.close()]));
    const page = await openLibrary(browser, site);
    await page.evaluate(async () => {
      window.machine = await Machine.create();
    });
    assert.equal((await run(page, ['uname', '-s'])).stdout, 'HP-UX\n');
  });
});

test('a git address builds the package, which runs a program', fullOnly, (t) => {
  const [repository, folder] = [emptyFolder(t), emptyFolder(t)];
  command(ROOT, ['git', 'archive', '-o', join(folder, 'source.tar'), presentCommit()]);
  command(repository, ['tar', 'xf', join(folder, 'source.tar')]);
  for (const step of [['init'], ['add', '--force', '.'], ['commit', '-m', 'Source']]) {
    command(repository, ['git', '-c', 'user.name=test', '-c', 'user.email=test@example.invalid', ...step]);
  }
  installAndRun(folder, `git+${pathToFileURL(repository).href}`);
});
