// Importing archives and depots: through the API, and by dropping them on the page.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { createHash, randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { after, test } from 'node:test';
import { gunzipSync } from 'node:zlib';
import axe from 'axe-core';
import { copyOut, launchBrowser, serveSite } from './harness.js';
import { compile } from './programs.js';
import { Visitor } from './visitor.js';

const CORPUS = process.env.QUADRANT_CORPUS ?? join(homedir(), '.cache/quadrant/corpus');

const library = compile('greeting.c', 'libgreeting.sl', '-shared', '-fPIC');
const greet = compile('greet.c', 'greet', '-L.', '-lgreeting');

const scratch = mkdtempSync(join(tmpdir(), 'quadrant-import-'));
const site = await serveSite();
const browser = await launchBrowser();
const visitor = await Visitor.arrive(browser, site.url);
const { page } = visitor;

after(async () => {
  rmSync(scratch, { recursive: true });
  await visitor.leave().finally(() => Promise.all([browser.close(), site.close()]));
});

/** Returns what a shell command prints in a folder with the given files. */
function archive(/** @type {string} */ command, /** @type {Record<string, string | Buffer>} */ files) {
  const cwd = mkdtempSync(join(scratch, 'files-'));
  for (const [name, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(cwd, name)), { recursive: true });
    writeFileSync(join(cwd, name), contents, { mode: 0o644 });
  }
  return execFileSync('sh', ['-c', command], { cwd, maxBuffer: 1 << 28 });
}

const exists = (/** @type {string} */ path) => page.evaluate((path) => machine.stat(path).then(Boolean, () => false), path);

test('a dropped archive lists its programs, which run with the libraries that came along', async () => {
  const files = {
    'kit/bin/greet': greet,
    'kit/lib/libgreeting.sl': library,
    'kit/bin/<img src=x>': '#!/bin/sh\r\necho from a script\r\n',
    'kit/bin/report': '#!/usr/bin/nowhere\n',
    'kit/extras.tar': archive('tar cf - more', { more: 'more\n' }),
  };
  await visitor.drop({ 'download.bin': archive('tar cf - kit | compress | uuencode kit.tar.Z', files) });
  await visitor.reads(/Installed 5 files .* in \/home\/guest\/kit\. 2 of 3 programs will run/);
  await visitor.reads('tar in compress in uuencode');
  await visitor.reads(/will not run: needs the interpreter \/usr\/bin\/nowhere/);
  assert.equal(await page.locator('#imported img').count(), 0);

  await page.getByLabel('Arguments for these programs').fill('one');
  await visitor.click('Run greet');
  await visitor.sees(/^greetings from a library \[one\]\n.*\$$/m);
  await visitor.photograph('import-running');
  await visitor.click('List');
  await visitor.click('Run <img src=x>');
  await visitor.sees(/^from a script\n.*\$$/m);
  await visitor.click('List');
  await visitor.photograph('import-programs');
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => /** @type {{ axe: typeof axe }} */ (/** @type {unknown} */ (window)).axe.run('#imported'));
  assert.deepEqual(violations.map(({ id }) => id), []);

  await visitor.click('Unpack extras.tar');
  await visitor.reads('There is no program to run');
  assert.equal(await visitor.command('cat kit/more'), 'more');
});

test('a library that an archive lacks can be dropped afterwards', async () => {
  await visitor.drop({ 'lone.zip': archive('zip -qr - lone', { 'lone/greet': greet }) });
  await visitor.reads(/stops if it calls .*missing library libgreeting\.sl/);
  await visitor.drop({ 'libgreeting.sl': library });
  await visitor.click('Run greet');
  await visitor.sees(/lone\/greet\ngreetings from a library\n.*\$$/);
});

test('absolute paths go below the home, unless the visitor asks for the root', async () => {
  await visitor.drop({ old: archive("tar cPf - --transform 's,^,/opt/old/,' notes", { notes: 'kept\n' }) });
  await visitor.reads('in /home/guest/opt/old');
  await visitor.click('Import into /');
  await visitor.reads('in /opt/old');
  assert.equal(await visitor.command('cat /opt/old/notes'), 'kept');
});

test('a damaged archive installs nothing, and a file is replaced only after a question', async () => {
  const whole = archive('tar cf - a b', { a: 'first\n', b: randomBytes(9000) });
  await visitor.drop({ 'cut.tar': whole.subarray(0, 4000) });
  await visitor.reads('cut.tar: the tar archive is cut short');
  assert.equal(await exists('a'), false);

  await visitor.command('echo mine > a');
  await visitor.drop({ whole });
  await visitor.reads('/home/guest/a would be replaced');
  await visitor.click('Cancel');
  assert.equal(await visitor.command('cat a'), 'mine');
  assert.equal(await exists('b'), false);
  await visitor.drop({ whole });
  await visitor.click('Replace');
  await visitor.reads('Installed 2 files');
  assert.equal(await visitor.command('cat a'), 'first');
});

/** A serial depot with one program that only root may run, and one control script. */
function depot(/** @type {string} */ tag, /** @type {string} */ script) {
  return archive(`tar cf - catalog Tool`, {
    'catalog/INDEX': 'distribution\nproduct\ntag Tool\nrevision 1.0\ntitle "A tool"\nfileset\ntag RUN\n',
    'catalog/Tool/RUN/INFO': `control_file\npath ${tag}\ntag ${tag}\nfile\npath /opt/${tag}/bin/tool\ntype f\nmode 0700\nuid 0\n`,
    [`catalog/Tool/RUN/${tag}`]: script,
    [`Tool/RUN/opt/${tag}/bin/tool`]: '#!/usr/bin/sh\necho I am $(whoami)\n',
  });
}

test("a depot's control scripts run only when asked to", async () => {
  await visitor.drop({ tool: depot('configure', 'echo set up in $SW_LOCATION; touch /opt/configured\n') });
  await visitor.reads('1 control script');
  assert.equal(await exists('/opt/configured'), false);
  await visitor.photograph('import-offer');
  await visitor.click('Run scripts');
  await visitor.reads('set up in /');
  assert.equal(await exists('/opt/configured'), true);
  await visitor.click('Run tool');
  await visitor.sees(/^I am root$/m);
  await visitor.photograph('import-depot');
});

test('a slow import shows its progress, and can be cancelled', async () => {
  await visitor.drop({ tool: depot('preinstall', 'sleep 1000\n') });
  await visitor.reads('Tool.RUN preinstall');
  await visitor.click('Run scripts');
  await visitor.reads('Running Tool.RUN preinstall');
  await visitor.photograph('import-progress');
  await page.locator('#import-progress').getByRole('button').click();
  await visitor.reads('Cancelled. Nothing was installed.');
  assert.doesNotMatch((await visitor.command('ps -ef')) ?? '', /sleep/);
  await visitor.click('Close the list');
});

test('the API reports progress, names a refusal, and undoes an import that is aborted', async () => {
  const outcome = await page.evaluate(async () => {
    const noise = new Uint8Array(12 << 20);
    for (let at = 0; at < noise.length; at += 1 << 16) crypto.getRandomValues(noise.subarray(at, at + (1 << 16)));
    const data = await new Response(new Blob([noise]).stream().pipeThrough(new CompressionStream('gzip'))).blob();
    const codeOf = (/** @type {unknown} */ error) => /** @type {{ code: string }} */ (error).code;
    const controller = new AbortController();
    const abort = () => {
      controller.abort('enough');
    };
    const aborted = await machine.importFiles({ name: 'noise.gz', data }, { signal: controller.signal, onProgress: abort }).catch(String);
    const tooLarge = await machine.importFiles(data, { maxBytes: 1000 }).catch(codeOf);
    const left = (await machine.readDir('/var/tmp')).length + (await machine.readDir('.')).filter(({ name }) => name === 'noise').length;
    /** @type {number[]} */
    const fractions = [];
    const { paths } = await machine.importFiles(new File([data], 'noise.gz'), { onProgress: ({ done, total }) => fractions.push(done / total) });
    const back = await machine.readFile('noise');
    const same = back.length === noise.length && back.every((byte, at) => byte === noise[at]);
    return { aborted, tooLarge, left, paths, same, progressed: fractions.some((fraction) => fraction > 0 && fraction < 1) };
  });
  assert.deepEqual(outcome, { aborted: 'enough', tooLarge: 'import-too-large', left: 0, paths: ['/home/guest/noise'], same: true, progressed: true });
});

for (const [name, storage, files, compressed] of /** @type {const} */ ([
  ['depothelper-2.10-hppa.depot', 'depothelper/depothelper-RUN', 7, false],
  ['hp16700-spi-1.depot', 'SPI-tdk_SCK1/SPI-tdk_SCK1', 3, true],
])) {
  const path = join(CORPUS, name);
  test(`the corpus's ${name} installs with the right files`, { skip: !existsSync(path) && 'the corpus is absent' }, async () => {
    await visitor.drop({ [name]: readFileSync(path) });
    await visitor.reads(`Installed ${files} files`);
    const members = execFileSync('tar', ['tf', path, storage], { encoding: 'utf8' }).split('\n').filter((line) => /[^/]$/.test(line));
    assert.equal(members.length, files);
    const digest = (/** @type {Buffer} */ data) => createHash('sha256').update(data).digest('hex');
    for (const member of members) {
      const stored = execFileSync('tar', ['xOf', path, member]);
      assert.equal(digest(await copyOut(page, member.slice(storage.length))), digest(compressed ? gunzipSync(stored) : stored), member);
    }
  });
}

test('swinstall takes a depot from the stored disk, and swlist and swremove know an imported one too', async () => {
  const depots = [depot('checkremove', 'echo leaving\n'), depot('postinstall', 'echo loaded\n')].map((bytes) => [...bytes]);
  await page.evaluate(async ([first, second]) => {
    await machine.importFiles(new File([new Uint8Array(first ?? [])], 'tool'));
    await machine.writeFile('/tmp/tool.depot', new Uint8Array(second ?? []));
    await machine.sync();
  }, depots);
  await page.reload();
  await visitor.atPrompt();
  assert.match((await visitor.command('swlist')) ?? '', /Tool +1\.0 +A tool/);
  const output = await visitor.command("su root -c 'swremove Tool && swinstall -s /tmp/tool.depot Tool'");
  assert.match(output ?? '', /leaving\s+\* Removed Tool\.RUN,r=1\.0\s+loaded\s+\* Installed Tool\.RUN,r=1\.0/);
  assert.deepEqual([await exists('/opt/checkremove/bin/tool'), await exists('/opt/postinstall/bin/tool')], [false, true]);
  await visitor.photograph('import-swinstall');
});
