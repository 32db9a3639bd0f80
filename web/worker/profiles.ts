// Keeps the translator's profiles between visits, in a database beside the disk's. A failure loses only a hint.

const STORE = 'profiles';
const BY_TIME = 'time';
/** With the limit on each, these take at most 32 MB; a usual one has 10 kB. */
const MOST_PROFILES = 64;
/** A machine that is closing waits for its profiles, but not for a browser that has stopped answering. */
const PATIENCE_MS = 1000;

interface Kept {
  data: Uint8Array;
  time: number;
}

const nameBeside = (diskDatabase: string) => `profiles:${diskDatabase}`;

/** Resolves to the result of the request that `use` returns, or on any failure to undefined. */
function transact(diskDatabase: string, mode: IDBTransactionMode, use: (store: IDBObjectStore) => IDBRequest): Promise<unknown> {
  return new Promise((resolve) => {
    const giveUp = () => {
      resolve(undefined);
    };
    setTimeout(giveUp, PATIENCE_MS);
    const opening = indexedDB.open(nameBeside(diskDatabase));
    opening.onerror = giveUp;
    opening.onupgradeneeded = () => opening.result.createObjectStore(STORE).createIndex(BY_TIME, BY_TIME);
    opening.onsuccess = () => {
      try {
        const transaction = opening.result.transaction(STORE, mode, { durability: 'relaxed' });
        const request = use(transaction.objectStore(STORE));
        transaction.onabort = giveUp;
        transaction.oncomplete = () => {
          resolve(request.result);
        };
      } catch {
        giveUp();
      }
      opening.result.close();
    };
  }).catch(() => undefined);
}

export async function readProfile(diskDatabase: string, name: string): Promise<unknown> {
  const kept = (await transact(diskDatabase, 'readonly', (store) => store.get(name))) as Partial<Kept> | null | undefined;
  return kept?.data;
}

/** Drops those that were written longest ago, beyond the limit. */
export function writeProfile(diskDatabase: string, name: string, data: Uint8Array): Promise<unknown> {
  return transact(diskDatabase, 'readwrite', (store) => {
    store.put({ data, time: Date.now() } satisfies Kept, name);
    const names = store.index(BY_TIME).getAllKeys();
    names.onsuccess = () => {
      for (const old of names.result.slice(0, -MOST_PROFILES)) store.delete(old);
    };
    return names;
  });
}

export function eraseProfiles(diskDatabase: string): Promise<unknown> {
  return new Promise((resolve) => {
    const request = indexedDB.deleteDatabase(nameBeside(diskDatabase));
    request.onsuccess = request.onerror = request.onblocked = resolve;
  });
}
