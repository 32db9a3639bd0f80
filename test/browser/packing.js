// A curator's desk: a folder outside the checkout, in which to pack exhibits.

import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { ROOT } from './harness.js';

export const X_PORTS = ['libx11', 'xserver', 'xfonts'];

/** The options of a test that needs real ports. */
export function needsPorts(/** @type {string[]} */ ...names) {
  return { skip: !names.every((name) => existsSync(join(ROOT, `dist/ports/licences/${name}.txt`))) && `runs after make gallery, with ${names.join(', ')}` };
}

/** Builds a small X program, whose window is called "0 clicks". */
export function buildCounter(/** @type {string} */ output, quadrant = join(ROOT, 'bin/quadrant')) {
  const source = join(ROOT, 'test/browser/testdata/counter.c');
  execFileSync(quadrant, ['cc', '-Wall', '-Wextra', '-Werror', source, '-lX11', '-o', output], { cwd: dirname(output) });
}

export class Desk {
  folder = mkdtempSync(join(tmpdir(), 'quadrant-desk-'));

  /** For the commands that it runs. */
  env = { ...process.env };

  at(/** @type {string} */ name) {
    return join(this.folder, name);
  }

  put(/** @type {string} */ name, /** @type {string | Uint8Array} */ contents, mode = 0o666) {
    mkdirSync(dirname(this.at(name)), { recursive: true });
    writeFileSync(this.at(name), contents, { mode });
    return this.at(name);
  }

  quadrant(/** @type {string[]} */ ...args) {
    return execFileSync(join(ROOT, 'bin/quadrant'), args, { cwd: this.folder, env: this.env, encoding: 'utf8', stdio: 'pipe' });
  }

  /**
   * Makes stand-ins the desk's ports, in its folder `built`.
   * @param {Record<string, string>} scripts each is a port with one program, of the port's name
   */
  buildPorts(scripts) {
    for (const [name, script] of Object.entries(scripts)) {
      const files = {
        facts: `version=1\npackage=${name}\ntarball=${name}.tar\nlicence=MIT\nlicence_file=COPYING\n`,
        tarball: `The source of ${name}`,
        recipe: `The recipe of ${name}`,
        [`root/usr/local/share/doc/${name}/COPYING`]: `The licence of ${name}`,
        [`root/usr/bin/${name}`]: `#!/usr/bin/sh\n${script}\n`,
      };
      for (const [file, text] of Object.entries(files)) this.put(`hpux-${name}/${file}`, text, 0o755);
    }
    const folders = Object.keys(scripts).map((name) => this.at(`hpux-${name}`));
    execFileSync('go', ['run', './internal/tools/gallery', '-o', this.at('built'), ...folders], { cwd: ROOT });
    this.env.QUADRANT_PORTS = this.at('built');
  }

  /** Returns a folder of the desk as a compressed archive. */
  tar(/** @type {string} */ name) {
    return execFileSync('tar', ['czf', '-', name], { cwd: this.folder });
  }

  clear() {
    rmSync(this.folder, { recursive: true, force: true });
  }
}
