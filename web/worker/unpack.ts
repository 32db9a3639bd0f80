// Undoes zstd, with the reference decoder as the package zstddec has compiled it. One in JavaScript takes five times as long.

import { QuadrantError } from '../lib/errors';

/** Filled in by web/build.js: the decoder's module, in base 64. The package's own loader fetches it, which a security policy may forbid. */
declare const ZSTD_DECODER: string;

interface Decoder {
  memory: WebAssembly.Memory;
  malloc(size: number): number;
  ZSTD_findDecompressedSize(source: number, size: number): bigint;
  ZSTD_decompress(target: number, room: number, source: number, size: number): number;
}

/** No part of the emulator comes near it. */
const LARGEST = 256 << 20;

let compiled: WebAssembly.Module | undefined;

/** Each call has a memory of its own, which goes with the result. */
function newDecoder(): Decoder {
  if (!compiled) {
    const text = atob(ZSTD_DECODER);
    compiled = new WebAssembly.Module(new Uint8Array(text.length).map((_, i) => text.charCodeAt(i)));
  }
  return new WebAssembly.Instance(compiled, { env: { emscripten_notify_memory_growth: () => undefined } }).exports as unknown as Decoder;
}

export function unpack(packed: Uint8Array): Uint8Array<ArrayBuffer> {
  const decoder = newDecoder();
  const source = decoder.malloc(packed.length);
  new Uint8Array(decoder.memory.buffer).set(packed, source);
  const size = Number(decoder.ZSTD_findDecompressedSize(source, packed.length));
  const target = size > 0 && size <= LARGEST ? decoder.malloc(size) : 0;
  if (target === 0 || decoder.ZSTD_decompress(target, size, source, packed.length) !== size) throw new QuadrantError('download', 'the emulator arrived damaged');
  return new Uint8Array(decoder.memory.buffer, target, size);
}
