// Divides the Go linker's module in two, so that the first prompt need not wait for code that it does not run.
//
// Both halves number their functions alike, and share the first one's imports, memory, globals and table, in
// which Go puts every function. Where a half lacks a function it has a stub that calls through the
// table. While the global `incomplete` is set, the first half's stubs begin by calling LOADER_SLOT, where
// web/worker/late.ts has put a function that instantiates the second half. That then takes over its functions'
// slots, and fills in the rest of Go's tables.

import { takeLateTables } from './go-tables.js';
import { assemble, extend, join, list, name, offset, OP, SECTION, signed, sized, unsigned } from './wasm-format.js';

/** @import { Bytes, GoModule, Reader } from './wasm-format.js' */

const KIND = { function: 0, table: 1, memory: 2, global: 3 };
const TYPE = { empty: 0x40, function: 0x60, funcref: 0x70, i32: 0x7f };
const MUTABLE = 1;
/** Go leaves the slots below 4096 empty. */
const LOADER_SLOT = 1;
/** Zeros compress to nothing, unlike the headers of the hundred thousand segments with which Go avoids them. */
const LONGEST_GAP = 4096;
/** But they take time to unpack and to copy, so a run this long is worth a header. */
const GAP = Buffer.alloc(256);

const callSlot = (/** @type {number} */ slot, /** @type {number} */ type) => [OP.i32Const, ...signed(slot), OP.callIndirect, ...unsigned(type), 0];

function mergeData(/** @type {Reader} */ section) {
  /** @type {{ start: number, end: number, parts: Bytes[] }[]} */
  const merged = [];
  section.list(() => {
    const [start, bytes] = [section.offset(), section.sized()];
    let run = merged.at(-1);
    if (!run || start < run.end || start - run.end > LONGEST_GAP) merged.push((run = { start, end: start, parts: [] }));
    run.parts.push(new Uint8Array(start - run.end), bytes);
    run.end = start + bytes.length;
  });
  return merged.map(({ start, parts }) => ({ start, bytes: join(parts) }));
}

function withoutGaps(/** @type {{ start: number, bytes: Buffer }} */ { start, bytes }) {
  const segments = [];
  for (let from = 0, to; from < bytes.length; from = to) {
    while (bytes[from] === 0) from++;
    to = bytes.indexOf(GAP, from);
    if (to < 0) to = bytes.length;
    if (from < to) segments.push({ start: start + from, bytes: bytes.subarray(from, to) });
  }
  return segments;
}

const dataSection = (/** @type {{ start: number, bytes: Bytes }[]} */ segments) => list(segments.map(({ start, bytes }) => join([offset(start), sized(bytes)])));

/**
 * Neither half keeps the names.
 * @param {GoModule} module
 * @param {boolean[]} late for each function
 * @param {Uint8Array[]} bodies to take the place of the module's own
 */
export function splitWasm(module, late, bodies = module.bodies) {
  const { imports } = module;
  const types = module.items(SECTION.type, (s) => ({ form: s.number(), parameters: s.sized().length, results: s.sized().length }));
  const globals = module.items(SECTION.global, (s) => s.take(5).subarray(0, 2)); // each starts as a constant zero
  const typeOf = module.items(SECTION.function, (s) => s.number());
  const [table] = module.items(SECTION.element, (s) => ({ start: s.offset(), functions: s.list(() => s.number()) }));
  if (!table || !bodies.every((_, i) => table.functions[i] === imports.length + i)) throw new Error("the module's table does not list its functions in order");

  const load = [OP.globalGet, globals.length, OP.if, TYPE.empty, ...callSlot(LOADER_SLOT, types.length), OP.end];
  const stub = (/** @type {number} */ i, /** @type {number[]} */ first) => {
    const type = typeOf[i] ?? 0;
    const parameters = Array.from({ length: types[type]?.parameters ?? 0 }, (_, local) => [OP.localGet, local]);
    return [0, ...first, ...parameters.flat(), ...callSlot(table.start + i, type), OP.end];
  };
  const shared = [
    ...imports.map(({ type }, index) => ({ as: `import${index}`, kind: KIND.function, index, type: unsigned(type) })),
    { as: 'table', kind: KIND.table, index: 0, type: [TYPE.funcref, 0, 0] },
    { as: 'memory', kind: KIND.memory, index: 0, type: [0, 0] },
    ...globals.map((type, index) => ({ as: `global${index}`, kind: KIND.global, index, type })),
  ];
  const exported = [...shared, { as: 'incomplete', kind: KIND.global, index: globals.length }];

  const data = mergeData(module.open(SECTION.data));
  const lateData = data.flatMap(({ start, bytes }) => {
    const taken = takeLateTables(bytes, late);
    return taken ? [{ start: start + taken.offset, bytes: taken.bytes }] : [];
  });

  const first = new Map(module.sections);
  first.set(SECTION.type, extend(module.open(SECTION.type), [[TYPE.function, 0, 0]]));
  first.set(SECTION.global, extend(module.open(SECTION.global), [[TYPE.i32, MUTABLE, OP.i32Const, 1, OP.end]]));
  first.set(SECTION.export, extend(module.open(SECTION.export), exported.map(({ as, kind, index }) => join([name(as), [kind], unsigned(index)]))));
  first.set(SECTION.code, list(bodies.map((body, i) => sized(late[i] ? stub(i, load) : body))));
  first.set(SECTION.data, dataSection(data.flatMap(withoutGaps)));

  /** @type {[number, Bytes][]} */
  const second = [
    [SECTION.type, module.open(SECTION.type).bytes],
    [SECTION.import, list(shared.map(({ as, kind, type }) => join([name('first'), name(as), [kind], type])))],
    [SECTION.function, module.open(SECTION.function).bytes],
    [SECTION.element, list(late.flatMap((is, i) => (is ? [join([offset(table.start + i), list([unsigned(imports.length + i)])])] : [])))],
    [SECTION.code, list(bodies.map((body, i) => sized(late[i] ? body : stub(i, []))))],
    [SECTION.data, dataSection(lateData)],
  ];
  return { early: assemble(first), late: assemble(second) };
}
