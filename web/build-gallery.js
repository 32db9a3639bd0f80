// Adds to the site what make ports has built, if it has: the folders ports and gallery. See docs/ports.md.

import { cp, readdir, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';

const FOLDERS = ['ports', 'gallery'];

/**
 * Returns the index of the ports' image, or null.
 * @param {string | undefined} built the folder that internal/gallery wrote, which need not exist
 * @param {string} site
 */
export async function addPorts(built, site) {
  for (const folder of FOLDERS) await rm(join(site, folder), { recursive: true, force: true });
  if (built === undefined) return null;
  const index = (await readdir(join(built, 'ports')).catch(() => [])).find((name) => name.endsWith('.index.bin'));
  if (index === undefined) return null;
  for (const folder of FOLDERS) await cp(join(built, folder), join(site, folder), { recursive: true });
  return { file: `ports/${index}`, size: (await stat(join(site, 'ports', index))).size };
}
