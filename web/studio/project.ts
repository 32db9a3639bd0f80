// The exhibit in the making, apart from its machine's disk, and how that is kept between visits.

import { dateOf } from '../lib/manifest';
import type { LentImages } from '../lib/images';
import type { MachineOptions } from '../quadrant';
import { BLANK, type Fields, fieldsOf, type Written } from './manifest';
import { siteHasPorts } from './packer';

const DATABASE = 'quadrant-studio';
const STORE = 'files';

/** Where a reopened exhibit's files pass for lying. Nothing is fetched from there. */
const FOLDER = new URL('studio/opened/', document.baseURI);
const addressOf = (name: string) => new URL(name.split('/').map(encodeURIComponent).join('/'), FOLDER).href;

async function transact(mode: IDBTransactionMode, act: (store: IDBObjectStore) => IDBRequest): Promise<unknown> {
  const opening = indexedDB.open(DATABASE, 1);
  opening.onupgradeneeded = () => opening.result.createObjectStore(STORE);
  await new Promise((onsuccess, reject) => Object.assign(opening, { onsuccess, onerror: () => { reject(opening.error ?? new Error('no database')); } }));
  const transaction = opening.result.transaction(STORE, mode);
  const request = act(transaction.objectStore(STORE));
  opening.result.close();
  await new Promise((oncomplete, reject) => Object.assign(transaction, { oncomplete, onabort: () => { reject(transaction.error ?? new Error('it was cut short')); } }));
  return request.result;
}

export class Project {
  fields: Fields;

  private constructor(
    readonly name: string,
    /** The pictures, and all files of an exhibit that was reopened. */
    readonly files: Map<string, Blob>,
    readonly original: Written,
  ) {
    this.fields = fieldsOf(original);
  }

  static async of(name: string, files = new Map<string, Blob>()): Promise<Project> {
    const text = await files.get('exhibit.json')?.text();
    return new Project(name, files, text === undefined ? BLANK : (JSON.parse(text) as Written));
  }

  /** A browser that keeps nothing gives a blank one. The disk's lamp says so. */
  static async recall(name: string): Promise<Project> {
    const files = await transact('readonly', (store) => store.get(name)).catch(() => undefined);
    const project = await Project.of(name, files as Map<string, Blob> | undefined);
    try {
      Object.assign(project.fields, JSON.parse(localStorage.getItem(`${DATABASE}:${name}`) ?? '{}'));
    } catch {
      // The fields are the manifest's own, then.
    }
    return project;
  }

  /** It takes effect at once, so the page may close at any keystroke. */
  saveFields(): void {
    localStorage.setItem(`${DATABASE}:${this.name}`, JSON.stringify(this.fields));
  }

  async saveFiles(): Promise<void> {
    await transact('readwrite', (store) => store.put(this.files, this.name));
  }

  get snapshot(): Blob | undefined {
    const { snapshot } = this.original;
    return snapshot === undefined ? undefined : this.#byAddress().get(addressOf(snapshot));
  }

  /** Those of the machine to work on. It gets no relay, since a reopened exhibit may be anyone's. */
  get options(): MachineOptions & LentImages {
    const { images, media = [], user, env, date } = this.original;
    const files = this.#byAddress();
    const readImageFile = async ({ href }: URL) => {
      const file = files.get(href);
      if (!file) throw new Error(`the exhibit has no ${href.slice(FOLDER.href.length)}`);
      return new Uint8Array(await file.arrayBuffer());
    };
    return {
      ...(images && { images: images.map(addressOf), ports: siteHasPorts(), readImageFile }),
      ...{ user, env, date: date === undefined ? undefined : dateOf(date) },
      media: media.map(({ image = '', ...mount }) => ({ ...mount, image: { path: image } })),
    };
  }

  #byAddress(): Map<string, Blob> {
    return new Map(Array.from(this.files, ([name, file]) => [addressOf(name), file]));
  }
}
