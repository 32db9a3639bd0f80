// Builds the static site: node web/build.js WASM IMAGE OUTPUT_FOLDER ZSTD_LEVEL [PORTS_FOLDER]
// The studio's packer, studio.wasm, lies beside WASM.

import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { copyFile, mkdir, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import * as zstd from '@bokuweb/zstd-wasm';
import * as esbuild from 'esbuild';
import { buildOtherForms } from './build-forms.js';
import { addPorts } from './build-gallery.js';
import { withDirectJumps } from './split/direct-jumps.js';
import { buildStudio } from './build-studio.js';
import { chooseLate } from './split/late-code.js';
import { measure } from './split/measure.js';
import { splitWasm } from './split/split-wasm.js';
import { GoModule } from './split/wasm-format.js';

const [wasmPath = '', imagePath = '', outputPath = '', levelText, portsPath] = process.argv.slice(2);
const level = Number(levelText);
if (!level) throw new Error('usage: node web/build.js WASM IMAGE OUTPUT_FOLDER ZSTD_LEVEL [PORTS_FOLDER]');

const web = fileURLToPath(new URL('.', import.meta.url));
const root = join(web, '..');
const site = resolve(outputPath);
const goRoot = execFileSync('go', ['env', 'GOROOT'], { encoding: 'utf8' }).trim();
const goSupport = await esbuild.transform(await readFile(join(goRoot, 'lib/wasm/wasm_exec.js')), { minify: true });

/** @satisfies {esbuild.BuildOptions} */
const common = { absWorkingDir: web, bundle: true, minify: true, target: 'es2022', legalComments: 'none' };

/** Nobody waits for the late code as for the first prompt, and the highest levels take ten times as long to save a tenth. */
const LATE_LEVEL = 12;

/** The npm packages that end up in the site. */
const BUNDLED = ['@xterm/xterm', '@xterm/addon-fit', '@xterm/addon-serialize', '@xterm/addon-webgl', '@fontsource/ibm-plex-mono', 'zstddec', 'jsonc-parser'];
const MARKDOWN = ['markdown-it', 'entities', 'linkify-it', 'mdurl', 'punycode.js', 'uc.micro'];

const fingerprint = (/** @type {Uint8Array} */ contents) => createHash('sha256').update(contents).digest('hex').slice(0, 12);

/**
 * Returns what `make` does, which is kept in a file of that name for the next build with the same inputs.
 * @param {string} path
 * @param {Uint8Array[]} inputs
 * @param {() => Uint8Array | Promise<Uint8Array>} make
 */
async function kept(path, inputs, make) {
  const key = Buffer.from(`${inputs.map(fingerprint).join()}\n`);
  const old = await readFile(path).catch(() => Buffer.of());
  if (key.equals(old.subarray(0, key.length))) return old.subarray(key.length);
  const made = await make();
  await writeFile(path, Buffer.concat([key, made]));
  return made;
}

/** With gzip, which browsers can undo themselves, the download would be a third larger. */
function compress(/** @type {string} */ path, /** @type {Uint8Array} */ contents, effort = level) {
  return kept(path, [contents, Uint8Array.of(effort)], () => zstd.compress(contents, effort));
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

async function buildWorker() {
  // In base 64, every module starts with these letters.
  const [decoder] = /AGFzbQ[\w+/=]+/.exec(await readFile(join(root, 'node_modules/zstddec/dist/zstddec-stream.mjs'), 'utf8')) ?? [];
  if (!decoder) throw new Error('the package zstddec no longer holds its module as text');
  const gzipped = gzipSync(Buffer.from(decoder, 'base64'), { level: 9 }).toString('base64');
  return bundle('worker/main.ts', { banner: { js: goSupport.code }, define: { ZSTD_DECODER: JSON.stringify(gzipped) } });
}

async function buildCode(/** @type {Uint8Array} */ worker) {
  const wasm = await readFile(wasmPath);
  const module = new GoModule(wasm);
  module.bodies = module.bodies.map(withDirectJumps);
  // A rehearsal's timing can mark a function more or less, which would rename the files of a build that is otherwise the same.
  const inputs = [wasm, worker, ...(await Promise.all([imagePath, `${imagePath}.sample/index.bin`, join(web, 'split/rehearsal.ts')].map((path) => readFile(path))))];
  const marks = await kept(`${wasmPath}.marks`, inputs, () => measure(module, imagePath, worker));
  return splitWasm(module, chooseLate(module, marks));
}

async function buildEngine() {
  await zstd.init();
  const worker = await buildWorker();
  const code = await buildCode(worker);
  const xterm = await bundle('console/xterm.ts', { format: 'esm' });

  await rm(join(site, 'engine'), { recursive: true, force: true });
  await mkdir(join(site, 'engine/plain'), { recursive: true });
  return {
    // Not .zst, which some servers would declare as an encoding for the browser to undo.
    wasm: await writeEngineFile('#.wasm.bin', await compress(`${wasmPath}.packed`, code.early)),
    image: await writeEngineFile('#.image.bin', await compress(`${imagePath}.packed`, await readFile(imagePath))),
    lateWasm: await writeEngineFile('#.late-wasm.bin', await compress(`${wasmPath}.late.packed`, code.late, Math.min(level, LATE_LEVEL))),
    lateImage: await writeEngineFile('#.late-image.bin', await compress(`${imagePath}.late.packed`, await readFile(`${imagePath}.late`))),
    worker: await writeEngineFile('#.worker.js', worker),
    xterm: await writeEngineFile('#.xterm.bin', gzipSync(xterm, { level: 9 })),
    display: await writeEngineFile('#.display.js', await bundle('display/index.ts', { format: 'esm', loader: { '.css': 'text' } })),
    placard: await writeEngineFile('#.placard.js', await bundle('placard/index.ts', { format: 'esm', loader: { '.css': 'text' } })),
    languages: await writeEngineFile('#.languages.js', await bundle('languages/index.ts', { format: 'esm', charset: 'utf8' })),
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
  const { metafile } = await esbuild.build({
    ...common,
    metafile: true,
    entryPoints: ['page/main.ts', 'page/style.css'],
    format: 'esm',
    splitting: true,
    define: { BUILD: JSON.stringify(build) },
    // The page is one more user of the library, which lies one folder up in the site too.
    external: ['../quadrant.js'],
    loader: { '.woff2': 'file' },
    outdir: join(site, 'page'),
  });
  // The browser would otherwise learn of these only from the script.
  const { imports = [] } = Object.values(metafile.outputs).find(({ entryPoint }) => entryPoint === 'page/main.ts') ?? {};
  const chunks = imports.filter(({ kind, external }) => kind === 'import-statement' && !external);
  const preloads = chunks.map(({ path }) => `  <link rel="modulepreload" href="page/${basename(path)}">\n`);
  const { wasm, image, worker } = build;
  const headStart = await bundle('page/head-start.ts', { define: { BUILD: JSON.stringify({ wasm, image, worker }) } });
  const page = (await readFile(join(web, 'page/index.html'), 'utf8'))
    // A script after the style sheet would wait for it.
    .replace('<link rel="stylesheet"', (tag) => `<script data-head-start>${String(headStart).trim()}</script>\n  ${tag}`)
    .replace('</head>', (tag) => preloads.join('') + tag);
  await writeFile(join(site, 'index.html'), page);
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
  const modules = execFileSync('go', ['list', '-deps', '-f', template, './wasm', './wasm/studio'], { cwd: root, env, encoding: 'utf8' });
  const sources = [
    ['Quadrant', root],
    ['Go', goRoot],
    ...[...new Set(modules.split('\n').filter(Boolean))].map((line) => line.split('\t')),
    ...[...BUNDLED, ...MARKDOWN].map((name) => [name, join(root, 'node_modules', name)]),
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
await buildStudio(site, join(dirname(wasmPath), 'studio.wasm'), goSupport.code, bundle);
