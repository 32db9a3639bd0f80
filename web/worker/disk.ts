// Decides which tab may use a disk, and hands it over on request.

import { messageOf, QuadrantError } from '../lib/errors';
import { acquire, openDatabase } from './locks';
import { eraseProfiles } from './profiles';

/** A tab that is closing or reloading answers nothing, but frees its lock within this time. */
const SILENT_HOLDER_MS = 5000;
/** Long enough for the holder to save a full write-back cache. */
const HAND_OVER_MS = 30_000;
const ASK_AGAIN_MS = 250;

type Word = 'anyone?' | 'in use' | 'hand over';

export interface Holder {
  /** Whether the machine is running, and not already on its way out. */
  staying(): boolean;
  /** Saves and ends the worker. */
  handOver(): void;
}

export function databaseName(disk: string): string {
  return `quadrant:${disk}`;
}

/** Says why IndexedDB cannot be used here, if it cannot. */
export async function storageProblem(): Promise<string | undefined> {
  if (typeof indexedDB === 'undefined') return 'this browser has no IndexedDB';
  try {
    // Safari fails the first request after it has lost its storage process.
    (await openDatabase('quadrant-probe').catch(() => openDatabase('quadrant-probe'))).database.close();
    return undefined;
  } catch (error) {
    // A full origin can still read its disk, and free some of it.
    if (error instanceof DOMException && error.name === 'QuotaExceededError') return undefined;
    return `the browser refuses IndexedDB: ${messageOf(error)}`;
  }
}

/** Makes this worker the disk's only user, for as long as it lives. */
export async function claimDisk(disk: string, takeOver: boolean, holder: Holder): Promise<void> {
  const channel = new BroadcastChannel(databaseName(disk));
  const say = (word: Word) => {
    channel.postMessage(word);
  };
  const giveUp = new AbortController();
  const deadline = setTimeout(() => {
    giveUp.abort();
  }, takeOver ? HAND_OVER_MS : SILENT_HOLDER_MS);
  channel.onmessage = ({ data }: MessageEvent<Word>) => {
    if (data === 'in use' && !takeOver) giveUp.abort();
  };
  // The holder may itself be starting, and not yet listening.
  const asking = setInterval(say, ASK_AGAIN_MS, takeOver ? 'hand over' : 'anyone?');

  const acquired = await acquire(databaseName(disk), giveUp.signal).finally(() => {
    clearTimeout(deadline);
    clearInterval(asking);
  });
  if (!acquired) {
    const advice = takeOver ? ', which does not answer; close it and try again' : '';
    throw new QuadrantError('disk-busy', `the disk "${disk}" is in use by another tab${advice}`);
  }
  channel.onmessage = ({ data }: MessageEvent<Word>) => {
    if (!holder.staying()) return;
    if (data === 'anyone?') say('in use');
    if (data === 'hand over') holder.handOver();
  };
}

export async function eraseDisk(disk: string): Promise<void> {
  await claimDisk(disk, false, { staying: () => false, handOver: () => undefined });
  await eraseProfiles(databaseName(disk));
  await new Promise((resolve, reject) => {
    const request = indexedDB.deleteDatabase(databaseName(disk));
    request.onsuccess = resolve;
    request.onerror = () => {
      reject(request.error ?? new Error(`cannot erase the disk "${disk}"`));
    };
  });
}
