// Fetches the index of the ports: the third-party programs that a site has if make ports was run for it.

import type { MachineOptions } from '../quadrant';
import { QuadrantError } from './errors';
import type { Setting } from './protocol';
import { readResource } from './resources';

/** An exhibit names all its images, and gets no others. */
function wantsPorts({ ports, images }: MachineOptions): boolean {
  return ports ?? images === undefined;
}

async function fetchIndex(): Promise<Setting['layers']> {
  if (!BUILD.ports) throw new QuadrantError('download', 'this copy of Quadrant was built without the ports');
  const url = new URL(BUILD.ports.file, import.meta.url);
  const index = await readResource(url, 'the ports');
  // Some servers answer with a page of their own for any file that they lack.
  if (index.length !== BUILD.ports.size) throw new QuadrantError('download', `cannot load the ports from ${url.href}: the server sent another file`);
  return [{ url: url.href, index }];
}

/** Returns their layer or none. The library is often copied without them, which is an error only if they were asked for. */
export async function fetchPorts(options: MachineOptions): Promise<Setting['layers']> {
  if (!wantsPorts(options)) return [];
  return options.ports ? fetchIndex() : fetchIndex().catch(() => []);
}
