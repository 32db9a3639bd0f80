// Finds the exhibit that this page shows: the one that the address or the page names, or the base system.

import { messageOf } from '../lib/errors';
import { type DisplayOptions, type Exhibit, loadExhibit, Machine } from '../quadrant.js';
import { offer, showWaiting } from './curtain';
import { RELAY } from './network-lamp';
import { notify } from './notices';

export type PageExhibit = Pick<Exhibit, 'manifest' | 'options' | 'start'> & {
  /** Tells this exhibit from the others of its origin. */
  name: string;
  /** The manifest's, if it came from a file. */
  url?: URL;
};

/** Each page of a site is a machine of its own, with its own disk. */
const PAGE = location.pathname.replace(/\/index\.html$/, '/');

/** `?display=1280x1024x24`, where the depth, or the size with its x, may be left out. */
function displayAskedFor(): DisplayOptions {
  const asked = new URLSearchParams(location.search).get('display') ?? '';
  const [understood, width, height, depth] = /^(?:(\d+)x(\d+)(?:x|$))?(8|24)?$/.exec(asked) ?? [];
  if (understood === undefined) {
    notify('display', { tone: 'warning', text: `The address asks for the display "${asked}", which is not like 1280x1024, 24 or 1280x1024x24. The usual one is used.` });
  }
  return { ...(width && { width: Number(width), height: Number(height) }), depth: depth === '24' ? 24 : 8 };
}

function baseSystem(): PageExhibit {
  const options = { disk: PAGE, relay: RELAY };
  const init = new URLSearchParams(location.search).has('init');
  return { name: PAGE, manifest: { version: 1, init, display: displayAskedFor() }, options, start: (overrides) => Machine.create({ ...options, ...overrides }) };
}

async function load(address: string): Promise<PageExhibit> {
  const url = new URL(address, document.baseURI);
  // A link must not be able to run a stranger's exhibit among this origin's disks.
  if (url.protocol !== location.protocol || url.host !== location.host) throw new Error(`${url.href} is not on this site`);
  const exhibit = await loadExhibit(url);
  return { ...exhibit, name: url.protocol === 'file:' ? PAGE : url.pathname };
}

export async function findExhibit(): Promise<PageExhibit> {
  const packed = document.querySelector<HTMLMetaElement>('meta[name="quadrant-exhibit"]')?.content;
  const address = new URLSearchParams(location.search).get('exhibit') ?? packed;
  if (address === undefined) return baseSystem();
  for (;;) {
    try {
      return await load(address);
    } catch (error) {
      await offer('The exhibit could not be loaded', `${messageOf(error)}.`, { retry: 'Try again' });
      showWaiting('Starting the machine');
    }
  }
}
