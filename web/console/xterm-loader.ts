// Loads xterm.js, once, and only for a page that shows a screen.

import { importModule, importResource, readResource } from '../lib/resources';
import type * as bundle from './xterm';

export type XtermBundle = typeof bundle;

let loading: Promise<XtermBundle> | undefined;

type Locate = (part: EnginePart) => URL;

export async function loadXterm(locate: Locate): Promise<XtermBundle> {
  try {
    // A page's security policy may forbid a script from a blob, and then it gets the larger file.
    return await (loading ??= loadCompressed(locate).catch(() => importResource(locate('plainXterm'), 'the terminal') as Promise<XtermBundle>));
  } catch (error) {
    loading = undefined;
    throw error;
  }
}

/** Plain servers do not compress, and this is a quarter of the size. */
async function loadCompressed(locate: Locate): Promise<XtermBundle> {
  const compressed = new Blob([await readResource(locate('xterm'), 'the terminal', { size: BUILD.xterm.size })]);
  const script = new Response(compressed.stream().pipeThrough(new DecompressionStream('gzip')), { headers: { 'Content-Type': 'text/javascript' } });
  const address = URL.createObjectURL(await script.blob());
  return (importModule(address) as Promise<XtermBundle>).finally(() => {
    URL.revokeObjectURL(address);
  });
}
