// Divides the Go linker's module in two, so that the first prompt need not wait for code that it does not run.
//
// Both halves number their functions alike, and share the first one's imports, memory, globals and table, in
// which Go puts every function. Where a half lacks a function it has a stub that calls through the
// table. The first half's stubs begin by calling LOADER_SLOT, where web/worker/late.ts has put a
// function that instantiates the second half, which then takes over its functions' slots and fills in the tables for tracebacks.

import { takeTracebackTables } from './go-tables.js';

const SECTION = { custom: 0, type: 1, import: 2, function: 3, global: 6, export: 7, element: 9, code: 10, data: 11 };
const KIND = { function: 0, table: 1, memory: 2, global: 3 };
const OP = { end: 0x0b, callIndirect: 0x11, localGet: 0x20, i32Const: 0x41 };
const FUNCREF = 0x70;
const FUNCTION_TYPE = 0x60;
const FUNCTION_NAMES = 1;
/** Go leaves the slots below 4096 empty. */
const LOADER_SLOT = 1;
/** Zeros compress to nothing, unlike the headers of the hundred thousand segments with which Go avoids them. */
const LONGEST_GAP = 4096;

/** @typedef {Uint8Array | number[]} Bytes */

class Reader {
  at = 0;

  constructor(/** @type {Uint8Array} */ bytes) {
    this.bytes = bytes;
  }

  get done() {
    return this.at >= this.bytes.length;
  }

  take(length = this.bytes.length - this.at) {
    return this.bytes.subarray(this.at, (this.at += length));
  }

  /** Also serves for a single byte below 128, and for a signed number that is not negative. */
  number() {
    let value = 0;
    for (let scale = 1, byte = 0x80; byte & 0x80; scale *= 128) {
      byte = this.bytes[this.at++] ?? 0;
      value += (byte & 0x7f) * scale;
    }
    return value;
  }

  sized() {
    return this.take(this.number());
  }

  /**
   * @template Item
   * @param {() => Item} readItem
   */
  list(readItem) {
    return Array.from({ length: this.number() }, readItem);
  }

  /** The start of an active segment, up to its contents. */
  offset() {
    if (this.number() !== 0 || this.number() !== OP.i32Const) throw new Error('the module has a segment of an unexpected form');
    const offset = this.number();
    this.number();
    return offset;
  }
}

/** @returns {number[]} */
const unsigned = (/** @type {number} */ value) => (value < 0x80 ? [value] : [(value & 0x7f) | 0x80, ...unsigned(value >>> 7)]);
/** @returns {number[]} */
const signed = (/** @type {number} */ value) => (value < 0x40 ? [value] : [(value & 0x7f) | 0x80, ...signed(value >>> 7)]);
const join = (/** @type {Bytes[]} */ parts) => Buffer.concat(parts.map((part) => (Array.isArray(part) ? Buffer.from(part) : part)));
const sized = (/** @type {Bytes} */ bytes) => join([unsigned(bytes.length), bytes]);
const list = (/** @type {Bytes[]} */ items) => join([unsigned(items.length), ...items]);
const name = (/** @type {string} */ text) => sized(Buffer.from(text));
const offset = (/** @type {number} */ value) => [0, OP.i32Const, ...signed(value), OP.end];
const callSlot = (/** @type {number} */ slot, /** @type {number} */ type) => [OP.i32Const, ...signed(slot), OP.callIndirect, ...unsigned(type), 0];

function extend(/** @type {Reader} */ section, /** @type {Bytes[]} */ items) {
  return join([unsigned(section.number() + items.length), section.take(), ...items]);
}

function readNames(/** @type {Reader} */ section) {
  while (!section.done) {
    const [kind, part] = [section.number(), new Reader(section.sized())];
    if (kind === FUNCTION_NAMES) return new Map(part.list(() => [part.number(), Buffer.from(part.sized()).toString()]));
  }
  return undefined;
}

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

const dataSection = (/** @type {{ start: number, bytes: Bytes }[]} */ segments) => list(segments.map(({ start, bytes }) => join([offset(start), sized(bytes)])));

function assemble(/** @type {Uint8Array} */ header, /** @type {Iterable<[number, Bytes]>} */ sections) {
  return join([header, ...[...sections].flatMap(([id, bytes]) => [[id], sized(bytes)])]);
}

/**
 * @param {Uint8Array} wasm with its names, which neither half keeps
 * @param {(name: string) => boolean} isLate
 */
export function splitWasm(wasm, isLate) {
  const file = new Reader(wasm);
  const header = file.take(8);
  /** @type {Map<number, Uint8Array>} */
  const sections = new Map();
  /** @type {Map<number, string> | undefined} */
  let names;
  while (!file.done) {
    const [id, section] = [file.number(), new Reader(file.sized())];
    if (id !== SECTION.custom) sections.set(id, section.bytes);
    else if (Buffer.from(section.sized()).toString() === 'name') names = readNames(section);
  }
  if (!names) throw new Error('the module has no names: link it without -s');
  const open = (/** @type {number} */ id) => new Reader(sections.get(id) ?? Uint8Array.of(0));
  /** @type {<Item>(id: number, readItem: (section: Reader) => Item) => Item[]} */
  const items = (id, readItem) => {
    const section = open(id);
    return section.list(() => readItem(section));
  };

  const types = items(SECTION.type, (s) => ({ form: s.number(), parameters: s.sized().length, results: s.sized().length }));
  const globals = items(SECTION.global, (s) => s.take(5).subarray(0, 2)); // each starts as a constant zero
  const typeOf = items(SECTION.function, (s) => s.number());
  const bodies = items(SECTION.code, (s) => s.sized());
  const [table] = items(SECTION.element, (s) => ({ start: s.offset(), functions: s.list(() => s.number()) }));
  const imports = items(SECTION.import, (s) => ({ module: s.sized(), name: s.sized(), kind: s.number(), type: s.number() })); // all functions
  const imported = imports.length;
  if (!table || !bodies.every((_, i) => table.functions[i] === imported + i)) throw new Error("the module's table does not list its functions in order");

  const late = bodies.map((_, i) => isLate(names.get(imported + i) ?? ''));
  const stub = (/** @type {number} */ i, /** @type {number[]} */ first) => {
    const type = typeOf[i] ?? 0;
    const parameters = Array.from({ length: types[type]?.parameters ?? 0 }, (_, local) => [OP.localGet, local]);
    return [0, ...first, ...parameters.flat(), ...callSlot(table.start + i, type), OP.end];
  };
  const shared = [
    ...imports.map(({ type }, index) => ({ as: `import${index}`, kind: KIND.function, index, type: unsigned(type) })),
    { as: 'table', kind: KIND.table, index: 0, type: [FUNCREF, 0, 0] },
    { as: 'memory', kind: KIND.memory, index: 0, type: [0, 0] },
    ...globals.map((type, index) => ({ as: `global${index}`, kind: KIND.global, index, type })),
  ];

  const data = mergeData(open(SECTION.data));
  const lateData = data.flatMap(({ start, bytes }) => {
    const taken = takeTracebackTables(bytes);
    return taken ? [{ start: start + taken.offset, bytes: taken.bytes }] : [];
  });

  /** @type {Map<number, Bytes>} */
  const first = new Map(sections);
  first.set(SECTION.type, extend(open(SECTION.type), [[FUNCTION_TYPE, 0, 0]]));
  first.set(SECTION.export, extend(open(SECTION.export), shared.map(({ as, kind, index }) => join([name(as), [kind], unsigned(index)]))));
  first.set(SECTION.code, list(bodies.map((body, i) => sized(late[i] ? stub(i, callSlot(LOADER_SLOT, types.length)) : body))));
  first.set(SECTION.data, dataSection(data));

  /** @type {[number, Bytes][]} */
  const second = [
    [SECTION.type, open(SECTION.type).bytes],
    [SECTION.import, list(shared.map(({ as, kind, type }) => join([name('first'), name(as), [kind], type])))],
    [SECTION.function, open(SECTION.function).bytes],
    [SECTION.element, list(late.flatMap((is, i) => (is ? [join([offset(table.start + i), list([unsigned(imported + i)])])] : [])))],
    [SECTION.code, list(bodies.map((body, i) => sized(late[i] ? body : stub(i, []))))],
    [SECTION.data, dataSection(lateData)],
  ];
  return { early: assemble(header, first), late: assemble(header, second) };
}
