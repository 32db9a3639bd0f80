// Reads the instructions of a function that Go's compiler wrote.

import { OP, Reader } from './wasm-format.js';

const FLOAT_BYTES = new Map([[0x43, 4], [0x44, 8]]);

/** How many numbers follow an opcode; after the prefix, by the number that completes it. */
const OPERANDS = new Uint8Array(256).fill(1, 0x02, 0x05).fill(1, 0x0c, 0x11).fill(2, 0x11, 0x12).fill(1, 0x20, 0x25).fill(2, 0x28, 0x3f).fill(1, 0x3f, 0x43);
const PREFIXED_OPERANDS = [0, 0, 0, 0, 0, 0, 0, 0, 2, 1, 2, 1];
OPERANDS[0x0f] = 0; // return

/** @typedef {{ op: number, operands: number[], start: number }} Instruction */

export function decode(/** @type {Uint8Array} */ body) {
  const reader = new Reader(body);
  reader.list(() => [reader.number(), reader.number()]); // the locals

  /** @type {Instruction[]} */
  const code = [];
  while (!reader.done) {
    const start = reader.at;
    const op = body[reader.at++] ?? 0;
    let count = op === OP.prefix ? PREFIXED_OPERANDS[reader.number()] : OPERANDS[op];
    if (op === OP.brTable) count = reader.number() + 1;
    if (count === undefined || (op > 0xc4 && op !== OP.prefix)) throw new Error(`the module has an unexpected instruction, ${op}`);
    const operands = [];
    while (operands.length < count) operands.push(reader.number());
    reader.at += FLOAT_BYTES.get(op) ?? 0;
    code.push({ op, operands, start });
  }
  return code;
}
