// Undoes zstd, with the reference decoder as the package zstddec has compiled it. One in JavaScript takes several times as long.

import { QuadrantError } from '../lib/errors';

/** Filled in by web/build.js: the decoder's module, gzipped and in base 64. The package's own loader fetches it, which a security policy may forbid. */
declare const ZSTD_DECODER: string;

interface Decoder {
  memory: WebAssembly.Memory;
  malloc(size: number): number;
  ZSTD_findDecompressedSize(source: number, size: number): bigint;
  ZSTD_createDCtx(): number;
  /** Returns 0 at the end, and less than that for an error. */
  ZSTD_decompressStream(context: number, output: number, input: number): number;
}

/** No part of the emulator comes near it. */
const LARGEST = 256 << 20;
/** A few milliseconds' worth of input. */
const SLICE = 128 << 10;
/** That of ZSTD_inBuffer and of ZSTD_outBuffer, which each hold an address, a size and a position. */
const BUFFER_SIZE = 12;

let compiled: WebAssembly.Module | undefined;

async function compileDecoder(): Promise<void> {
  const gzipped = new Response(Uint8Array.from(atob(ZSTD_DECODER), (letter) => letter.charCodeAt(0)));
  compiled = await WebAssembly.compile(await new Response(gzipped.body?.pipeThrough(new DecompressionStream('gzip'))).arrayBuffer());
}

/** Nothing can be unpacked before this. */
export const decoderReady = compileDecoder();

/** Each has a memory of its own, which goes with the result. */
function newDecoder(): Decoder {
  if (!compiled) throw new Error('the decoder is not ready');
  return new WebAssembly.Instance(compiled, { env: { emscripten_notify_memory_growth: () => undefined } }).exports as unknown as Decoder;
}

/** Returns a function that unpacks as far as an offset of `packed`, and that returns the whole once it has reached the end. */
function begin(packed: Uint8Array): (end: number) => Uint8Array<ArrayBuffer> | undefined {
  const damaged = new QuadrantError('download', 'the emulator arrived damaged');
  const decoder = newDecoder();
  const words = (address: number) => new Uint32Array(decoder.memory.buffer, address);
  const [context, input, output, source] = [decoder.ZSTD_createDCtx(), decoder.malloc(BUFFER_SIZE), decoder.malloc(BUFFER_SIZE), decoder.malloc(packed.length)];
  new Uint8Array(decoder.memory.buffer).set(packed, source);
  const size = Number(decoder.ZSTD_findDecompressedSize(source, packed.length));
  const target = size > 0 && size <= LARGEST ? decoder.malloc(size) : 0;
  if (target === 0) throw damaged;
  words(output).set([target, size, 0]);
  words(input).set([source, 0, 0]);
  return (end) => {
    words(input).set([source, Math.min(end, packed.length)]);
    const outcome = decoder.ZSTD_decompressStream(context, output, input);
    if (outcome < 0 || (outcome > 0 && end >= packed.length)) throw damaged;
    return outcome === 0 ? new Uint8Array(decoder.memory.buffer, target, size) : undefined;
  };
}

export function unpack(packed: Uint8Array): Uint8Array<ArrayBuffer> {
  return begin(packed)(packed.length) ?? new Uint8Array();
}

/** Lets a machine that is running have its turns meanwhile. */
export async function unpackInSlices(packed: Uint8Array): Promise<Uint8Array<ArrayBuffer>> {
  const advance = begin(packed);
  for (let end = SLICE; ; end += SLICE) {
    const whole = advance(end);
    if (whole) return whole;
    await new Promise((resolve) => setTimeout(resolve));
  }
}
