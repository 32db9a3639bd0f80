// Finds the exhibit that this page shows: the one that the address or the page names, or the base system.

import { messageOf } from '../lib/errors';
import { carrierOf } from '../lib/resources';
import { type DisplayOptions, type Exhibit, loadExhibit, Machine } from '../quadrant.js';
import { offer, showWaiting } from './curtain';
import { findMode, type Mode } from './modes';
import { RELAY } from './network-lamp';
import { notify } from './notices';

export type PageExhibit = Pick<Exhibit, 'manifest' | 'options' | 'start'> & {
  /** Tells this exhibit from the others of its origin. */
  name: string;
  /** Only the base system has this member. */
  mode?: Mode | undefined;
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

async function baseSystem(): Promise<PageExhibit> {
  const mode = await findMode(PAGE);
  const options = () => mode?.options() ?? { disk: PAGE, relay: RELAY };
  const init = new URLSearchParams(location.search).has('init');
  const manifest = { version: 1, init, display: displayAskedFor() } as const;
  return { name: PAGE, mode, manifest, options: options(), start: (overrides) => Machine.create({ ...options(), ...overrides }) };
}

async function load(address: string): Promise<PageExhibit> {
  const url = new URL(address, document.baseURI);
  // A link must not be able to run a stranger's exhibit among this origin's disks.
  if (!carrierOf(url) && (url.protocol !== location.protocol || url.host !== location.host)) throw new Error(`${url.href} is not on this site`);
  const exhibit = await loadExhibit(url);
  return { ...exhibit, name: url.protocol === 'file:' ? PAGE : url.pathname };
}

export async function findExhibit(): Promise<PageExhibit> {
  const packed = document.querySelector<HTMLMetaElement>('meta[name="quadrant-exhibit"]')?.content;
  const address = new URLSearchParams(location.search).get('exhibit') ?? packed;
  for (;;) {
    try {
      return await (address === undefined ? baseSystem() : load(address));
    } catch (error) {
      await offer(address === undefined ? 'The machine could not start' : 'The exhibit could not be loaded', `${messageOf(error)}.`, { retry: 'Try again' });
      showWaiting('Starting the machine');
    }
  }
}
