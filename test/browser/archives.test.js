// Archives in the rarer formats, split, or cut short, dropped on the page.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { launchBrowser, serveSite } from './harness.js';
import { Visitor } from './visitor.js';

const scratch = mkdtempSync(join(tmpdir(), 'quadrant-archives-'));
const site = await serveSite();
const browser = await launchBrowser();
const visitor = await Visitor.arrive(browser, site.url);

after(async () => {
  rmSync(scratch, { recursive: true });
  await visitor.leave().finally(() => Promise.all([browser.close(), site.close()]));
});

/** Runs a command beside a folder with one script, and returns the files that it writes in `out`. */
function made(/** @type {string} */ name, /** @type {string} */ command) {
  const cwd = mkdtempSync(join(scratch, 'files-'));
  execFileSync('sh', ['-ec', `mkdir out ${name}; printf '#!/bin/sh\\necho ${name} ran\\n' > ${name}/start; chmod +x ${name}/start; ${command}`], { cwd });
  return Object.fromEntries(readdirSync(join(cwd, 'out')).map((file) => [file, readFileSync(join(cwd, 'out', file))]));
}

test('7z, xz, lzma, a tape and pieces arrive, and their programs run', async () => {
  const length = String.raw`printf '\0\050\0\0'`;
  for (const [name, description, command] of /** @type {const} */ ([
    ['seven', '7z in pieces', '7za a -v100b out/kit.7z seven'],
    ['layers', 'tar in lzma in xz', 'tar c layers | lzma | xz > out/kit'],
    ['tape', 'tar in SIMH tape in 7z', `(${length}; tar c tape; ${length}; head -c 8 /dev/zero) > kit.tap; 7za a out/kit.7z kit.tap`],
  ])) {
    await visitor.drop(made(name, command));
    await visitor.reads(`(${description})`);
    assert.equal(await visitor.command(`${name}/start`), `${name} ran`);
  }
});

test('the pieces among other files are unpacked together', async () => {
  await visitor.drop(made('inner', 'echo > notes; tar cz inner | split -b 100 - in.tgz.; tar c notes in.tgz.* > out/kit.tar'));
  await visitor.click('Unpack in.tgz.aa');
  await visitor.reads('(tar in gzip in pieces)');
  assert.equal(await visitor.command('inner/start'), 'inner ran');
});

test('an archive that is cut short is refused, and then salvaged', async () => {
  await visitor.drop(made('part', 'seq 9999 > numbers; tar c part numbers | head -c 9000 > out/cut.tar'));
  await visitor.reads('the 1 whole file before the damage can be salvaged');
  await visitor.photograph('import-salvage');
  await visitor.click('Salvage');
  await visitor.reads('Salvaged 1 whole file');
  assert.equal(await visitor.command('part/start; ls numbers 2>/dev/null'), 'part ran');
});
