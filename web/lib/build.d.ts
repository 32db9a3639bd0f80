/** A file of the site. Its name is relative to quadrant.js, and changes with its contents. */
interface BuiltFile {
  file: string;
  size: number;
}

/** Filled in by web/build.js. */
declare const BUILD: Record<'wasm' | 'image' | 'lateWasm' | 'lateImage' | 'worker' | 'xterm' | 'plainXterm' | 'display', BuiltFile>;
/** False under Node.js, whose threads have no way to read a Blob at once. */
declare const WORKER_READS_BLOBS: boolean;
declare const ELEMENT_STYLE: string;
