// Builds the site's other two forms: the page in one piece, for quadrant pack --single-file, and the library for Node.js.

import { readFile, writeFile } from 'node:fs/promises';
import { extname, join, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import * as esbuild from 'esbuild';

const TYPES = new Map([
  ['.svg', 'image/svg+xml'],
  ['.png', 'image/png'],
  ['.txt', 'text/plain;charset=utf-8'],
]);

/**
 * Gives each module of the site the address that it would have in a folder beside the page.
 * @param {string} site
 * @returns {esbuild.Plugin}
 */
function keepAddresses(site) {
  return {
    name: 'keep-addresses',
    setup(build) {
      build.onLoad({ filter: /\.js$/ }, async ({ path }) => {
        const address = `(new URL(${JSON.stringify(relative(site, path).replaceAll(sep, '/'))},document.baseURI).href)`;
        return { contents: (await readFile(path, 'utf8')).replaceAll('import.meta.url', address) };
      });
    },
  };
}

/**
 * Returns a script or a style sheet of the site with all that it imports.
 * @param {string} site
 * @param {string} file
 */
async function gather(site, file) {
  const { outputFiles } = await esbuild.build({
    absWorkingDir: site,
    entryPoints: [`./${file}`],
    bundle: true,
    minify: true,
    format: 'esm',
    target: 'es2022',
    loader: { '.woff2': 'dataurl', '.svg': 'dataurl', '.png': 'dataurl' },
    plugins: [keepAddresses(site)],
    write: false,
  });
  // esbuild escapes closing tags itself. This is the other text that can keep a script element from ending.
  return outputFiles.map(({ text }) => text.replaceAll('<!--', '\\x3c!--')).join('');
}

/**
 * Returns a tag of the page with the file that it names inside it.
 * @param {string} site
 * @param {string} tag
 */
async function inline(site, tag) {
  const [attribute, name, file] = /\b(src|href)="([^":#?]+)"/.exec(tag) ?? [];
  if (!attribute || !file) return tag;
  if (/rel="(modulepreload|preload|manifest)"/.test(tag)) return '';
  if (tag.includes('rel="stylesheet"')) return `<style>${await gather(site, file)}</style>`;
  if (tag.startsWith('<script')) return `<script type="module">${await gather(site, file)}`;
  const type = TYPES.get(extname(file));
  if (!type) return tag;
  // Browsers do not navigate to a data: address, but do save one.
  const download = tag.startsWith('<a ') ? ` download="${file}"` : '';
  return tag.replace(attribute, `${name}="data:${type};base64,${await readFile(join(site, file), 'base64')}"${download}`);
}

async function buildSinglePage(/** @type {string} */ site) {
  // There is nothing to download ahead of the page's script.
  const page = (await readFile(join(site, 'index.html'), 'utf8')).replace(/<script data-head-start>.*?<\/script>/s, '');
  // With its group, split leaves the tags at the odd places.
  const parts = page.split(/(<(?:script|link|img|a) [^>]*>)/);
  const inlined = await Promise.all(parts.map((part, index) => (index % 2 ? inline(site, part) : part)));
  await writeFile(join(site, 'single-file.html'), inlined.join(''));
}

/**
 * Call this last, when the site is complete.
 * @param {string} site its folder
 * @param {object} build what the library knows as BUILD
 */
export async function buildOtherForms(site, build) {
  await buildSinglePage(site);
  /** @satisfies {esbuild.BuildOptions} */
  const forNode = { absWorkingDir: fileURLToPath(new URL('node', import.meta.url)), bundle: true, format: 'esm', platform: 'node', target: 'node20' };
  await esbuild.build({
    ...forNode,
    entryPoints: ['index.ts'],
    inject: ['./globals.ts'],
    mainFields: ['module', 'main'],
    define: { BUILD: JSON.stringify(build), WORKER_READS_BLOBS: 'false' },
    outfile: join(site, 'node.js'),
  });
  await esbuild.build({ ...forNode, entryPoints: ['thread.ts'], outfile: join(site, 'node-thread.js') });
}
