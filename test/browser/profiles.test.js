// What the translator learns is kept beside a disk, and nothing depends on it.

import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { launchBrowser, openLibrary, serveSite } from './harness.js';

const site = await serveSite();
const browser = await launchBrowser();
after(() => Promise.all([browser.close(), site.close()]));

test('profiles are kept with a disk, survive damage, and are erased with it', async () => {
  const page = await openLibrary(browser, site);
  const outcome = await page.evaluate(async () => {
    const DATABASE = 'profiles:quadrant:hot';
    /** @type {<T>(request: IDBRequest<T>) => Promise<T>} */
    const settled = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
    /** @type {<T>(use: (store: IDBObjectStore) => Promise<T>) => Promise<T>} */
    const inStore = async (use) => {
      const database = await settled(indexedDB.open(DATABASE));
      const result = await use(database.transaction('profiles', 'readwrite').objectStore('profiles'));
      database.close();
      return result;
    };
    const exists = async () => (await indexedDB.databases()).some(({ name }) => name === DATABASE);
    /** @type {() => Promise<{ data?: Uint8Array }[]>} */
    const kept = async () => ((await exists()) ? inStore((store) => settled(store.getAll())) : []);
    const hasWholeOne = async () => (await kept()).some(({ data }) => new TextDecoder().decode(data).startsWith('QUADHOT'));
    // The translator comes late, so the loop is repeated until it has left a profile.
    const visit = async () => {
      const machine = await Machine.create({ disk: 'hot', ports: false });
      const outputs = new Set();
      do {
        const { stdout } = await machine.run(['sh', '-c', 'i=0; while [ $i -lt 2000 ]; do i=$((i + 1)); done; echo $i']);
        outputs.add(new TextDecoder().decode(stdout));
      } while (!(await hasWholeOne()));
      await machine.close();
      return [...outputs];
    };

    const first = await visit();
    await inStore(async (store) => {
      const names = await settled(store.getAllKeys());
      await Promise.all(names.map((name, i) => settled(store.put(i === 0 ? { data: new Uint8Array(99), time: 1 } : 'text', name))));
    });
    const second = await visit();
    await Machine.eraseDisk('hot');
    return [first, second, await exists()];
  });
  assert.deepEqual(outcome, [['2000\n'], ['2000\n'], false]);
});
