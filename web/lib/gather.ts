// Collects a stream of any length as a Blob, which a browser can keep out of memory.

const PIECE_SIZE = 16 << 20;

/** `onPart` hears how much has come, and may throw to end it. Unlike Response.blob, it keeps the cause of a failure. */
export async function gather(stream: ReadableStream<Uint8Array>, onPart?: (length: number) => void): Promise<Blob> {
  let [whole, parts, length] = [new Blob(), [] as BlobPart[], 0];
  const write = (part: Uint8Array) => {
    length += part.length;
    onPart?.(length);
    parts.push(part as Uint8Array<ArrayBuffer>);
    if (length - whole.size > PIECE_SIZE) [whole, parts] = [new Blob([whole, ...parts]), []];
  };
  await stream.pipeTo(new WritableStream({ write }));
  return new Blob([whole, ...parts]);
}
