// Links that name files to open: where they may fetch from, and what they may touch.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { after, test } from 'node:test';
import { fullOnly, launchBrowser, serveSite } from './harness.js';
import { Desk } from './packing.js';
import { Visitor } from './visitor.js';

const SCRIPT = '#!/usr/bin/sh\necho "from the link"\n';
const CORS = { 'Access-Control-Allow-Origin': '*' };

const site = await serveSite();
const browser = await launchBrowser();
const desk = new Desk();
desk.put('kit/bin/greet', SCRIPT, 0o755);

/** @type {Record<string, (response: import('node:http').ServerResponse) => void>} */
const answers = {
  '/greet': (response) => response.writeHead(200, CORS).end(SCRIPT),
  '/kit.tgz': (response) => response.writeHead(200, CORS).end(desk.tar('kit')),
  '/moved': (response) => response.writeHead(302, { Location: `${here.origin}/greet` }).end(),
  '/away': (response) => response.writeHead(302, { ...CORS, Location: `${other.origin}/greet` }).end(),
  '/closed': (response) => response.end(SCRIPT),
  '/page': (response) => response.end('<!DOCTYPE html><title>Log in</title>'),
  '/huge': (response) => response.writeHead(200, { 'Content-Length': 2 ** 31 }).write('x'),
  '/short': (response) => response.writeHead(200, { 'Content-Length': 100 }).write('x', () => response.destroy()),
};

/** Serves those answers, and the site for all else. */
async function serve() {
  /** @type {string[]} */
  const asked = [];
  const server = createServer(async ({ url = '' }, response) => {
    asked.push(url);
    if (answers[url]) return answers[url](response);
    const answer = await fetch(site.origin + url);
    response.writeHead(answer.status, { 'Content-Type': answer.headers.get('Content-Type') ?? '' }).end(Buffer.from(await answer.arrayBuffer()));
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', () => resolve(null)));
  after(() => server.close().closeAllConnections());
  return { asked, origin: `http://127.0.0.1:${/** @type {import('node:net').AddressInfo} */ (server.address()).port}` };
}

const [here, other] = [await serve(), await serve()];
const home = `${here.origin}/museum/hp9000/`;
const linkTo = (/** @type {string[]} */ ...addresses) => `${home}?${new URLSearchParams(addresses.map((address) => ['open', address]))}`;
after(async () => {
  await browser.close();
  await site.close();
  desk.clear();
});

test("a link asks before it fetches from another origin, and gets neither the visitor's disk nor the relay", async () => {
  const visitor = await Visitor.arrive(browser, home);
  await visitor.command('echo mine > diary');
  await visitor.page.evaluate(() => machine.sync());
  await visitor.page.goto(linkTo(`${other.origin}/greet`));
  await visitor.reads(`Fetch from ${new URL(other.origin).host}?`);
  await visitor.photograph('link-question');
  assert.deepEqual(other.asked, []);
  await visitor.click('Fetch it');
  await visitor.click('Run');
  await visitor.sees(/^from the link/m);
  await visitor.photograph('link');
  assert.equal(await visitor.command('ls; echo theirs > diary; sync'), 'greet');
  assert.deepEqual(await visitor.page.evaluate(() => [machine.disk.state, machine.network.state]), ['memory', 'none']);
  await visitor.click('Go to my own disk');
  await visitor.page.waitForURL(home);
  await visitor.atPrompt();
  assert.equal(await visitor.command('ls; cat diary'), 'diary\nmine');
  await visitor.leave();
});

test('a redirect is followed unasked only within the site', fullOnly, async () => {
  const visitor = new Visitor(await browser.newPage());
  other.asked.length = 0;
  await visitor.page.goto(linkTo('/moved', '/away'));
  await visitor.reads(`${here.origin}/away leads on to`);
  assert.deepEqual(other.asked, []);
  await visitor.click('Fetch it');
  await visitor.page.locator('#launcher').waitFor();
  assert.equal(await visitor.command('cat away moved | grep -c link'), '2');

  other.asked.length = 0;
  await visitor.page.goto(linkTo(`${other.origin}/away`));
  await visitor.click('Fetch it');
  await visitor.reads('Follow it to another address?');
  await visitor.click('Start without it');
  await visitor.atPrompt();
  assert.deepEqual(other.asked, ['/away']);
  await visitor.leave();
});

test('a link opens an archive, and a snapshot', fullOnly, async () => {
  const visitor = await Visitor.arrive(browser, linkTo('/kit.tgz'));
  await visitor.page.getByRole('button', { name: /^Run/ }).first().waitFor();
  await visitor.command('KEPT=$(kit/bin/greet)');
  await visitor.click('Inside');
  const snapshot = readFileSync(await visitor.download('Save snapshot'));
  answers['/saved'] = (response) => response.end(snapshot);
  await visitor.page.goto(linkTo('/saved'));
  await visitor.sees(/KEPT=/);
  assert.equal(await visitor.command('echo $KEPT'), 'from the link');
  assert.deepEqual(await visitor.page.evaluate(() => [machine.disk.state, machine.network.state]), ['memory', 'none']);
  await visitor.leave();
});

test('a link that fails says why, as text', fullOnly, async () => {
  const visitor = new Visitor(await browser.newPage());
  const hostile = 'http://<img src=x onerror="window.broken=1">';
  for (const [addresses, cause] of /** @type {[string[], string][]} */ ([
    [['/missing'], 'the server answered 404'],
    [['/page'], 'it is a web page'],
    [['/huge'], 'a link opens at most 1 GiB'],
    [['/short'], 'the connection to the server failed'],
    [[`${other.origin}/closed`], 'does not let other sites read the file'],
    [['javascript:window.broken=1'], 'only http and https addresses'],
    [[here.origin.replace('//', '//museum.example@')], 'may not have a user or a password'],
    [Array(17).fill('/greet'), 'at most 16 files'],
    [[hostile], `"${hostile}" is not the address of a file`],
  ])) {
    await visitor.page.goto(linkTo(...addresses));
    if (addresses[0]?.startsWith(other.origin)) await visitor.click('Fetch it');
    await visitor.reads(cause);
    assert.equal(await visitor.page.evaluate('window.broken'), undefined);
  }
  await visitor.click('Start without it');
  await visitor.atPrompt();
  await visitor.leave();
});
