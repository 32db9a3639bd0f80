// Reads the images of disks and CDs from their Blobs, without stopping the machine.
//
// FileReaderSync and Blob.arrayBuffer leave garbage that Chromium is slow to collect: hundreds of
// megabytes while a program reads a whole CD. A stream can fill the same few buffers over and over.

const MOST_SPARES = 4;

const spares: ArrayBuffer[] = [];
/** Chromium collects a reader that nothing refers to, even while a read waits, which then never ends. */
const atWork = new Set<ReadableStreamBYOBReader>();

function ownBufferReader(blob: Blob): ReadableStreamBYOBReader | undefined {
  try {
    return blob.stream().getReader({ mode: 'byob' });
  } catch {
    return undefined;
  }
}

async function read(part: Blob): Promise<Uint8Array<ArrayBuffer>> {
  const reader = ownBufferReader(part);
  if (!reader) return new Uint8Array(await part.arrayBuffer());
  atWork.add(reader);
  return fill(reader, part.size).finally(() => atWork.delete(reader));
}

async function fill(reader: ReadableStreamBYOBReader, size: number): Promise<Uint8Array<ArrayBuffer>> {
  let buffer = spares.pop();
  if (!buffer || buffer.byteLength < size) buffer = new ArrayBuffer(size);
  for (let length = 0; length < size; ) {
    const { value, done }: ReadableStreamReadResult<Uint8Array<ArrayBuffer>> = await reader.read(new Uint8Array(buffer, length, size - length));
    if (done) throw new Error('it ends early');
    buffer = value.buffer;
    length += value.length;
  }
  await reader.cancel();
  return new Uint8Array(buffer, 0, size);
}

/** Lends `receive` the bytes for the length of its call, or gives it the name of the error. */
export function readBlob(blob: Blob, offset: number, length: number, receive: (answer: Uint8Array | string) => void): void {
  read(blob.slice(offset, offset + length)).then(
    (bytes) => {
      receive(bytes);
      if (spares.length < MOST_SPARES) spares.push(bytes.buffer);
    },
    (error: unknown) => {
      receive(error instanceof Error ? error.name : String(error));
    },
  );
}
