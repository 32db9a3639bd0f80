// The page's two other uses, whose code is fetched only for them: the studio, and a link that names files to open.

import type { Station } from '../console/station';
import { importResource } from '../lib/resources';
import type { MachineOptions } from '../quadrant';
import { offer, showProgress, showWaiting } from './curtain';
import { byId, onClick } from './dom';
import { confirmAction, notify } from './notices';
import { sidePanel } from './side-panel';
import type { Upload } from './upload';

const PARTS = { offer, showProgress, showWaiting, confirmAction, notify, sidePanel };

/** A mode is a bundle of its own, so it is handed the parts of the page that have state. `name` is that of the visitor's disk. */
export type PageParts = typeof PARTS & { name: string };

export interface Controls {
  station: Station;
  /** Treats files as if they had been dropped. */
  receive: (uploads: Upload[]) => Promise<void>;
  /** Erases the mode's disk, and starts a new machine. */
  erase: () => Promise<void>;
  /** Saves, and goes to this page with another query. */
  leave: (query: string) => Promise<void>;
}

export interface Mode {
  /** Those of its next machine, which gets neither the visitor's disk nor the relay. */
  options(): MachineOptions;
  attach(controls: Controls): void;
  /** Says whether it has taken a drop for itself. */
  takes?(uploads: Upload[]): Promise<boolean>;
}

export async function findMode(name: string): Promise<Mode | undefined> {
  const query = new URLSearchParams(location.search);
  const [file, what] = query.has('open') ? ['link', 'the code for links'] : query.has('studio') ? ['studio', 'the studio'] : [];
  if (!what) return undefined;
  const code = (await importResource(new URL(`studio/${file}.js`, document.baseURI), what)) as { openMode(page: PageParts): Promise<Mode> };
  return code.openMode({ ...PARTS, name });
}

/** For the page that is no exhibit. */
export function connectMode(mode: Mode | undefined, controls: Controls): void {
  byId('studio-toggle', HTMLElement).hidden = new URLSearchParams(location.search).has('open');
  if (mode) mode.attach(controls);
  else onClick('studio-toggle', () => void controls.leave('?studio'));
}
