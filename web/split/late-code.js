// Chooses the emulator's functions that can be downloaded after the first prompt: those that a rehearsal of it does not run.
//
// A wrong choice costs only time: the worker then waits for the rest, and test/browser/loading.test.js fails.

import { decode } from './instructions.js';
import { join, OP, Reader, signed } from './wasm-format.js';

/** @import { GoModule } from './wasm-format.js' */

/** Go leaves this much at the start of its memory unused. */
export const MARKS_SIZE = 4096;

/** Packages that come early as a whole, each with those below it. */
const WHOLE = [
  // Which of their functions run depends on when the collector does, and on how a map's keys hash.
  'runtime',
  'internal/runtime',
  'sync',
  'internal/sync',
  'syscall/js',
  // Its paths depend on the data.
  'compress/flate',
  // Saving must not wait for a download, and a rehearsal has no storage that fails or fills.
  'github.com/hack-pad',
  'github.com/quadrant-emu/quadrant/kernel/vfs/internal/journal',
  'github.com/quadrant-emu/quadrant/kernel/vfs/internal/tree',
  'github.com/quadrant-emu/quadrant/wasm/internal/idbstore',
  // They run for each guest instruction, and calls between the two parts are slower.
  'github.com/quadrant-emu/quadrant/cpu/internal/core',
];

/**
 * Packages whose paths depend on the data, on the order of a map or on timing, so that no rehearsal can take them all.
 * One of their functions also comes early if an early one of these packages, or of those above, has a call to it.
 */
const HELPERS = [
  ...['bytes', 'context', 'errors', 'slices', 'sort', 'strconv', 'strings', 'unicode/utf8', 'unique'],
  ...['internal/abi', 'internal/bytealg', 'internal/reflectlite', 'internal/strconv'],
  ...['cpu/internal/isa', 'cpu/mem', 'kernel/internal/lists'].map((path) => `github.com/quadrant-emu/quadrant/${path}`),
];

/** What Go adds to a function's name to name a closure in it. */
const CLOSURE = /(\.(func|deferwrap|gowrap)?\d+|_range\d+)+$/;

/** Has a function begin by setting its own bit of the marks. */
export function withMark(/** @type {Uint8Array} */ body, /** @type {number} */ i) {
  if (i >= 8 * MARKS_SIZE) throw new Error('the module has too many functions to mark');
  const reader = new Reader(body);
  reader.list(() => [reader.number(), reader.number()]); // the locals
  const address = [OP.i32Const, ...signed(i >> 3)];
  const mark = [...address, ...address, OP.i32Load8, 0, 0, OP.i32Const, ...signed(1 << (i & 7)), OP.i32Or, OP.i32Store8, 0, 0];
  return join([body.subarray(0, reader.at), mark, reader.take()]);
}

/**
 * Says of each function whether it is in one of the packages.
 * @param {string[]} names
 * @param {string[]} paths
 */
function within(names, paths) {
  const patterns = paths.map((path) => {
    // The linker writes _ for each character of a name that is not a letter, a digit or a dot.
    const pattern = new RegExp(`^${path.replace(/[^\w.]/g, '_')}(_\\w+)?\\.`);
    if (!names.some((name) => pattern.test(name))) throw new Error(`web/split/late-code.js names the package ${path}, which the emulator lacks`);
    return pattern;
  });
  return names.map((name) => patterns.some((pattern) => pattern.test(name)));
}

/**
 * Says of each function whether it is late.
 * @param {GoModule} module
 * @param {Uint8Array} marks as the rehearsal has left them
 */
export function chooseLate({ names, bodies, imports }, marks) {
  const [whole, helper] = [within(names, WHOLE), within(names, HELPERS)];
  const ran = (/** @type {number} */ i) => ((marks[i >> 3] ?? 0) & (1 << (i & 7))) !== 0;
  const parents = new Set(names.filter((_, i) => ran(i)));
  const early = new Set([...names.keys()].filter((i) => whole[i] || ran(i) || parents.has(names[i]?.replace(CLOSURE, '') ?? '')));
  // The loop also visits what it adds.
  for (const i of early) {
    if (!whole[i] && !helper[i]) continue;
    for (const { op, operands: [callee = 0] } of decode(bodies[i] ?? Uint8Array.of(0))) {
      if (op === OP.call && helper[callee - imports.length]) early.add(callee - imports.length);
    }
  }
  return names.map((_, i) => !early.has(i));
}
