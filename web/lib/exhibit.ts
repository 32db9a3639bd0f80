// The way from an exhibit's address to its machine. The members are documented in exhibit.d.ts.

import type { Exhibit, Manifest } from '../exhibit';
import type { MachineOptions } from '../quadrant';
import { Machine } from './machine';
import { dateOf, readManifest } from './manifest';
import { carrierOf, readResource } from './resources';

function diskOf({ persist }: Manifest, url: URL): string | undefined {
  if (typeof persist === 'string') return persist;
  // Single files in one folder all call their manifest the same, so the page tells them apart.
  if (persist) return carrierOf(url) ? location.pathname : url.pathname;
  return undefined;
}

function optionsOf(manifest: Manifest, url: URL): MachineOptions {
  const { images = [], media = [], user, env, date, relay, display } = manifest;
  const relayUrl = relay === undefined ? undefined : new URL(relay, url);
  return {
    images: images.map((image) => new URL(image, url)),
    media: media.map(({ image, ...mount }) => ({ ...mount, image: { path: image } })),
    user,
    env,
    display,
    date: date === undefined ? undefined : dateOf(date),
    disk: diskOf(manifest, url),
    // Opened from a disk, an exhibit has no server to have a relay beside it.
    relay: relayUrl?.protocol === 'file:' ? undefined : relayUrl,
  };
}

export async function loadExhibit(address: string | URL): Promise<Exhibit> {
  const url = new URL(address, typeof document === 'undefined' ? location.href : document.baseURI);
  // The manifest is the one file whose name does not change with its contents.
  const bytes = await readResource(url, 'the exhibit', { cache: 'no-cache' });
  const manifest = readManifest(bytes, url.pathname.replace(/.*\//, '') || url.href);
  const options = optionsOf(manifest, url);
  const readSnapshot = async () => (manifest.snapshot === undefined ? undefined : readResource(new URL(manifest.snapshot, url), 'the snapshot'));
  return {
    url,
    manifest,
    options,
    readSnapshot,
    async start(overrides = {}) {
      const snapshot = 'snapshot' in overrides ? undefined : await readSnapshot();
      return Machine.create({ ...options, speed: manifest.speed, snapshot, ...overrides });
    },
  };
}
