// What a display does where there is no X server, and what it costs a machine that has no use for it.

import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { launchBrowser, openLibrary, serveSite } from './harness.js';
import { compile } from './programs.js';
import { Visitor } from './visitor.js';

const site = await serveSite();
const browser = await launchBrowser();
after(() => Promise.all([browser.close(), site.close()]));

test('a machine has a display only if it asks for one, and a snapshot keeps it', async () => {
  const page = await openLibrary(browser, site);
  const seen = await page.evaluate(async () => {
    const describe = async (/** @type {import('../../web/quadrant').Machine} */ machine) => {
      const { stdout } = await machine.run(['sh', '-c', 'echo ${DISPLAY-unset}']);
      const picture = await machine.display?.screenshot();
      return [new TextDecoder().decode(stdout), picture?.width, picture?.height, picture?.data.length];
    };
    const failure = (/** @type {Promise<unknown> | undefined} */ promise) => promise?.then(String, String);
    const small = await Machine.create({ display: { width: 100, height: 80, depth: 24 } });
    return {
      none: await describe(await Machine.create()),
      restored: await describe(await Machine.create({ snapshot: await small.snapshot() })),
      failures: await Promise.all(
        [Machine.create({ display: { width: 5000 } }), small.display?.key('Hyper', true), small.display?.pointer(NaN, 0), small.display?.kill(1)].map(failure),
      ),
    };
  });
  assert.deepEqual(seen, {
    none: ['unset\n', undefined, undefined, undefined],
    restored: [':0.0\n', 100, 80, 32_000],
    failures: [
      "RangeError: a display's width and height must be whole numbers from 64 to 4096",
      'QuadrantError: the keyboard has no key "Hyper"',
      'TypeError: pointer takes x, y and buttons, as numbers',
      'QuadrantError: process 1 is not a client of the X server',
    ],
  });
  await page.close();
});

test("without the ports, the page fetches none of the display's code, and tells a dropped X program how to get them", async () => {
  compile('greeting.c', 'libXm.4', '-shared', '-fPIC');
  const program = compile('greet.c', 'needs-motif', './libXm.4');
  const visitor = new Visitor(await browser.newPage({ serviceWorkers: 'block' }));
  /** @type {string[]} */
  const fetched = [];
  visitor.page.on('request', (request) => fetched.push(request.url()));
  await visitor.page.route('**/ports/**', (route) => route.fulfill({ status: 404 }));
  await visitor.page.goto(site.url);
  await visitor.atPrompt();
  await visitor.drop({ program });
  await visitor.reads(/X11 and Motif come with Quadrant's ports.*make/);
  assert.deepEqual(fetched.filter((url) => url.includes('display')), []);
  await visitor.leave();
});
