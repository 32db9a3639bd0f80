// Fetches the images that lie over the base system: each index at the start, and chunks on demand.

import type { MachineOptions } from '../quadrant';
import type { Connection } from './connection';
import { messageOf } from './errors';
import { encodeName } from './names';
import type { Ports } from './ports';
import type { ChunkRequest, Setting } from './protocol';
import { readResource } from './resources';

/** The last second of a 32-bit time_t. */
const LAST_DATE = (2 ** 31 - 1) * 1000;

/** An option that the API does not publish: the studio has the files of `images` at hand. */
export interface LentImages {
  readImageFile?: (url: URL) => Promise<Uint8Array>;
}

/** Checks the options that make a machine an exhibit's, and fetches the indexes that they name. */
export async function fetchSetting(options: MachineOptions & LentImages, ports: Ports): Promise<Setting> {
  const { images = [], user, env = {}, date } = options;
  const time = date?.getTime();
  if (time !== undefined && !(time >= 0 && time <= LAST_DATE)) throw new RangeError('date must be from 1970 to 18 January 2038');
  const fetchIndex = async (address: string | URL) => {
    const url = new URL(address, location.href);
    return { url: url.href, index: await (options.readImageFile?.(url) ?? readResource(url, 'an image')) };
  };
  return {
    layers: (await Promise.all([ports.fetch(), ...images.map(fetchIndex)])).flat(),
    user: user === undefined ? undefined : encodeName(user),
    env: Object.entries(env).map(([name, value]) => encodeName(`${name}=${value}`)),
    date: time,
  };
}

function fetchChunk(url: URL, reload: boolean): Promise<Uint8Array> {
  // A chunk's name is its hash, so a cached one never goes stale.
  return readResource(url, 'a part of the exhibit', { cache: reload ? 'reload' : 'force-cache' });
}

/** Answers the emulator's requests for chunks, which it verifies itself. */
export function serveChunks(connection: Connection, options: MachineOptions & LentImages): void {
  const { onImageProblem: onProblem = console.error, readImageFile, images = [] } = options;
  const supply = async (id: number, url: URL, { index, damaged, optional }: ChunkRequest) => {
    const answer = await ((images.includes(index) ? readImageFile?.(url) : undefined) ?? fetchChunk(url, damaged)).catch(messageOf);
    if (typeof answer === 'string' && !optional && !connection.stopped) onProblem(answer);
    await connection.call('supply', { id, answer });
  };
  connection.onMediumProblem = onProblem;
  connection.onChunk = (chunk) => {
    const url = new URL(chunk.name, chunk.index);
    if (chunk.id === undefined) onProblem(`a part of the exhibit is damaged: ${url.href} fails its checksum`);
    // Only a machine that has closed meanwhile refuses it.
    else supply(chunk.id, url, chunk).catch(() => undefined);
  };
}
