// Finds the ports: the third-party programs that a site has if make ports was run for it.

import type { MachineOptions } from '../quadrant';
import { libraryAddress } from './addresses';
import type { Connection } from './connection';
import { messageOf, QuadrantError } from './errors';
import type { SentLayer } from './protocol';
import { isRemote, readResource, Refusal } from './resources';

const OUTLINE_MAGIC = 'QUADOUT\n';
/** These files keep their names when the ports change. */
const FRESH = { cache: 'no-cache' } as const;

/** Beside the library; or, while that lies in its npm package, in the ports' package. */
function outlineAddresses(): URL[] {
  const [, modules] = /^(.*\/node_modules\/)quadrant\/dist\/[^/]*$/.exec(libraryAddress()) ?? [];
  const addresses = [new URL('ports/outline.bin', libraryAddress())];
  if (modules === undefined) return addresses;
  // A package manager may have put the two at different depths.
  const holders = Array.from(modules.matchAll(/\/node_modules\//g), ({ 0: folder, index }) => modules.slice(0, index + folder.length));
  return [...holders.reverse().map((holder) => new URL('quadrant-ports/dist/ports/outline.bin', holder)), ...addresses];
}

async function fetchOutlineAt(url: URL): Promise<SentLayer> {
  const outline = await readResource(url, 'the ports', FRESH);
  if (outline.length === 0) throw new QuadrantError('download', 'this copy of Quadrant was built without the ports');
  // Some servers answer with a page of their own for any file that they lack.
  if (new TextDecoder().decode(outline.subarray(0, OUTLINE_MAGIC.length)) !== OUTLINE_MAGIC) {
    throw new QuadrantError('download', `cannot load the ports from ${url.href}: the server sent another file`);
  }
  return { url: url.href, index: outline, isOutline: true };
}

async function fetchOutline(): Promise<SentLayer> {
  let failure: unknown;
  for (const url of outlineAddresses()) {
    try {
      return await fetchOutlineAt(url);
    } catch (error) {
      failure ??= error;
    }
  }
  throw failure;
}

/** One machine's ports. */
export class Ports {
  readonly #options: MachineOptions;
  #outline = '';
  #updating: Promise<unknown> = Promise.resolve();

  constructor(options: MachineOptions) {
    this.#options = options;
  }

  /** Returns their layer or none. The library is often copied without them, which is an error only if they were asked for. */
  async fetch(): Promise<SentLayer[]> {
    const { ports, images } = this.#options;
    // An exhibit names all its images, and gets no others.
    if (!(ports ?? images === undefined)) return [];
    const layer = await (ports ? fetchOutline() : fetchOutline().catch(this.#doWithout.bind(this)));
    this.#outline = layer ? nameOf(layer) : '';
    return layer ? [layer] : [];
  }

  #doWithout(error: unknown): undefined {
    const { onImageProblem = console.error } = this.#options;
    const outOfReach = error instanceof Error && error.cause !== undefined && !(error.cause instanceof Refusal);
    if (outOfReach && isRemote(new URL('ports/outline.bin', libraryAddress()))) onImageProblem(`${messageOf(error)}; the machine has started without them`);
    return undefined;
  }

  /** Machine.updatePorts. The calls take turns, so that no older edition can come after a newer. */
  update(connection: Connection): Promise<boolean> {
    const updated = this.#updating.then(() => this.#update(connection));
    this.#updating = updated.catch(() => undefined);
    return updated;
  }

  async #update(connection: Connection): Promise<boolean> {
    const { ports = true, images = [], system, libraries } = this.#options;
    // What lies over the ports would come to lie under them.
    if (!ports || images.length > 0 || (system ?? libraries)) throw new TypeError('only a machine with the ports, and no other images, can update them');
    const outline = await fetchOutline();
    if (nameOf(outline) === this.#outline) return false;
    // With the true hashes of the index, the machine can tell which files it has already.
    const catalogue = await readResource(new URL('catalogue.json', outline.url), 'the ports', FRESH);
    const url = new URL((JSON.parse(new TextDecoder().decode(catalogue)) as { index: string }).index, outline.url);
    await connection.call('addLayer', { url: url.href, index: await readResource(url, 'the ports') });
    this.#outline = nameOf(outline);
    return true;
  }
}

/** An outline's header ends with its checksum. */
function nameOf({ index }: SentLayer): string {
  const HEADER_SIZE = 48;
  return index.subarray(0, HEADER_SIZE).join();
}
