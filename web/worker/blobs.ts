// Reads the page's files for the Go side.
//
// Go lets go of a JavaScript object only when it next collects its own garbage. If it were handed
// each piece of a large file, hundreds of megabytes of them would pile up meanwhile.

import type { Content } from '../lib/protocol';

/** The DOM's types leave out what only a worker has. */
declare class FileReaderSync {
  readAsArrayBuffer(blob: Blob): ArrayBuffer;
}

/** Fills the start of `into`. Returns the number of bytes, or the name of the error. */
export function readContent(content: Content, offset: number, length: number, into: Uint8Array): number | string {
  try {
    const part = content.slice(offset, offset + length);
    const bytes = part instanceof Uint8Array ? part : new Uint8Array(new FileReaderSync().readAsArrayBuffer(part));
    into.set(bytes);
    return bytes.length;
  } catch (error) {
    return error instanceof Error ? error.name : String(error);
  }
}
