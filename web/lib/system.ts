// Sends a user's own HP-UX to the worker.

import type { MachineOptions, OwnSystem } from '../quadrant';
import { type SentFile, toSentFile } from './import';
import type { Drives, SentImage } from './media';
import { encodeName } from './names';
import type { Name } from './protocol';

export type SentSystem = Pick<OwnSystem, 'role'> & (SentImage | { name: Name; files: SentFile[] });

export async function sendSystem(drives: Drives, { system, libraries }: MachineOptions): Promise<SentSystem | undefined> {
  if (system !== undefined && libraries !== undefined) throw new TypeError('give system or libraries, not both');
  const [role, source] = system === undefined ? (['libraries', libraries] as const) : (['system', system] as const);
  if (source === undefined) return undefined;
  if (typeof source === 'object' && 'files' in source) return { role, name: encodeName(source.name), files: await Promise.all(source.files.map(toSentFile)) };
  return { role, ...(await drives.sendImage(source)) };
}
