// The ports, as they reach someone who has only the files of a release.

import assert from 'node:assert/strict';
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { launchBrowser, serveSite } from '../browser/harness.js';
import { buildCounter } from '../browser/packing.js';
import { eventually, Visitor } from '../browser/visitor.js';
import { command } from './user.js';

const EDIT = `printf 'iedited\\033:wq\\r' >/tmp/keys; TERM=vt100 vi -s /tmp/keys /tmp/note </dev/null >/dev/null 2>&1; cat /tmp/note`;

/** It ends once the X program's window is there, in its colour. */
const PROGRAM = `import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { Machine } from 'quadrant';
const machine = await Machine.create({ display: { frameless: true } });
process.stdout.write((await machine.run(['sh', '-c', ${JSON.stringify(EDIT)}])).stdout);
await machine.writeFile('/tmp/counter', readFileSync('counter'), { mode: 0o755 });
const counter = await machine.spawn(['/tmp/counter']);
counter.exited.then(() => process.exit(1), () => undefined);
while ((await machine.display.screenshot()).data.slice(0, 3).join() !== '255,128,0') await sleep(100);
console.log('orange');
process.exit(0);
`;

async function withVisitor(/** @type {string} */ folder, /** @type {(visitor: Visitor) => Promise<void>} */ act) {
  const [site, browser] = await Promise.all([serveSite(folder), launchBrowser()]);
  try {
    const visitor = new Visitor(await browser.newPage());
    await visitor.page.goto(site.url);
    await act(visitor);
    await visitor.leave();
  } finally {
    await Promise.all([browser.close(), site.close()]);
  }
}

function seesCounter(/** @type {Visitor} */ visitor) {
  const isThere = () => visitor.page.evaluate(async () => (await window.machine?.display?.windows())?.some(({ title }) => title === '0 clicks'));
  return eventually(isThere, async () => `no window came:\n${await visitor.screen()}`);
}

/**
 * @param {string} quadrant unpacked beside the archive of the ports' source
 * @param {Record<string, string>} env
 * @param {string} folder
 */
export async function checkPortsOfArchive(quadrant, env, folder) {
  assert.equal(command(folder, [quadrant, 'run', 'sh', '-c', EDIT], env), 'edited\n');
  buildCounter(join(folder, 'counter'), quadrant);
  command(folder, [quadrant, 'pack', 'counter', '-o', 'exhibit'], env);
  assert.match(readdirSync(join(folder, 'exhibit/ports/source')).join(), /xorg-server_.*xserver\.port/);
  await withVisitor(join(folder, 'exhibit'), seesCounter);
}

/**
 * @param {string[]} tarballs
 * @param {string} folder
 */
export async function checkPortsPackage(tarballs, folder) {
  writeFileSync(join(folder, 'package.json'), '{ "private": true, "type": "module" }');
  command(folder, ['npm', 'install', '--no-audit', '--no-fund', '--offline', ...tarballs]);
  buildCounter(join(folder, 'counter'));
  writeFileSync(join(folder, 'main.js'), PROGRAM);
  assert.equal(command(folder, [process.execPath, 'main.js']), 'edited\norange\n');

  for (const name of ['quadrant', 'quadrant-ports']) cpSync(join(folder, 'node_modules', name, 'dist'), join(folder, 'site'), { recursive: true });
  await withVisitor(join(folder, 'site'), async (visitor) => {
    await visitor.atPrompt();
    await visitor.type('vi note');
    await visitor.sees(/"note" \[New\]/);
    await visitor.type(':q');
    await visitor.atPrompt();
    await visitor.page.evaluate((bytes) => machine.writeFile('/tmp/counter', bytes, { mode: 0o755 }), new Uint8Array(readFileSync(join(folder, 'counter'))));
    await visitor.type('/tmp/counter &');
    await seesCounter(visitor);
  });
}
