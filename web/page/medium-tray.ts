// Says what a medium is and where, and offers what is on it: volumes, a system, and the products of depots.

import type { Session } from '../console/session';
import { messageOf } from '../lib/errors';
import type { DepotProduct, Machine, Medium, Volume } from '../quadrant';
import { count, formatSize, joinPath, sentence } from './format';
import { placeOf } from './medium-place';
import { systemRows } from './own-system';
import { action, row, rowTitle, Tray } from './tray';

export interface MediumActions {
  browse: (path: string) => void;
  eject: () => void;
  mount: (volume?: string) => void;
  install: (product: DepotProduct) => void;
}

type Rows = (() => HTMLElement)[];

const SIGNS_OF_A_SYSTEM = ['usr/lib/dld.sl', 'sbin/init'];

export function showMedium({ machine }: Session, medium: Medium, actions: MediumActions): void {
  const closed = new AbortController();
  const { name } = medium;
  let place = placeOf(medium);
  const main = action('Browse', name, () => {
    if (place === undefined) actions.mount();
    else actions.browse(place);
  });
  const tray = new Tray('medium', ['The disk or CD', 'What is on it'], [main, action('Eject', name, actions.eject)], closed.abort.bind(closed));

  let drawn = '';
  // The search for depots may be slow, so its rows come last, where they move no button.
  const list = async (now: Medium, picture: string) => {
    const rows = await offerSystem(machine, now);
    if (now.volumes.length > 1) rows.push(...now.volumes.map((volume) => () => volumeRow(now, volume, actions)));
    if (picture === drawn) tray.setRows(rows);
    const products = place === undefined ? [] : await offerProducts(machine, place, actions, closed.signal);
    if (picture === drawn && products.length > 0) tray.setRows([...rows, ...products]);
  };
  const draw = () => {
    const now = machine.media.find(({ id }) => id === medium.id);
    if (!now) {
      tray.close();
      return;
    }
    const picture = JSON.stringify(now.mounts);
    if (picture === drawn) return;
    drawn = picture;
    place = placeOf(now);
    const label = place === undefined ? 'Mount' : 'Browse';
    Object.assign(main, { textContent: label, ariaLabel: `${label} ${name}` });
    tray.setTitle(place === undefined ? `${name} is ${now.device}, and is not mounted.` : `${name} is mounted at ${place}, read-only.`, describe(now));
    void list(now, picture);
  };
  machine.addEventListener('media', draw, { signal: closed.signal });
  machine.addEventListener('close', tray.close.bind(tray), { signal: closed.signal });
  tray.open(draw);
}

function labelled({ description, label }: Pick<Volume, 'description' | 'label'>): string {
  return label ? `${description}, labelled ${label}` : description;
}

function describe({ description, volumes, size }: Medium): string {
  const [only, other] = volumes;
  return `${labelled({ description, label: only && !other ? only.label : '' })}, ${formatSize(size)}`;
}

function volumeRow({ mounts }: Medium, volume: Volume, { browse, mount }: MediumActions): HTMLElement {
  const { name, size, type, problem, lastMounted } = volume;
  const path = mounts.find((mounted) => mounted.volume === name)?.path;
  const title = rowTitle(name, `${formatSize(size)}${path === undefined ? '' : ` at ${path}`}`);
  if (problem !== null || !type) return row(type ? 'stuck' : 'note', title, [sentence(problem ?? 'it has no file system')]);
  const lines = [sentence(labelled(volume)) + (lastMounted ? ` Its own system had it at ${lastMounted}.` : '')];
  if (path === undefined) return row('note', title, lines, action('Mount', name, mount.bind(null, name)));
  return row('ready', title, lines, action('Browse', name, browse.bind(null, path)));
}

async function offerSystem(machine: Machine, { image, name, size, mounts }: Medium): Promise<Rows> {
  const signs = mounts.flatMap(({ path }) => SIGNS_OF_A_SYSTEM.map((sign) => machine.stat(joinPath(path, sign))));
  const isSystem = await Promise.any(signs).then(Boolean, () => false);
  return isSystem && image !== undefined ? systemRows({ name, size, source: image }) : [];
}

async function offerProducts(machine: Machine, place: string, { install }: MediumActions, signal: AbortSignal): Promise<Rows> {
  try {
    const { products, notes } = await machine.importFiles({ depots: place }, { listOnly: true, signal });
    return [...products.map((product) => () => productRow(product, install)), ...notes.map((note) => () => row('note', undefined, [note]))];
  } catch (error) {
    return [() => row('stuck', undefined, [`Its depots cannot be listed: ${messageOf(error)}.`])];
  }
}

function productRow(product: DepotProduct, install: MediumActions['install']): HTMLElement {
  const { tag, revision, title, architecture, files, bytes, depot } = product;
  const name = title && title !== tag ? `${title}. ` : '';
  const facts = [count(files, 'file'), bytes > 0 && formatSize(bytes), architecture && `for ${architecture}`, `in ${depot}`].filter(Boolean).join(', ');
  return row('ready', rowTitle(tag, revision), [`${name}${facts}.`], action('Install', `${tag} ${revision}`.trim(), install.bind(null, product)));
}
