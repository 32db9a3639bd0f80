// Finds the library's own files: beside quadrant.js, or wherever a bundler or the embedder has put them.

/** Vite's development server moves a package's script here, and leaves its other files behind. */
const VITE_CACHE = /\/node_modules\/\.vite\/deps\/(?=[^/]*$|engine\/)/;

let chosen: string | undefined;

/** Some bundlers leave `import.meta` empty, and some put a path of the developer's machine there. */
function findScript(): string {
  const address = import.meta.url as string | undefined;
  if (typeof document === 'undefined') return address ?? location.href;
  if (address !== undefined && (location.protocol === 'file:' || !address.startsWith('file:'))) return address;
  return (document.currentScript as HTMLScriptElement | null)?.src || document.baseURI;
}

const script = findScript();

const outOfCache = (address: string) => address.replace(VITE_CACHE, '/node_modules/quadrant/dist/');

/** Documented in quadrant.d.ts. */
export function setFilesAddress(folder: string | URL): void {
  if (typeof folder !== 'string' && !(folder instanceof URL)) throw new TypeError("setFilesAddress takes a folder's address");
  const url = new URL(folder, typeof document === 'undefined' ? location.href : document.baseURI);
  url.pathname = url.pathname.replace(/\/?$/, '/');
  chosen = url.href;
}

/** The address against which the names of the library's files are resolved. */
export function libraryAddress(): string {
  return chosen ?? outOfCache(script);
}

export function engineFile(part: EnginePart): URL {
  try {
    if (chosen === undefined && typeof BUNDLED_FILES === 'object') return new URL(outOfCache(BUNDLED_FILES[part]().href));
  } catch {
    // The bundler has neither copied the file nor kept `import.meta`.
  }
  return new URL(BUILD[part].file, libraryAddress());
}
