// Builds the site's folder studio: the code of the studio and of links, which no other visit fetches and no exhibit has.

import { createHash } from 'node:crypto';
import { mkdir, readdir, readFile, rm, stat, writeFile } from 'node:fs/promises';
import { join, sep } from 'node:path';
import { gzipSync } from 'node:zlib';

/**
 * Call this last, since the packer is given the names of the site's other files.
 * @param {string} site
 * @param {string} packerPath what wasm/studio was compiled to
 * @param {string} goSupport the script that runs it
 * @param {(entry: string, options: import('esbuild').BuildOptions) => Promise<Buffer>} bundle
 */
export async function buildStudio(site, packerPath, goSupport, bundle) {
  await rm(join(site, 'studio'), { recursive: true, force: true });
  const names = [];
  for (const name of (await readdir(site, { recursive: true })).map((found) => found.replaceAll(sep, '/')).sort()) {
    if (!/^(ports|gallery)\//.test(name) && (await stat(join(site, name))).isFile()) names.push(name);
  }
  await mkdir(join(site, 'studio'));
  const writePart = async (/** @type {string} */ ending, /** @type {Uint8Array} */ contents) => {
    const file = `studio/${createHash('sha256').update(contents).digest('hex').slice(0, 12)}.${ending}`;
    await writeFile(join(site, file), contents);
    return JSON.stringify({ file, size: contents.length });
  };
  const PACKER = await writePart('packer.wasm.gzip', gzipSync(await readFile(packerPath)));
  const WORKER = await writePart('worker.js', await bundle('studio/worker.ts', { banner: { js: goSupport }, define: { PACKER, SITE_FILES: JSON.stringify(names) } }));
  for (const mode of ['studio', 'link']) {
    const code = await bundle(`${mode}/index.ts`, { format: 'esm', external: ['../quadrant.js'], loader: { '.css': 'text', '.html': 'text' }, define: { WORKER } });
    await writeFile(join(site, `studio/${mode}.js`), code);
  }
}
