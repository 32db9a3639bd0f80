// Images of CDs and disks for the browser's tests and benchmarks.

import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ROOT } from './harness.js';

/**
 * Adds files to a folder. Text that begins with #!, and all that is not text, is executable.
 * @param {string} folder
 * @param {Record<string, string | Uint8Array>} files
 */
export function writeTree(folder, files) {
  for (const [name, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), contents, { mode: typeof contents !== 'string' || contents.startsWith('#!') ? 0o755 : 0o644 });
  }
  return folder;
}

/**
 * Makes a CD of a folder, and returns the image's path.
 * @param {string} folder
 * @param {string[]} flags
 */
export function burn(folder, flags = ['-r']) {
  execFileSync('genisoimage', ['-quiet', ...flags, '-o', `${folder}.iso`, folder]);
  return `${folder}.iso`;
}

/** Returns an LVM disk laid out as HP-UX installs itself. */
export function systemDisk(/** @type {Record<string, string>} */ files) {
  return execFileSync('go', ['run', '-trimpath', './test/browser/internal/systemdisk'], { cwd: ROOT, input: JSON.stringify(files), maxBuffer: 1 << 28 });
}
