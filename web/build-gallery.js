// Adds to the site what make ports has built, if it has: the folders ports and gallery. See docs/reference/ports.md.

import { copyFile, mkdir, readdir, readFile, rename, rm, stat, utimes, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';

const FOLDERS = ['ports', 'gallery'];
/** These name the other files, so they arrive last. */
const [CATALOGUE, OUTLINE] = [join('ports', 'catalogue.json'), join('ports', 'outline.bin')];
/** It tells the page that there are ports, and where their licences are; see web/page/gallery.ts. */
const TAG = '<meta name="quadrant-ports" content="ports/source/index.html">';

/**
 * Writes a file so that no reader sees a part of it.
 * @param {string} path
 * @param {(temporary: string) => Promise<void>} write
 */
async function replace(path, write) {
  await mkdir(dirname(path), { recursive: true });
  await write(`${path}.new`);
  await rename(`${path}.new`, path);
}

/**
 * @param {string} from
 * @param {string} to
 */
async function update(from, to) {
  const [source, old] = await Promise.all([stat(from), stat(to).catch(() => undefined)]);
  if (!source.isFile() || (old?.size === source.size && Math.abs(old.mtimeMs - source.mtimeMs) < 2)) return;
  await replace(to, async (temporary) => {
    await copyFile(from, temporary);
    await utimes(temporary, source.atime, source.mtime);
  });
}

async function namesIn(/** @type {string} */ top) {
  const list = async (/** @type {string} */ folder) => (await readdir(join(top, folder), { recursive: true }).catch(() => [])).map((name) => join(folder, name));
  return (await Promise.all(FOLDERS.map(list))).flat();
}

/**
 * Brings a site up to date. It removes nothing, so a machine that is running still finds all that it knows of.
 * @param {string} built the folder that internal/tools/gallery wrote
 * @param {string} site
 */
export async function refreshPorts(built, site) {
  const rank = (/** @type {string} */ name) => (name.startsWith('gallery') ? 0 : [CATALOGUE, OUTLINE].indexOf(name) * 2 + 1);
  const names = (await namesIn(built)).sort((a, b) => rank(a) - rank(b));
  for (const name of names) await update(join(built, name), join(site, name));
  const page = await readFile(join(site, 'index.html'), 'utf8');
  if (names.length > 0 && !page.includes(TAG)) await replace(join(site, 'index.html'), (path) => writeFile(path, page.replace('<title>', `${TAG}\n  <title>`)));
}

/**
 * Gives a site, which has its page, exactly the ports that are built.
 * @param {string | undefined} built the folder that internal/tools/gallery wrote, which need not exist
 * @param {string} site
 */
export async function addPorts(built, site) {
  const wanted = new Set(built === undefined ? [] : await namesIn(built));
  const hasPorts = built !== undefined && wanted.has(OUTLINE);
  for (const name of hasPorts ? (await namesIn(site)).filter((name) => !wanted.has(name)) : FOLDERS) await rm(join(site, name), { recursive: true, force: true });
  // Every start asks for the outline, and an empty one says that there are no ports.
  await (hasPorts ? refreshPorts(built, site) : replace(join(site, OUTLINE), (path) => writeFile(path, '')));
  await writeFile(join(site, 'ports/progress.json'), '{"state":"done"}\n');
}
