// The JavaScript API, as quadrant.d.ts describes it.

import assert from 'node:assert/strict';
import { after, before, test } from 'node:test';
import { launchBrowser, openLibrary, run, serveSite } from './harness.js';

const site = await serveSite();
const browser = await launchBrowser();
const page = await openLibrary(browser, site);

before(() =>
  page.evaluate(async () => {
    window.machine = await Machine.create();
    window.failure = (promise) => promise.then(() => 'no failure', (error) => `${error.code ?? error.name}: ${error.message}`);
  }),
);
after(() => Promise.all([browser.close(), site.close()]));

test('run passes arguments, input, folder and environment, and returns the outputs and status', async () => {
  const script = 'cat; pwd; echo "$1 $COLOUR $HOME"; echo trouble >&2; exit 3';
  const result = await run(page, ['sh', '-c', script, 'sh', 'two words'], { stdin: 'input\n', cwd: '/tmp', env: { COLOUR: 'red' } });
  assert.equal(result.stdout, 'input\n/tmp\ntwo words red /home/guest\n');
  assert.deepEqual([result.stderr, result.status, result.signal], ['trouble\n', 3, null]);
});

test('run reports a fatal signal, and takes another account', async () => {
  const { status, signal } = await run(page, ['sh', '-c', 'kill -9 $$']);
  assert.deepEqual([status, signal], [137, 9]);
  assert.equal((await run(page, ['id', '-u'], { user: 'root' })).stdout, '0\n');
});

test('a program that cannot start ends as it would in a shell', async () => {
  const missing = await run(page, ['no-such-program']);
  assert.match(`${missing.status} ${missing.stderr}`, /^127 .*no-such-program/);
  const refused = await run(page, ['/etc/passwd']);
  assert.match(`${refused.status} ${refused.stderr}`, /^126 .*Permission denied/);
});

test('megabytes of every byte value pass through a program and a file', async () => {
  const intact = await page.evaluate(async () => {
    const bytes = Uint8Array.from({ length: 3_000_001 }, (_, index) => index ^ (index >> 9));
    const same = (/** @type {Uint8Array} */ other) => other.length === bytes.length && other.every((byte, index) => byte === bytes[index]);
    await machine.writeFile('/tmp/new/folder/big', bytes);
    return [same((await machine.run(['cat'], { stdin: bytes })).stdout), same(await machine.readFile('/tmp/new/folder/big'))];
  });
  assert.deepEqual(intact, [true, true]);
});

test('a program may leave its input unread', async () => {
  assert.equal((await run(page, ['true'], { stdin: 'x'.repeat(500_000) })).status, 0);
});

test('an endless program can be aborted, and endless output is cut off', async () => {
  const [aborted, flooded] = await page.evaluate(async () => [
    await failure(machine.run(['sh', '-c', 'while :; do :; done'], { signal: AbortSignal.timeout(100) })),
    await failure(machine.run(['yes'], { maxOutput: 100_000 })),
  ]);
  assert.match(String(aborted), /timed out/);
  assert.match(String(flooded), /^output-limit: .* 100000 bytes/);
  assert.doesNotMatch((await run(page, ['ps', '-e'])).stdout, /yes|sh/);
});

test('spawn streams both ways, and cancelling the output gives SIGPIPE', async () => {
  const result = await page.evaluate(async () => {
    const cat = await machine.spawn(['cat']);
    const input = cat.stdin.getWriter();
    await input.write(new TextEncoder().encode('ping'));
    const echoed = new TextDecoder().decode((await cat.stdout.getReader().read()).value);
    await input.close();
    const yes = await machine.spawn(['yes']);
    await yes.stdout.cancel();
    return [echoed, await cat.exited, await yes.exited];
  });
  assert.deepEqual(result, ['ping', { status: 0, signal: null }, { status: 141, signal: 13 }]);
});

test('closing a terminal hangs up its program', async () => {
  const exit = await page.evaluate(async () => {
    const terminal = await machine.openTerminal();
    const sleeper = await terminal.spawn(['sleep', '100']);
    await terminal.close();
    return sleeper.exited;
  });
  assert.equal(exit.signal, 1);
});

test('bad requests are refused with their cause', async () => {
  const failures = await page.evaluate(async () => {
    await machine.writeFile('/tmp/plain', 'text');
    return Promise.all([
      failure(machine.readFile('/missing')),
      failure(machine.readFile('/tmp')),
      failure(machine.writeFile('/tmp', 'text')),
      failure(machine.writeFile('/tmp/plain/below', 'text')),
      failure(machine.writeFile('/tmp/plain', /** @type {never} */ (42))),
      failure(machine.run([])),
      failure(machine.run(['true'], { cwd: '/missing' })),
      failure(machine.run(['true'], { user: 'stranger' })),
      failure(machine.importTar('not an archive'.repeat(100), '/tmp')),
      failure(Machine.create({ engine: /** @type {never} */ ('steam') })),
    ]);
  });
  const expected = [
    /^ENOENT: \/missing/, /^EISDIR/, /^EISDIR/, /^ENOTDIR/, /^TypeError/, /^TypeError/,
    /^ENOENT: .*\/missing/, /no account.*stranger/, /tar/, /engine.*steam/,
  ];
  expected.forEach((pattern, index) => assert.match(String(failures[index]), pattern));
});

test('a failed write leaves the old file, and nothing else', async () => {
  const result = await page.evaluate(async () => {
    await machine.writeFile('/tmp/keep/file', 'old', { mode: 0o600 });
    let pulls = 0;
    const broken = new ReadableStream({
      pull: (controller) => (pulls++ < 3 ? controller.enqueue(new Uint8Array(1000)) : controller.error(new Error('cut short'))),
    });
    const error = await failure(machine.writeFile('/tmp/keep/file', broken));
    const afterFailure = (await machine.readDir('/tmp/keep')).map(({ name, size }) => [name, size]);
    await machine.writeFile('/tmp/keep/file', 'newer');
    const { mode, size, uid } = await machine.stat('/tmp/keep/file');
    return { error, afterFailure, mode, size, uid };
  });
  assert.deepEqual(result, { error: 'Error: cut short', afterFailure: [['file', 3]], mode: 0o600, size: 5, uid: 100 });
});

test('names are bytes: those that are not UTF-8 can be listed and used', async () => {
  await run(page, ['sh', '-c', String.raw`mkdir /tmp/names; cd /tmp/names; echo here > "$(printf 'caf\305-\303\251')"`]);
  const result = await page.evaluate(async () => {
    const [{ name } = { name: '' }] = await machine.readDir('/tmp/names');
    return [JSON.stringify(name), new TextDecoder().decode(await machine.readFile(`/tmp/names/${name}`))];
  });
  assert.deepEqual(result, [String.raw`"caf\udcc5-é"`, 'here\n']);
});

test('machines are separate, keep nothing without a disk, and refuse calls once closed', async () => {
  const result = await page.evaluate(async () => {
    await machine.writeFile('/tmp/mine', 'text');
    const other = await Machine.create();
    const absent = await failure(other.readFile('/tmp/mine'));
    const sleeping = failure(other.run(['sleep', '100']));
    await other.close();
    const databases = await indexedDB.databases();
    return [absent.slice(0, 6), (await sleeping).slice(0, 6), await failure(other.sync()), other.disk.state, databases.length];
  });
  assert.deepEqual(result, ['ENOENT', 'closed', 'closed: the machine is closed', 'memory', 0]);
});

test('a failed or wrong download is named, and can be retried', async () => {
  const fresh = await openLibrary(browser, site);
  fresh.removeAllListeners('console');
  const create = () => fresh.evaluate(() => Machine.create().then(String, String));
  await fresh.route('**/*.wasm.bin', (route) => route.fulfill({ status: 404 }), { times: 1 });
  assert.match(await create(), /cannot load the emulator from http.*404/);
  await fresh.route('**/*.wasm.bin', (route) => route.fulfill({ body: '<title>Please log in</title>' }), { times: 3 });
  assert.match(await create(), /cannot load the emulator from http.*sent something other/);
  assert.equal(await fresh.evaluate(async () => (await (await Machine.create()).run(['false'])).status), 1);
  await fresh.close();
});
