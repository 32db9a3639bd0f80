// Builds the site against which the start-up benchmark finds its floor: xterm.js, and a Go worker that only prints a prompt.

import { execFileSync } from 'node:child_process';
import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import * as esbuild from 'esbuild';
import { ROOT } from './harness.js';

const UNPACK = `const unpack = async (file, type) =>
  new Response((await fetch(file)).body.pipeThrough(new DecompressionStream('gzip')), { headers: { 'Content-Type': type } });`;

const WORKER = `${UNPACK}
const go = new Go();
WebAssembly.instantiateStreaming(unpack('go.bin', 'application/wasm'), go.importObject).then(({ instance }) => go.run(instance));`;

const SCRIPT = `${UNPACK}
const prompt = new Promise((resolve) => (new Worker('worker.js').onmessage = resolve));
const { Terminal } = await import(URL.createObjectURL(await (await unpack('xterm.bin', 'text/javascript')).blob()));
const terminal = new Terminal();
terminal.open(document.body);
terminal.write((await prompt).data);`;

export async function buildFloor(/** @type {string} */ folder) {
  const go = (/** @type {string[]} */ ...args) => execFileSync('go', args, { cwd: ROOT, encoding: 'utf8', env: { ...process.env, GOOS: 'js', GOARCH: 'wasm' } });
  go('build', '-trimpath', '-ldflags=-s -w', '-o', join(folder, 'go.wasm'), './test/browser/testdata/floor');
  const support = await readFile(join(go('env', 'GOROOT').trim(), 'lib/wasm/wasm_exec.js'), 'utf8');
  const { outputFiles } = await esbuild.build({ entryPoints: [join(ROOT, 'web/console/xterm.ts')], bundle: true, minify: true, format: 'esm', write: false });
  const style = await readFile(join(ROOT, 'node_modules/@xterm/xterm/css/xterm.css'), 'utf8');
  const files = {
    'go.bin': gzipSync(await readFile(join(folder, 'go.wasm'))),
    'xterm.bin': gzipSync(outputFiles.map(({ text }) => text).join('')),
    'worker.js': support + WORKER,
    'index.html': `<!doctype html><link rel="icon" href="data:,"><style>${style}</style><body><script type="module">${SCRIPT}</script>`,
  };
  for (const [name, contents] of Object.entries(files)) await writeFile(join(folder, name), contents);
}
