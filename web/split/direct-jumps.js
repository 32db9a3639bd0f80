// Makes the forward jumps of Go's WebAssembly direct.
//
// The compiler turns a function into one loop around a br_table, and a jump into "note the target, and go round
// again". But the table leads to the ends of nested blocks, in order, so a jump ahead can leave its block at once. That
// spares an indirect jump, and the function no longer looks hot to a browser, which counts the turns of loops.

import { decode } from './instructions.js';
import { OP, unsigned } from './wasm-format.js';

/** Returns a function's body with its jumps ahead made direct. One of any other form stays as it is. */
export function withDirectJumps(/** @type {Uint8Array} */ body) {
  const code = decode(body);
  const is = (/** @type {number} */ i, /** @type {number} */ op) => code[i]?.op === op;
  const operand = (/** @type {number} */ i) => code[i]?.operands[0] ?? -1;

  // The opening is: loop, block..., local.get 0, br_table. Depths count from the loop's inside, which is 0.
  const loop = code.findIndex(({ op }) => op === OP.loop);
  const read = code.findIndex(({ op }, i) => i > loop && op !== OP.block);
  if (loop < 0 || !is(read, OP.localGet) || operand(read) !== 0 || !is(read + 1, OP.brTable)) return body;
  const [table, blocks] = [code[read + 1]?.operands ?? [], read - loop - 1];

  /** @type {Uint8Array[]} */
  const parts = [];
  let copied = 0;
  let depth = blocks;
  let open = blocks; // those of the opening that have not ended
  for (let i = read + 2; i < code.length; i++) {
    if (is(i, OP.block) || is(i, OP.loop) || is(i, OP.if)) depth++;
    if (is(i, OP.end)) open = Math.min(open, --depth);
    if (!is(i, OP.i32Const) || !is(i + 1, OP.localSet) || operand(i + 1) !== 0 || !is(i + 2, OP.br) || operand(i + 2) !== depth) continue;
    const target = blocks - (table[operand(i)] ?? -1);
    if (target > open) continue;

    const alone = is(i - 1, OP.if) && is(i + 3, OP.end);
    const jump = alone ? [OP.brIf, ...unsigned(depth - 1 - target)] : [OP.br, ...unsigned(depth - target)];
    parts.push(body.subarray(copied, code[alone ? i - 1 : i]?.start), Uint8Array.from(jump));
    copied = code[i + (alone ? 4 : 3)]?.start ?? body.length;
  }
  return Buffer.concat([...parts, body.subarray(copied)]);
}
