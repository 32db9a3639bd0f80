// Restarts the machine on a visitor's own HP-UX, or with its libraries, and back again.

import { codeOf, messageOf } from '../lib/errors';
import type { Machine, MachineOptions, OwnSystem, SystemSource } from '../quadrant';
import { button, byId, element, onClick, onFilesChosen } from './dom';
import type { PageExhibit } from './exhibit';
import { count } from './format';
import { dismiss, notify } from './notices';
import { recall, remember } from './reload';
import { uncoverTerminal } from './side-panel';
import { row, Tray } from './tray';

export interface Candidate {
  name: string;
  /** With the name, it tells which disk holds the changes to this system. */
  size: number;
  source: SystemSource;
}

let chosen: (Candidate & Pick<OwnSystem, 'role'>) | undefined;
let offered: Tray | undefined;
let restart: () => void = () => undefined;

export function connectOwnSystem(restartMachine: () => void): void {
  restart = restartMachine;
  onFilesChosen('system-choose', 'system-input', ([file]) => {
    if (file) offerSystem(`Use ${file.name} as your own HP-UX?`, { name: file.name, size: file.size, source: file });
  });
  onClick('system-leave', choose.bind(null, undefined));
  const earlier = recall('system');
  if (typeof earlier !== 'string') return;
  const text = `This is Quadrant's own system, because a page cannot keep your files open across a reload. Drop ${earlier} here again to go back to it.`;
  notify('lost-system', { tone: 'info', text });
}

function choose(system: typeof chosen): void {
  chosen = system;
  for (const topic of ['system', 'lost-system']) dismiss(topic);
  uncoverTerminal();
  offered?.close();
  restart();
}

export function systemRows(candidate: Candidate): (() => HTMLElement)[] {
  const choice = (role: OwnSystem['role'], label: string, text: string) => () =>
    row('ready', undefined, [text], button(label, choose.bind(null, { ...candidate, role })));
  return [
    choice('system', 'Start on it', `Restart with ${candidate.name} as the root. It is never written, and changes go to a disk of their own.`),
    choice('libraries', 'Use its libraries', 'Restart with your usual files, and its dld.sl and shared libraries in place of ours.'),
  ];
}

/** With `unpack`, it may also be taken as ordinary files. */
export function offerSystem(heading: string, candidate: Candidate, unpack?: () => void): void {
  const tray = new Tray('own-system', ['Your own HP-UX', 'Ways to use it'], []);
  const use = () => {
    tray.close();
    unpack?.();
  };
  tray.setTitle(heading, 'A restart ends the running programs.');
  tray.setRows([...systemRows(candidate), ...(unpack ? [() => row('note', undefined, ['Copy its files to your home folder.'], button('Copy it in', use))] : [])]);
  uncoverTerminal();
  tray.open();
  offered = tray;
}

/** The exhibit as it runs with the visitor's choice. */
export function withOwnSystem(exhibit: PageExhibit): PageExhibit {
  if (!chosen) return exhibit;
  const { name, size, source, role } = chosen;
  const { disk } = exhibit.options;
  return {
    ...exhibit,
    // The usual disk would lie over the system's own files.
    options: { ...exhibit.options, disk: disk !== undefined && role === 'system' ? `${disk}#${name}:${size}` : disk },
    start: (overrides?: MachineOptions) => exhibit.start({ snapshot: undefined, ...overrides, [role]: source }),
  };
}

/** Goes back to Quadrant's system if the visitor's is the cause of an error, and says whether it was. */
export function abandonOwnSystem(error: unknown): boolean {
  if (codeOf(error) !== 'system-unusable') return false;
  chosen = undefined;
  notify('system', { tone: 'warning', text: "That system cannot be used, so this is Quadrant's own.", details: [messageOf(error)] });
  return true;
}

export function describeOwnSystem({ system }: Machine): void {
  remember('system', system?.name ?? null);
  byId('system-state', HTMLElement).hidden = !system;
  if (!system) return;
  const { name, role, files, libraries, hasLoader, notes } = system;
  byId('system-name', HTMLElement).replaceChildren(element('strong', {}, role === 'system' ? '/' : 'libraries'), ` ${name}`);
  const has = role === 'system' ? `runs on ${name}, with ${count(files, 'file')}` : `uses the shared libraries of ${name}, ${libraries} in all`;
  const text = `The machine ${has}. Programs are linked by ${hasLoader ? 'its own' : "Quadrant's"} dld.sl. To go back, see Files.`;
  notify('system', { tone: 'info', text, details: [...notes] });
}
