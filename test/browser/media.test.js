// Disks and CDs: through the API, under Node.js, dropped on the page, and in exhibits.

import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { openAsBlob, readFileSync, rmSync, truncateSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { burn, systemDisk, writeTree } from './discs.js';
import { fullOnly, launchBrowser, openLibrary, ROOT, run, serveSite } from './harness.js';
import { Desk } from './packing.js';
import { compile } from './programs.js';
import { seriousFindings, Visitor } from './visitor.js';

/** @import { Page } from 'playwright-core' */

const product = (/** @type {string} */ tag, /** @type {string} */ title) => `product\ntag ${tag}\nrevision 1.0\ntitle "${title}"\nfileset\ntag RUN\n`;
const productFiles = (/** @type {string} */ tag) => ({
  [`catalog/${tag}/RUN/INFO`]: `file\npath /opt/${tag}/start\ntype f\nmode 0755\n`,
  [`${tag}/RUN/opt/${tag}/start`]: `#!/usr/bin/sh\necho this is ${tag}\n`,
});

const desk = new Desk();
const library = compile('greeting.c', 'libgreeting.sl', '-shared', '-fPIC');
const large = randomBytes(8 << 20);
const cd = burn(
  writeTree(desk.at('tools'), {
    'bin/libgreeting.sl': library,
    'bin/greet': compile('greet.c', 'greet', '-L.', '-lgreeting'),
    README: 'read me\n',
    large,
    'catalog/INDEX': `distribution\n${product('Draw', 'Drawing <img src=x>')}${product('Sums', 'A calculator')}`,
    ...productFiles('Draw'),
    ...productFiles('Sums'),
  }),
  ['-r', '-V', '<b>TOOLS</b>'],
);
const [site, shelf, browser] = await Promise.all([serveSite(), serveSite(desk.folder, { ranges: true }), launchBrowser()]);
after(async () => {
  await Promise.all([browser.close(), site.close(), shelf.close()]);
  desk.clear();
});

/** Problems with media gather in the page's title. */
async function openMachine() {
  const page = await openLibrary(browser, site);
  await page.evaluate(async () => {
    window.machine = await Machine.create({ onImageProblem: (message) => (document.title += message) });
    window.failure = (promise) => promise.then(() => 'no failure', (error) => `${error.code ?? error.name}: ${error.message}`);
  });
  return page;
}

const mounted = (/** @type {Page} */ page) => page.evaluate(() => machine.media.flatMap(({ mounts }) => mounts.map(({ path }) => path)));

test('an image on a server is read on demand, and a snapshot finds it again', async () => {
  const page = await openMachine();
  const url = `${shelf.url}tools.iso`;
  const { name, volumes, mounts } = await page.evaluate((url) => machine.mount(url, '/cdrom'), url);
  assert.deepEqual([name, volumes.map(({ type, label }) => [type, label])], ['tools.iso', [['cdfs', '<b>TOOLS</b>']]]);
  assert.deepEqual(mounts, [{ path: '/cdrom', source: '/dev/dsk/c0t0d0', type: 'cdfs', readOnly: true, medium: 1, volume: 'cdfs' }]);
  assert.equal((await run(page, ['/cdrom/bin/greet'])).stdout, 'greetings from a library\n');
  assert.ok(shelf.traffic.bytes < large.length / 8, `${shelf.traffic.bytes} bytes`);

  const [refusal, text, busy, left] = await page.evaluate(async (url) => {
    const reader = await machine.spawn(['sh', '-c', 'cd /cdrom; echo; read line; cat README']);
    await reader.stdout.getReader().read();
    const snapshot = await machine.snapshot();
    const copy = await Machine.create({ snapshot, media: [{ image: await (await fetch(url)).blob(), name: 'copy' }] });
    const [program] = copy.restored?.programs ?? [];
    const busy = await Promise.all(copy.media.map((medium) => failure(copy.eject(medium))));
    await program?.stdin?.close();
    const text = await new Response(program?.stdout).text();
    await program?.exited;
    for (const medium of copy.media) await copy.eject(medium);
    return [await failure(Machine.create({ snapshot })), text, busy.join(), JSON.stringify([copy.media, await copy.readDir('/cdrom')])];
  }, url);
  assert.match(refusal, /^snapshot-needs-medium: .*"tools.iso".*"\/cdrom"/);
  assert.match(busy, /^EBUSY: copy: a program has a file or its working directory there/);
  assert.deepEqual([text, left], ['read me\n', '[[],[]]']);
  await page.close();
});

test('a chosen CD is mounted, browsed, installed from and ejected', async () => {
  const visitor = await Visitor.arrive(browser, site.url);
  const { page } = visitor;
  await visitor.pick('Open program', cd);
  await visitor.reads('tools.iso is mounted at /cdrom, read-only.');
  await visitor.reads(/Rock Ridge.*labelled <b>TOOLS<\/b>/);
  await visitor.reads('Drawing <img src=x>');
  await visitor.click('Browse tools.iso');
  await visitor.click('bin');
  await visitor.click('Start greet');
  await visitor.sees(/^greetings from a library\n.*\$$/m);
  assert.ok(await page.getByRole('button', { name: 'Delete greet' }).isDisabled());
  await visitor.photograph('media-cd');

  await visitor.click('List');
  await visitor.click('Install Sums 1.0');
  await visitor.click('Run start');
  await visitor.sees(/^this is Sums\n.*\$$/m);
  assert.equal(await visitor.command('ls /opt; cd /cdrom'), 'Sums');
  await visitor.click('Back to the products');
  await visitor.click('Eject tools.iso');
  await visitor.reads('leave its folders with cd');
  await visitor.command('cd');
  await visitor.click('Eject /cdrom');
  await page.locator('#media-list').waitFor({ state: 'hidden' });
  assert.deepEqual(await mounted(page), []);
  await visitor.leave();
});

test('Node.js mounts a path, a Blob and bytes, and starts on a system', async (t) => {
  /** @type {typeof import('../../web/quadrant')} */
  const { Machine } = await import(pathToFileURL(join(ROOT, 'dist/node.js')).href);
  const images = [cd, await openAsBlob(cd), readFileSync(cd)];
  const libraries = { name: 'lib', files: [{ name: 'libgreeting.sl', data: library }] };
  const machine = await Machine.create({ libraries, media: images.map((image, index) => ({ image, path: `/mnt/${index}` })) });
  t.after(() => machine.close());
  for (const index of images.keys()) assert.equal(Buffer.from(await machine.readFile(`/mnt/${index}/README`)).toString(), 'read me\n');
  assert.ok(large.equals(await machine.readFile('/mnt/0/large')));
  assert.deepEqual([machine.system?.role, machine.system?.libraries], ['libraries', 1]);
  assert.ok(library.equals(await machine.readFile('/usr/lib/libgreeting.sl')));
});

test('refusals name their cause, and leave nothing attached', fullOnly, async () => {
  const page = await openMachine();
  desk.put('cut.iso', readFileSync(cd).subarray(0, 17 * 2048));
  truncateSync(desk.put('big.iso', readFileSync(cd)), 40 << 20);
  const plain = await serveSite(desk.folder);
  await page.route('**/plain/*', async (route) => route.fulfill({ response: await route.fetch({ url: route.request().url().replace(/.*\//, plain.url) }) }));
  const failures = await page.evaluate(async (shelf) => {
    const attempts = [
      () => machine.mount(new File(['not an image'], 'notes'), '/cdrom'),
      () => machine.mount(new Uint8Array(), '/cdrom'),
      () => machine.mount(`${shelf}cut.iso`, '/cdrom'),
      () => machine.mount(`${shelf}absent.iso`, '/cdrom'),
      () => machine.mount('plain/big.iso', '/cdrom'),
      () => machine.mount(`${shelf}tools.iso`, '/cdrom', { volume: 'lvol3' }),
      () => machine.mount(`${shelf}tools.iso`, '/etc/passwd'),
      () => machine.mount({ path: '/absent' }, '/cdrom'),
      () => machine.mount(/** @type {never} */ (null), '/cdrom'),
      () => machine.unmount('/etc'),
      () => Machine.create({ system: new File(['text'], 'notes') }),
    ];
    const failures = [];
    for (const attempt of attempts) failures.push(await failure(attempt()));
    return [...failures, String(machine.media.length)];
  }, shelf.url);
  const expected = [
    /^medium-unrecognised: notes: /,
    /^medium-unrecognised: image: /,
    /^medium-damaged: cut.iso: /,
    /^download: .*absent.iso: the server answered 404/,
    /^download: .*does not answer Range requests/,
    /^medium-no-volume: tools.iso: .*lvol3/,
    /^ENOTDIR: tools.iso: cannot mount it on \/etc\/passwd/,
    /^ENOENT: .*absent/,
    /^TypeError: an image must be/,
    /^EINVAL: \/etc: nothing is mounted there/,
    /^system-unusable: notes: /,
    /^0$/,
  ];
  for (const [index, pattern] of expected.entries()) assert.match(failures[index] ?? '', pattern);

  await page.evaluate(() => machine.mount('plain/tools.iso', '/whole'));
  assert.equal((await run(page, ['cat', '/whole/README'])).stdout, 'read me\n');
  await plain.close();

  const changing = desk.put('changing.iso', readFileSync(cd));
  await page.evaluate((url) => machine.mount(url, '/cdrom'), `${shelf.url}changing.iso`);
  utimesSync(changing, 0, 0);
  assert.match((await run(page, ['cksum', '/cdrom/large'])).stderr, /I\/O error/);
  assert.match(await page.title(), /changing.iso: .*it has changed on the server/);
  await page.close();
});

test('reading a File survives the collection of garbage', { ...fullOnly, timeout: 120_000 }, async (t) => {
  const collecting = await launchBrowser(['--js-flags=--expose-gc']);
  t.after(() => collecting.close());
  const page = await openLibrary(collecting, site);
  await page.evaluate(async () => {
    window.machine = await Machine.create();
    document.body.append(Object.assign(document.createElement('input'), { type: 'file' }));
  });
  await page.setInputFiles('input', cd);
  const collectOften = "void setInterval(() => gc({ type: 'major', execution: 'async' }), 5)";
  await Promise.all([page.evaluate(collectOften), ...page.workers().map((worker) => worker.evaluate(collectOften))]);
  await page.evaluate(async () => {
    const [file = new Blob()] = document.querySelector('input')?.files ?? [];
    await machine.mount(file, '/cdrom');
    await machine.writeFile('/tmp/start', file.slice(0, 1 << 20));
  });
  assert.equal((await run(page, ['sh', '-c', 'cat /cdrom/large /tmp/start | wc -c'])).stdout.trim(), String(large.length + (1 << 20)));
});

test('the page outlives its images: a file that goes, a restart, a snapshot and a reload', fullOnly, async () => {
  const visitor = await Visitor.arrive(await browser.newContext(), site.url);
  const { page } = visitor;
  await visitor.pick('Open program', desk.put('cut.iso', readFileSync(cd).subarray(0, 17 * 2048)));
  await visitor.reads('The image could not be mounted.');
  await visitor.pick('Open program', desk.put('blank.img', Buffer.alloc(40 << 20)));
  await visitor.reads(/blank.img: .* it would take 42 MB of the disk/);
  await visitor.click('Cancel');
  assert.equal(await visitor.command('ls'), '');
  await visitor.pick('Open program', [desk.put('tools.cue', 'FILE "tools.iso" BINARY\n'), cd, desk.put('gone.iso', readFileSync(cd))]);
  await visitor.reads('gone.iso is mounted at /cdrom2');
  rmSync(desk.at('gone.iso'));
  assert.match((await visitor.command('cksum /cdrom2/large')) ?? '', /I\/O error/);
  await visitor.reads(/gone.iso: .*changed or gone/);
  assert.equal(await visitor.command('ls'), '');
  await visitor.photograph('media-gone');
  await visitor.click('Eject gone.iso');

  const halted = await page.evaluateHandle(() => machine);
  await visitor.type("su root -c 'reboot -h'");
  await visitor.click('Start again');
  await page.waitForFunction((halted) => machine !== halted && machine.media[0]?.mounts.length, halted);
  await visitor.atPrompt();
  assert.equal(await visitor.command('cd /cdrom'), '');
  await visitor.click('Inside');
  const snapshot = readFileSync(await visitor.download('Save snapshot'));

  await page.reload();
  await visitor.reads('tools.iso, which was at /cdrom');
  await visitor.atPrompt();
  await visitor.photograph('media-reloaded');
  await visitor.drop({ saved: snapshot });
  await visitor.click('Restore');
  await visitor.reads('saved was saved with a disk or CD');
  await visitor.pick('Open program', [desk.put('saved', snapshot), cd]);
  await visitor.click('Restore');
  await page.waitForFunction(() => machine.restored);
  await visitor.atPrompt();
  assert.equal(await visitor.command('cat README'), 'read me');
  assert.equal(await page.getByText('no longer mounted').count(), 0);
  await visitor.leave();
});

test("a whole disk shows its volumes, and can be the machine's root, on a phone", fullOnly, async () => {
  const files = { 'etc/motd': 'the old machine\n', 'usr/lib/dld.sl': 'a loader', 'opt/tool': '#!/usr/bin/sh\necho a tool\n', 'var/log': 'a log\n' };
  const context = await browser.newContext({ viewport: { width: 360, height: 700 }, hasTouch: true, isMobile: true });
  const visitor = await Visitor.arrive(context, site.url);
  const { page } = visitor;
  await visitor.command('echo usual > /tmp/note');
  await visitor.pick('Open program', desk.put('old.img', systemDisk(files)));
  await visitor.reads('old.img is mounted at /mnt/disk');
  await visitor.reads('Start on it');
  await visitor.photograph('media-disk-phone');
  assert.deepEqual(await seriousFindings(page), []);
  await visitor.click('Browse lvol4');
  await visitor.reads('tool');
  await visitor.photograph('media-files-phone');
  assert.deepEqual(await seriousFindings(page), []);
  assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
  await visitor.click('Start tool');
  await visitor.sees(/^a tool$/m);

  await visitor.click('List');
  await visitor.click('Start on it');
  await visitor.reads(/The machine runs on old.img.*its own dld.sl/);
  await visitor.sees(/[$#]$/);
  assert.equal((await run(page, ['sh', '-c', 'cat /etc/motd /var/log /tmp/note'])).stdout, 'the old machine\na log\n');
  await visitor.photograph('media-system-phone');
  await visitor.click('Files');
  await visitor.click('Back to Quadrant');
  await page.waitForFunction(() => !machine.system);
  await visitor.atPrompt();
  assert.equal(await visitor.command('cat /tmp/note'), 'usual');
  await visitor.leave();
});

test('an archive that holds a system is offered as one, and not copied', fullOnly, async () => {
  const visitor = await Visitor.arrive(browser, site.url);
  const { page } = visitor;
  writeTree(desk.at('backup'), { 'sbin/init': '#!/usr/bin/sh\n', 'usr/lib/libgreeting.sl': library });
  const archive = desk.tar('backup');
  await visitor.drop({ 'backup.tgz': archive });
  await visitor.reads('backup.tgz looks like an HP-UX system.');
  assert.equal(await visitor.command('ls'), '');
  await visitor.photograph('media-archive');
  await visitor.click('Use its libraries');
  await visitor.reads('uses the shared libraries of backup.tgz');
  await visitor.atPrompt();
  await visitor.drop({ greet: readFileSync(desk.at('tools/bin/greet')) });
  await visitor.sees(/^greetings from a library$/m);

  await page.reload();
  await visitor.reads('Drop backup.tgz here again');
  await visitor.drop({ 'backup.tgz': archive });
  await visitor.click('Copy it in');
  await visitor.reads(/Installed 2 files .* in \/home\/guest\/backup/);
  await visitor.click('Files');
  await visitor.pick('Your own HP-UX', desk.put('notes', 'not a system'));
  await visitor.click('Start on it');
  await visitor.reads('That system cannot be used');
  await visitor.atPrompt();
  await visitor.leave();
});

test('an exhibit mounts its CD in the page, in the element and as a single file', fullOnly, async () => {
  desk.put('cd.json', JSON.stringify({ version: 1, media: ['tools.iso'], command: ['/cdrom/bin/greet', 'visitor'] }));
  desk.quadrant('pack', 'cd.json', '-o', 'exhibit');
  desk.quadrant('pack', 'cd.json', '--single-file', '-o', 'exhibit.html');
  const exhibit = await serveSite(desk.at('exhibit'));
  for (const url of [exhibit.url, pathToFileURL(desk.at('exhibit.html')).href]) {
    const visitor = new Visitor(await browser.newPage());
    await visitor.page.goto(url);
    await visitor.sees(/^greetings from a library \[visitor\]$/m);
    assert.deepEqual(await mounted(visitor.page), ['/cdrom']);
    await visitor.leave();
  }
  const page = await openLibrary(browser, exhibit);
  const text = await page.evaluate(async () => {
    const element = document.body.appendChild(Object.assign(document.createElement('hpux-machine'), { src: 'exhibit.json' }));
    await element.waitFor('greetings from a library [visitor]');
    await element.restore(await element.snapshot());
    return new TextDecoder().decode(await (await element.ready).readFile('/cdrom/README'));
  });
  assert.equal(text, 'read me\n');
  await page.close();
  await exhibit.close();
});

test('the page boots through init, and starts a program at the shell that login gives', fullOnly, async () => {
  const visitor = new Visitor(await browser.newPage());
  await visitor.page.goto(`${site.url}?init`);
  await visitor.sees(/Login:$/);
  await visitor.type('guest');
  await visitor.atPrompt();
  await visitor.pick('Open program', cd);
  await visitor.click('Install Sums 1.0');
  await visitor.click('Run start');
  await visitor.sees(/^this is Sums$/m);
  await visitor.photograph('media-init');
  await visitor.leave();
});
