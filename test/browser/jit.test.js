// Runs the translator's Go tests in a Chromium worker, where its modules meet the compiler that visitors have.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test } from 'node:test';
import { build } from 'esbuild';
import { FULL, fullOnly, launchBrowser, ROOT, serveSite } from './harness.js';

const WORKER = `
  import { instantiateWithJit } from './web/worker/jit-host';
  let output = '';
  console.log = console.warn = (...words) => (output += words.join(' ') + '\\n');
  const go = new Go();
  go.argv = ['test', '-test.v'];
  go.env = ${JSON.stringify(FULL ? { QUADRANT_FULL: '1' } : {})};
  go.exit = (status) => postMessage({ status, output });
  fetch('test.wasm')
    .then(async (response) => go.run(await instantiateWithJit(await response.arrayBuffer(), go.importObject, () => true)))
    .catch((error) => postMessage({ status: -1, output: output + error.stack }));
`;

for (const [goPackage, options] of Object.entries({ './cpu/internal/oracle': fullOnly, './cpu/jit': {} })) {
  test(`go test ${goPackage} passes in Chromium`, options, async (t) => {
    const folder = await mkdtemp(join(tmpdir(), 'quadrant-jit-'));
    t.after(() => rm(folder, { recursive: true }));
    const go = (/** @type {string[]} */ ...args) =>
      execFileSync('go', args, { cwd: ROOT, encoding: 'utf8', env: { ...process.env, GOOS: 'js', GOARCH: 'wasm' } });
    go('test', '-c', '-trimpath', '-o', join(folder, 'test.wasm'), goPackage);
    const support = await readFile(join(go('env', 'GOROOT').trim(), 'lib/wasm/wasm_exec.js'), 'utf8');
    const bundle = await build({ stdin: { contents: WORKER, resolveDir: ROOT }, bundle: true, write: false });
    await writeFile(join(folder, 'worker.js'), support + (bundle.outputFiles[0]?.text ?? ''));

    const site = await serveSite(folder);
    const browser = await launchBrowser();
    t.after(() => Promise.all([browser.close(), site.close()]));
    const page = await browser.newPage();
    await page.goto(`${site.url}blank.html`);
    const { status, output } = await page.evaluate(
      () =>
        /** @type {Promise<{ status: number, output: string }>} */ (
          new Promise((resolve) => {
            new Worker('worker.js').onmessage = (/** @type {MessageEvent<{ status: number, output: string }>} */ event) => {
              resolve(event.data);
            };
          })
        ),
    );
    assert.equal(status, 0, output);
    assert.match(output, /--- PASS/);
  });
}
