/** A file of the site. Its name is relative to quadrant.js, and changes with its contents. */
interface BuiltFile {
  file: string;
  size: number;
}

type EnginePart = 'wasm' | 'image' | 'lateWasm' | 'lateImage' | 'worker' | 'xterm' | 'plainXterm' | 'display' | 'placard' | 'languages';

/** Filled in by web/build.js. */
declare const BUILD: Record<EnginePart, BuiltFile>;
/** Only in quadrant.js: the same files, in the one form that makes a bundler copy them. */
declare const BUNDLED_FILES: Record<EnginePart, () => URL> | undefined;
/** False under Node.js, whose threads have no way to read a Blob at once. */
declare const WORKER_READS_BLOBS: boolean;
declare const ELEMENT_STYLE: string;
