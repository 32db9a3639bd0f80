// A smoke test in Firefox. Playwright drives only its own builds, so the page tests itself and posts the outcome.

import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { test } from 'node:test';
import { burn, writeTree } from './discs.js';
import { fullOnly, serveSite } from './harness.js';

/** Runs in Firefox, on a page beside quadrant.js. */
async function exercise(/** @type {typeof import('../../web/quadrant')} */ { connectFrame, Machine }) {
  const patience = { timeout: 90_000 };
  const frame = document.body.appendChild(Object.assign(document.createElement('iframe'), { src: './', width: '900', height: '500' }));
  const page = await connectFrame(frame, patience);
  await page.waitFor('$ ', patience);
  await page.type('uname; echo saved > note; echo done\n');
  const screen = await page.waitFor(/^done$/m, patience);
  const snapshot = await page.snapshot();

  await page.reset();
  await page.waitFor('$ ', patience);
  await page.type('echo "disk: $(cat note)"\n');
  await page.waitFor('disk: saved', patience);

  const element = document.body.appendChild(document.createElement('hpux-machine'));
  await element.restore(snapshot);
  await element.type('echo "element: $(cat note)"\n');
  await element.waitFor('element: saved', patience);

  const machine = await Machine.create({ engine: 'jit' });
  await machine.mount(await (await fetch('cd.iso')).blob(), '/cdrom');
  const { stdout } = await machine.run(['sh', '-c', 'i=0; n=$(cat /cdrom/count); while [ $i -lt $n ]; do i=$((i+1)); done; echo $i']);
  return `${/^HP-UX$/m.test(screen)} ${new TextDecoder().decode(stdout)}`;
}

const PAGE = `<!doctype html><body><script type="module">
  const outcome = await import('./quadrant.js').then(${exercise}).catch(String);
  await fetch('outcome', { method: 'POST', body: outcome });
</script>`;

/** Firefox's own errands go to a proxy that is the test's server, which refuses them. */
function preferences(/** @type {number} */ port) {
  const settings = {
    'network.proxy.type': 1,
    'network.proxy.http': '127.0.0.1',
    'network.proxy.http_port': port,
    'network.proxy.ssl': '127.0.0.1',
    'network.proxy.ssl_port': port,
    'network.proxy.failover_direct': false,
    'network.proxy.allow_bypass': false,
    'network.dns.disabled': true,
    'network.trr.mode': 5,
    'network.captive-portal-service.enabled': false,
    'network.connectivity-service.enabled': false,
    'datareporting.policy.dataSubmissionEnabled': false,
    'browser.preonboarding.enabled': false,
  };
  return Object.entries(settings).map(([name, value]) => `user_pref("${name}", ${JSON.stringify(value)});\n`).join('');
}

test('in Firefox the page, its disk, a snapshot, the element, a CD and the translator work', { ...fullOnly, timeout: 180_000 }, async (t) => {
  const site = await serveSite();
  const profile = await mkdtemp(join(tmpdir(), 'quadrant-firefox-'));
  const server = createServer(async (request, response) => {
    if (!request.url?.startsWith('/')) return response.writeHead(403).end();
    if (request.url === '/smoke.html') return response.writeHead(200, { 'Content-Type': 'text/html' }).end(PAGE);
    if (request.url === '/cd.iso') return response.end(await readFile(burn(writeTree(join(profile, 'cd'), { count: '5000' }))));
    if (request.url === '/outcome') return server.emit('outcome', await text(request));
    const file = await fetch(site.url + request.url.slice(1));
    return response.writeHead(file.status, { 'Content-Type': file.headers.get('Content-Type') ?? '' }).end(Buffer.from(await file.arrayBuffer()));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = /** @type {import('node:net').AddressInfo} */ (server.address());
  await writeFile(join(profile, 'user.js'), preferences(port));

  const flags = ['--headless', '--no-remote', '--profile', profile, `http://127.0.0.1:${port}/smoke.html`];
  const firefox = spawn(process.env.QUADRANT_FIREFOX ?? 'firefox-esr', flags, { stdio: 'ignore', env: { ...process.env, HOME: profile } });
  const gone = once(firefox, 'exit').then(() => ['Firefox has exited'], (error) => [String(error)]);
  t.after(async () => {
    firefox.kill();
    await gone;
    server.close().closeAllConnections();
    await Promise.all([site.close(), rm(profile, { recursive: true, maxRetries: 5 })]);
  });
  assert.deepEqual(await Promise.race([once(server, 'outcome'), gone]), ['true 5000\n']);
});
