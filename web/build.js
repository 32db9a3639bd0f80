// Builds the static site: node web/build.js WASM IMAGE OUTPUT_FOLDER ZSTD_LEVEL [PORTS_FOLDER]

import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { copyFile, mkdir, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { basename, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import * as zstd from '@bokuweb/zstd-wasm';
import * as esbuild from 'esbuild';
import { buildOtherForms } from './build-forms.js';
import { addPorts } from './build-gallery.js';
import { isLate } from './late-code.js';
import { splitWasm } from './split-wasm.js';

const [wasmPath = '', imagePath = '', outputPath = '', levelText, portsPath] = process.argv.slice(2);
const level = Number(levelText);
if (!level) throw new Error('usage: node web/build.js WASM IMAGE OUTPUT_FOLDER ZSTD_LEVEL [PORTS_FOLDER]');

const web = fileURLToPath(new URL('.', import.meta.url));
const root = join(web, '..');
const site = resolve(outputPath);
const goRoot = execFileSync('go', ['env', 'GOROOT'], { encoding: 'utf8' }).trim();

/** @satisfies {esbuild.BuildOptions} */
const common = { absWorkingDir: web, bundle: true, minify: true, target: 'es2022', legalComments: 'none' };

/** The npm packages that end up in the site. */
const BUNDLED = ['@xterm/xterm', '@xterm/addon-fit', '@xterm/addon-serialize', '@xterm/addon-webgl', '@fontsource/ibm-plex-mono', 'fzstd', 'jsonc-parser'];

const fingerprint = (/** @type {Uint8Array} */ contents) => createHash('sha256').update(contents).digest('hex').slice(0, 12);

/**
 * Compresses a file, keeping the result at `path` for the next build. With gzip, which browsers
 * can undo themselves, the download would be a third larger.
 */
async function compress(/** @type {string} */ path, /** @type {Uint8Array} */ contents) {
  const key = Buffer.from(`${fingerprint(contents)} ${level}\n`);
  const kept = await readFile(path).catch(() => Buffer.of());
  if (key.equals(kept.subarray(0, key.length))) return kept.subarray(key.length);
  const compressed = zstd.compress(contents, level);
  await writeFile(path, Buffer.concat([key, compressed]));
  return compressed;
}

/**
 * Writes a file that is named after its contents, so that no cache can mix two releases.
 * @param {string} name with # where the fingerprint goes
 * @param {Uint8Array} contents
 */
async function writeEngineFile(name, contents) {
  const file = `engine/${name.replace('#', fingerprint(contents))}`;
  await writeFile(join(site, file), contents);
  return { file, size: contents.length };
}

/** Bundles a source file with all that it imports. */
async function bundle(/** @type {string} */ entry, /** @type {esbuild.BuildOptions} */ options = {}) {
  const { outputFiles } = await esbuild.build({ ...common, ...options, entryPoints: [entry], write: false });
  return Buffer.concat(outputFiles.map((file) => file.contents));
}

async function buildEngine() {
  await zstd.init();
  const code = splitWasm(await readFile(wasmPath), isLate);
  const goSupport = await esbuild.transform(await readFile(join(goRoot, 'lib/wasm/wasm_exec.js')), { minify: true });
  const worker = await bundle('worker/main.ts', { banner: { js: goSupport.code } });
  const xterm = await bundle('console/xterm.ts', { format: 'esm' });

  await rm(join(site, 'engine'), { recursive: true, force: true });
  await mkdir(join(site, 'engine/plain'), { recursive: true });
  return {
    // Not .zst, which some servers would declare as an encoding for the browser to undo.
    wasm: await writeEngineFile('#.wasm.bin', await compress(`${wasmPath}.packed`, code.early)),
    image: await writeEngineFile('#.image.bin', await compress(`${imagePath}.packed`, await readFile(imagePath))),
    lateWasm: await writeEngineFile('#.late-wasm.bin', await compress(`${wasmPath}.late.packed`, code.late)),
    lateImage: await writeEngineFile('#.late-image.bin', await compress(`${imagePath}.late.packed`, await readFile(`${imagePath}.late`))),
    worker: await writeEngineFile('#.worker.js', worker),
    xterm: await writeEngineFile('#.xterm.bin', gzipSync(xterm, { level: 9 })),
    display: await writeEngineFile('#.display.js', await bundle('display/index.ts', { format: 'esm', loader: { '.css': 'text' } })),
    // In a folder, which a single-file exhibit leaves out.
    plainXterm: await writeEngineFile('plain/#.xterm.js', xterm),
  };
}

/** @typedef {Awaited<ReturnType<typeof buildEngine>>} Engine what the scripts know as BUILD */

/** An application's bundler must copy the engine's files, and leave the imports that are made at run time alone. */
async function buildLibrary(/** @type {Engine} */ build) {
  const files = Object.entries(build).map(([part, { file }]) => `${part}:()=>new URL("./${file}",import.meta.url)`);
  const library = await bundle('lib/index.ts', {
    format: 'esm',
    banner: { js: `const BUNDLED_FILES={${files.join()}};` },
    define: { BUILD: JSON.stringify(build), WORKER_READS_BLOBS: 'true', ELEMENT_STYLE: JSON.stringify(String(await bundle('element/element.css'))) },
  });
  await writeFile(join(site, 'quadrant.js'), String(library).replace(/\bimport\((?=[\w$]+\))/g, 'import(/* webpackIgnore: true */ /* @vite-ignore */ '));
  for (const types of (await readdir(web)).filter((name) => name.endsWith('.d.ts'))) await copyFile(join(web, types), join(site, types));
}

async function buildPage(/** @type {Engine} */ build) {
  await rm(join(site, 'page'), { recursive: true, force: true });
  await esbuild.build({
    ...common,
    entryPoints: ['page/main.ts', 'page/style.css'],
    format: 'esm',
    splitting: true,
    define: { BUILD: JSON.stringify(build) },
    // The page is one more user of the library, which lies one folder up in the site too.
    external: ['../quadrant.js'],
    loader: { '.woff2': 'file' },
    outdir: join(site, 'page'),
  });
  await copyFile(join(web, 'page/index.html'), join(site, 'index.html'));
  await copyFile(join(web, 'page/icon.svg'), join(site, 'page/icon.svg'));
}

async function buildServiceWorker(/** @type {Engine} */ engine) {
  const page = (await readdir(join(site, 'page'))).map((name) => `page/${name}`);
  const parts = Object.values(engine).filter((part) => part !== engine.plainXterm);
  const files = ['index.html', 'quadrant.js', 'licences.txt', ...page, ...parts.map(({ file }) => file)];
  await writeFile(join(site, 'sw.js'), await bundle('worker/offline.ts', { define: { SITE_FILES: JSON.stringify(files) } }));
}

/** Gathers the licence of everything that the site redistributes. */
async function writeLicences() {
  const template = '{{with .Module}}{{if not .Main}}{{.Path}}\t{{.Dir}}{{end}}{{end}}';
  const env = { ...process.env, GOOS: 'js', GOARCH: 'wasm' };
  const modules = execFileSync('go', ['list', '-deps', '-f', template, './wasm'], { cwd: root, env, encoding: 'utf8' });
  const sources = [
    ['Quadrant', root],
    ['Go', goRoot],
    ...[...new Set(modules.split('\n').filter(Boolean))].map((line) => line.split('\t')),
    ...BUNDLED.map((name) => [name, join(root, 'node_modules', name)]),
  ];
  let text = '';
  for (const [name = '', folder = ''] of sources) {
    const file = (await readdir(folder)).find((entry) => /^licen[cs]e/i.test(entry));
    // Some distributions of Go keep its licence elsewhere.
    const licence = file ? await readFile(join(folder, file), 'utf8') : `See the distribution of ${basename(name)}.\n`;
    text += `===== ${name} =====\n\n${licence}\n`;
  }
  await writeFile(join(site, 'licences.txt'), text);
}

const engine = await buildEngine();
await buildLibrary(engine);
await Promise.all([buildPage(engine), writeLicences()]);
await addPorts(portsPath, site);
await buildServiceWorker(engine);
await buildOtherForms(site, engine);
