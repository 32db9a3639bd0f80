// Reads and writes as much of WebAssembly's binary format as the Go linker uses.

export const SECTION = { custom: 0, type: 1, import: 2, function: 3, global: 6, export: 7, element: 9, code: 10, data: 11 };
export const OP = {
  ...{ block: 0x02, loop: 0x03, if: 0x04, end: 0x0b, br: 0x0c, brIf: 0x0d, brTable: 0x0e, call: 0x10, callIndirect: 0x11 },
  ...{ localGet: 0x20, localSet: 0x21, globalGet: 0x23, i32Load8: 0x2d, i32Store8: 0x3a, i32Const: 0x41, i32Or: 0x72, prefix: 0xfc },
};
const HEADER = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const FUNCTION_NAMES = 1;

/** @typedef {Uint8Array | number[]} Bytes */

export class Reader {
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
export const unsigned = (/** @type {number} */ value) => (value < 0x80 ? [value] : [(value & 0x7f) | 0x80, ...unsigned(value >>> 7)]);
/** @returns {number[]} */
export const signed = (/** @type {number} */ value) => (value < 0x40 ? [value] : [(value & 0x7f) | 0x80, ...signed(value >>> 7)]);
export const join = (/** @type {Bytes[]} */ parts) => Buffer.concat(parts.map((part) => (Array.isArray(part) ? Buffer.from(part) : part)));
export const sized = (/** @type {Bytes} */ bytes) => join([unsigned(bytes.length), bytes]);
export const list = (/** @type {Bytes[]} */ items) => join([unsigned(items.length), ...items]);
export const name = (/** @type {string} */ text) => sized(Buffer.from(text));
export const offset = (/** @type {number} */ value) => [0, OP.i32Const, ...signed(value), OP.end];

export function extend(/** @type {Reader} */ section, /** @type {Bytes[]} */ items) {
  return join([unsigned(section.number() + items.length), section.take(), ...items]);
}

function readNames(/** @type {Reader} */ section) {
  while (!section.done) {
    const [kind, part] = [section.number(), new Reader(section.sized())];
    if (kind === FUNCTION_NAMES) return new Map(part.list(() => [part.number(), Buffer.from(part.sized()).toString()]));
  }
  return undefined;
}

export function assemble(/** @type {Iterable<[number, Bytes]>} */ sections) {
  return join([HEADER, ...[...sections].flatMap(([id, bytes]) => [[id], sized(bytes)])]);
}

/** What the Go linker wrote, with its names. Its own functions are numbered from 0 here. */
export class GoModule {
  /** @type {Map<number, Bytes>} all but the custom ones */
  sections = new Map();

  constructor(/** @type {Uint8Array} */ wasm) {
    const file = new Reader(wasm.subarray(HEADER.length));
    /** @type {Map<number, string> | undefined} */
    let names;
    while (!file.done) {
      const [id, section] = [file.number(), new Reader(file.sized())];
      if (id !== SECTION.custom) this.sections.set(id, section.bytes);
      else if (Buffer.from(section.sized()).toString() === 'name') names = readNames(section);
    }
    if (!names) throw new Error('the module has no names: link it without -s');
    /** All are functions. */
    this.imports = this.items(SECTION.import, (s) => ({ module: s.sized(), name: s.sized(), kind: s.number(), type: s.number() }));
    this.bodies = this.items(SECTION.code, (s) => s.sized());
    this.names = this.bodies.map((_, i) => names.get(this.imports.length + i) ?? '');
  }

  open(/** @type {number} */ id) {
    return new Reader(/** @type {Uint8Array | undefined} */ (this.sections.get(id)) ?? Uint8Array.of(0));
  }

  /**
   * @template Item
   * @param {number} id
   * @param {(section: Reader) => Item} readItem
   */
  items(id, readItem) {
    const section = this.open(id);
    return section.list(() => readItem(section));
  }
}
