// A curator's desk: a folder outside the checkout, in which to pack exhibits.

import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ROOT } from './harness.js';

export class Desk {
  folder = mkdtempSync(join(tmpdir(), 'quadrant-desk-'));

  at(/** @type {string} */ name) {
    return join(this.folder, name);
  }

  put(/** @type {string} */ name, /** @type {string | Uint8Array} */ contents) {
    writeFileSync(this.at(name), contents);
    return this.at(name);
  }

  quadrant(/** @type {string[]} */ ...args) {
    return execFileSync(join(ROOT, 'bin/quadrant'), args, { cwd: this.folder, encoding: 'utf8', stdio: 'pipe' });
  }

  /** Returns a folder of the desk as a compressed archive. */
  tar(/** @type {string} */ name) {
    return execFileSync('tar', ['czf', '-', name], { cwd: this.folder });
  }

  clear() {
    rmSync(this.folder, { recursive: true, force: true });
  }
}
