// What the processor's benchmark runs.

import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { ROOT } from '../browser/harness.js';

/**
 * @typedef {object} Workload
 * @property {string} name
 * @property {string} program the HP-UX program
 * @property {string} [peer] the same, built for Linux
 * @property {string[]} args
 * @property {boolean} [heldOut] nothing is tuned on it, so it shows whether the tuning carries over
 * @property {number} [status] its exit status, if not 0
 * @property {() => string} [input] its standard input
 * @property {[string, () => string][]} [files] put in its working directory
 */

const HERE = join(ROOT, 'test/bench');
const BUILD = join(ROOT, 'build/bench');
const CORPUS = process.env.QUADRANT_CORPUS ?? join(homedir(), '.cache/quadrant/corpus');

/** The last three are what quadrant cc always uses. The two before keep the C library out of the kernels. */
const CFLAGS = [
  ...['-O2', '-Wall', '-Wextra', '-Werror', '-fno-math-errno', '-fno-tree-loop-distribute-patterns'],
  ...['-fcommon', '-ffunction-sections', '-mno-caller-copies'],
];

/** The rounds that take qemu about a second. */
export const INTEGER_KERNELS = {
  crc: 250,
  sha: 450,
  sieve: 130,
  fib: 300,
  sort: 110,
  divide: 140,
  strings: 280,
  tree: 20,
  bytecode: 150,
  bignum: 250,
};
export const FLOAT_KERNELS = { matmul: 50, nbody: 50, mandelbrot: 50 };
export const LIBRARY_KERNELS = { memory: 300, string: 200, malloc: 260, printf: 350, qsort: 450, libm: 260, division: 120, syscalls: 60 };

/** Builds a kernel both ways. @returns {Workload} */
export function kernel(/** @type {string} */ name, /** @type {number} */ rounds) {
  const inLibrary = name in LIBRARY_KERNELS;
  const source = join(HERE, inLibrary ? 'library' : 'kernels', `${name}.c`);
  const program = join(BUILD, name);
  const args = [...CFLAGS, source, ...(inLibrary ? ['-fno-builtin', '-lm'] : [])];
  mkdirSync(BUILD, { recursive: true });
  execFileSync(join(ROOT, 'bin/quadrant'), ['cc', '-o', program, ...args]);
  execFileSync('hppa-linux-gnu-gcc', ['-static', '-o', `${program}.linux`, ...args]);
  return { name, program, peer: `${program}.linux`, args: [String(rounds)] };
}

const workload = (/** @type {string} */ name) => () => readFileSync(join(HERE, 'workloads', name), 'utf8');

/** Text with about the redundancy of prose. */
function prose(/** @type {number} */ words) {
  let seed = 1;
  const random = () => (seed = (seed * 48271) % 0x7fffffff) / 0x7fffffff;
  const letter = () => 'etaoinshrdlcumwfgypbvkjxqz'.charAt(26 * random() ** 2);
  const vocabulary = Array.from({ length: 8000 }, () => Array.from({ length: 2 + 8 * random() }, letter).join(''));
  return Array.from({ length: words }, () => vocabulary[Math.floor(vocabulary.length * random() ** 4)]).join(' ');
}

/** The same in lines of about 60 letters. */
const lines = (/** @type {number} */ words) => prose(words).replace(/(.{56,}?) /g, '$1\n');

/** A long manual page, with paragraphs, lists, macros within lines, and tables. */
function manualPage() {
  const shapes = ['$', '$', '.Pp\n$', '.Bl -tag -width Ds\n.It Fl a Ar file\n$\n.It Cm stop\n$\n.El', '.Dq $', '$', '.Ss Notes\n$'];
  shapes.push('.Fn open "const char *path" "int flags"\n$', '.TS\nl r.\n$\t12\nother\t3\n.TE', '.Xr sh 1 ,\n\\fB$\\fP \\(em');
  const body = lines(250_000).split('\n').map((line, i) => shapes[i % shapes.length]?.replaceAll('$', line));
  return ['.Dd January 1, 2000', '.Dt LONG 1', '.Os HP-UX', '.Sh NAME', '.Nm long', '.Nd a page', '.Sh DESCRIPTION', ...body, ''].join('\n');
}

/** @returns {Workload} */
function port(/** @type {string} */ name, /** @type {string[]} */ args, /** @type {() => string} */ input) {
  const path = (/** @type {string} */ system) => join(ROOT, 'build/ports', system, 'usr/local/bin', name);
  return { name, program: path('hpux'), peer: path('linux'), args, input };
}

export const PORTS = [
  port('lua', ['-'], workload('mixed.lua')),
  port('gzip', ['-9', '-n'], () => prose(3_000_000)),
  port('sqlite3', [], workload('mixed.sql')),
];

/** Programs with more code, whose time is spread over many functions and the C library. */
export const LARGER_PORTS = [
  port('gawk', [workload('mixed.awk')()], () => lines(200_000)),
  { ...port('mandoc', ['-T', 'ascii'], manualPage), heldOut: true },
];

/** A Limbo module of many small functions, which needs no include file. */
function limboSource() {
  const body = (/** @type {number} */ n) => `f${n}(a: array of int, s: string): int
{
  t := ${n};
  for (i := 0; i < len a; i++)
    case a[i] % 7 {
    0 or 1 => t += a[i] * ${n % 13} - len s;
    2 to 4 => if (t > ${n} && s != nil) s += string t; else t = t << 1 | i;
    * => while (t > 100) t /= 3;
    }
  return t + f${n >> 1}(a[1:], s + "x");
}`;
  const functions = Array.from({ length: 12000 }, (_, n) => body(n));
  return ['implement Big;', 'Big: module { f11999: fn(a: array of int, s: string): int; };', ...functions, ''].join('\n');
}

/** @type {Workload[]} */
const HP_BUILT = [
  { name: 'sieve3000', program: join(CORPUS, 'uqbt-sieve3000'), args: [], status: 6 },
  { name: 'limbo', program: join(CORPUS, 'inferno1-limbo'), args: ['big.b'], files: [['big.b', limboSource]] },
  { name: 'tcl', program: join(CORPUS, 'installkit'), args: ['mixed.tcl'], files: [['mixed.tcl', workload('mixed.tcl')]] },
];

/** Real HP-UX programs, where the corpus is present. */
export const CORPUS_PROGRAMS = HP_BUILT.filter(({ program }) => existsSync(program));
