// The three ways to get the quadrant command, each tried outside the checkout.

import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { copyFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { fullOnly, ROOT } from '../browser/harness.js';
import { needsPorts, X_PORTS } from '../browser/packing.js';
import { checkPortsOfArchive, checkPortsPackage } from './ports.js';
import { checkInstalled, command, emptyFolder, presentCommit } from './user.js';

const MODULE = 'github.com/quadrant-emu/quadrant';
const { version } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
const goSetting = (/** @type {string} */ name) => command(ROOT, ['go', 'env', name]).trim();

/** With no tools and no cache, a binary has only what is inside it. */
const bare = (/** @type {string} */ folder) => ({ PATH: '', HOME: folder, XDG_CACHE_HOME: folder });

test('make dist writes an archive whose binary has the site inside', fullOnly, async (t) => {
  const folder = emptyFolder(t);
  const [system, architecture] = [goSetting('GOOS'), goSetting('GOARCH')];
  // With whatever ports are built already, since building them takes far longer than all of this.
  command(ROOT, ['make', '-o', 'site', '-o', 'gallery', 'dist', `PLATFORMS=${system}/${architecture}`, `RELEASE=${folder}`]);
  const name = `quadrant-${version}-${system}-${architecture}`;
  const hasPorts = existsSync(join(ROOT, 'dist/ports/licences/gzip.txt'));
  const source = `quadrant-${version}-ports-source`;
  const sumOf = (/** @type {string} */ file) => `${createHash('sha256').update(readFileSync(join(folder, file))).digest('hex')}  ${file}\n`;
  assert.equal(readFileSync(join(folder, 'SHA256SUMS'), 'utf8'), sumOf(`${name}.tar.gz`) + (existsSync(join(ROOT, 'dist/ports/source')) ? sumOf(`${source}.tar`) + sumOf(`quadrant-ports-${version}.tgz`) : ''));
  assert.ok(existsSync(join(folder, `quadrant-${version}.tgz`)));

  command(folder, ['tar', 'xzf', `${name}.tar.gz`]);
  assert.match(readFileSync(join(folder, name, 'licences.txt'), 'utf8'), /===== Go =====[^]*wazero =====\s+Apache License/);
  assert.equal(command(folder, [join(folder, name, 'quadrant'), 'version']), `quadrant ${version}\n`);
  await checkInstalled(join(folder, name, 'quadrant'), folder, bare(folder));

  await t.test('and the ports, with their licences and source', { skip: !hasPorts && 'runs after make ports' }, () => {
    assert.match(command(folder, [join(folder, name, 'quadrant'), 'run', 'gzip', '--version'], bare(folder)), /^gzip 1\./);
    assert.match(readFileSync(join(folder, name, 'licences.txt'), 'utf8'), /GNU gzip [\d.]+: COPYING =====\s+GNU GENERAL PUBLIC LICENSE/);
    const members = command(folder, ['tar', 'tf', `${source}.tar`]);
    for (const member of [/\/gzip_.*\.orig\.tar\.xz$/m, /\/gzip\.port$/m, /\/build$/m, /\/crt0\.S$/m]) assert.match(members, member);
  });
  const withX = needsPorts('vim', ...X_PORTS);
  await t.test('which run vi and an X program, and go into exhibits', withX, () => checkPortsOfArchive(join(folder, name, 'quadrant'), bare(folder), emptyFolder(t)));
  await t.test('as they do from the two npm packages', withX, () => checkPortsPackage(['quadrant', 'quadrant-ports'].map((stem) => join(folder, `${stem}-${version}.tgz`)), emptyFolder(t)));
});

test('make install puts one file in place, and make uninstall removes it', fullOnly, async (t) => {
  const folder = emptyFolder(t);
  const place = [`DESTDIR=${folder}`, 'PREFIX=/my tools'];
  const quadrant = join(folder, 'my tools/bin/quadrant');
  command(ROOT, ['make', '-o', 'site', 'install', ...place]);
  await checkInstalled(quadrant, folder, bare(folder));
  command(ROOT, ['make', 'uninstall', ...place]);
  assert.ok(!existsSync(quadrant));
});

test('a binary with no site runs programs, and names what it lacks to build one', (t) => {
  const folder = emptyFolder(t);
  copyFileSync(join(ROOT, 'bin/quadrant'), join(folder, 'quadrant'));
  assert.equal(command(folder, ['./quadrant', 'run', 'uname', '-s'], bare(folder)), 'HP-UX\n');
  assert.throws(() => command(folder, ['./quadrant', 'serve'], bare(folder)), /building the site needs Go/);
  assert.throws(() => command(folder, ['./quadrant', 'pack', '-o', 'out'], { XDG_CACHE_HOME: folder }), /needs Quadrant's source.*QUADRANT_SOURCE/);
});

test("a binary from go install builds the site from its module's source", fullOnly, async (t) => {
  const folder = emptyFolder(t);
  // A module proxy in a folder, with this source as a release. The dependencies come from the go command's cache.
  const versions = join(folder, 'proxy', MODULE, '@v');
  const tag = `v${version}`;
  mkdirSync(versions, { recursive: true });
  writeFileSync(join(versions, 'list'), `${tag}\n`);
  writeFileSync(join(versions, `${tag}.info`), JSON.stringify({ Version: tag }));
  copyFileSync(join(ROOT, 'go.mod'), join(versions, `${tag}.mod`));
  command(ROOT, ['git', 'archive', `--prefix=${MODULE}@${tag}/`, '-o', join(versions, `${tag}.zip`), presentCommit()]);
  command(ROOT, ['go', 'mod', 'download']);
  const env = {
    GOPROXY: [join(folder, 'proxy'), join(goSetting('GOMODCACHE'), 'cache/download')].map((path) => pathToFileURL(path).href).join(','),
    GOSUMDB: 'off',
    GOFLAGS: '-trimpath -modcacherw',
    GOMODCACHE: join(folder, 'modules'),
    GOCACHE: goSetting('GOCACHE'),
    GOBIN: join(folder, 'bin'),
    XDG_CACHE_HOME: join(folder, 'cache'),
    ZSTD_LEVEL: '3',
  };
  command(folder, ['go', 'install', `${MODULE}/cmd/quadrant@${tag}`], env);
  await checkInstalled(join(folder, 'bin/quadrant'), folder, env);
});
