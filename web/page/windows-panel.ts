// The panel that starts the graphical ports, and lists the X windows. It is loaded when it is first opened.

import { displayOf } from '../console/desk';
import type { Station } from '../console/station';
import type { DisplayInput, Scene } from '../lib/protocol';
import type { DisplayWindow, Machine } from '../quadrant';
import { button, byId, element } from './dom';
import { attempt, notify } from './notices';
import { action } from './tray';
import { HOW_TO_GET_X } from './x-advice';

/** Each port that is worth starting leaves a desktop entry here. */
const ENTRIES = '/usr/local/share/applications';
const MOST_WINDOWS = 100;
const LAST_WORDS = 4;

interface Entry {
  name: string;
  comment: string;
  command: string;
}

async function readEntries(machine: Machine): Promise<Entry[]> {
  const files = await machine.readDir(ENTRIES).catch(() => []);
  const read = async ({ name }: { name: string }) => {
    const text = new TextDecoder().decode(await machine.readFile(`${ENTRIES}/${name}`));
    const value = (key: string) => new RegExp(`^${key}=(.*)`, 'm').exec(text)?.[1] ?? '';
    return { name: value('Name') || name, comment: value('Comment'), command: value('Exec') };
  };
  const entries = await Promise.all(files.filter(({ name, type }) => name.endsWith('.desktop') && type !== 'directory').map(read));
  return entries.filter(({ command }) => command !== '').sort((a, b) => a.name.localeCompare(b.name));
}

async function start(machine: Machine, { name, command }: Entry): Promise<void> {
  const started = await machine.run(['/usr/bin/sh', '-c', `exec >/dev/null; ${command}`]).catch((error: unknown) => {
    // A program that outlives its machine has not failed.
    if (!displayOf(machine)?.connection.stopped) throw error;
  });
  const details = new TextDecoder().decode(started?.stderr).split('\n').filter(Boolean).slice(-LAST_WORDS);
  if (started?.status) notify('display', { tone: 'warning', text: `${name} ended with status ${started.status}.`, details });
}

function note(text: string): HTMLElement {
  return element('li', { className: 'empty' }, text);
}

/** `putAway` closes the panel. Returns a function to call when the scene has changed. */
export async function fillWindowsPanel(station: Station, scene: () => Scene, putAway: () => void): Promise<() => void> {
  const { machine } = await station.session();
  const send = (input: DisplayInput) => {
    attempt('reach the window', async () => displayOf(machine)?.send(input));
  };
  const windowRow = ({ id, title, pid, iconic }: DisplayWindow) => {
    const name = title || 'Untitled';
    const bringForward = () => {
      putAway();
      send({ kind: 'activate', id });
      station.desktop?.focus();
    };
    const facts = [pid > 0 && `process ${pid}`, iconic && 'iconified'].filter(Boolean).join(', ');
    const label = button('', bringForward, 'name');
    label.append(element('strong', {}, name), facts);
    return element('li', {}, label, action('Close', name, send.bind(null, { kind: 'close', id })), action('Kill', name, send.bind(null, { kind: 'kill', pid })));
  };
  const programRow = (entry: Entry) => {
    const launch = () => {
      putAway();
      attempt(`start ${entry.name}`, () => start(machine, entry));
    };
    const label = button('', launch, 'name');
    label.append(element('strong', {}, entry.name), entry.comment);
    return element('li', {}, label);
  };

  const full = byId('windows-full', HTMLButtonElement);
  full.onclick = () => station.desktop?.toggleFullScreen();
  const release = byId('windows-release', HTMLButtonElement);
  release.onclick = () => {
    send({ kind: 'kill', pid: scene().grabber });
  };
  let listed = '';
  const refresh = () => {
    const { windows, grabber, region } = scene();
    full.disabled = region.length === 0 || !document.fullscreenEnabled;
    release.disabled = grabber === 0;
    // A window that only moves must not take a button from under the pointer.
    const list = JSON.stringify(windows, ['id', 'title', 'pid', 'iconic']);
    if (list === listed) return;
    listed = list;
    byId('windows-list', HTMLElement).replaceChildren(...(windows.length > 0 ? windows.slice(0, MOST_WINDOWS).map(windowRow) : [note('No window is open.')]));
  };
  refresh();
  const entries = await readEntries(machine);
  const absent = document.querySelector('meta[name="quadrant-exhibit"]') ? 'There are none to start.' : HOW_TO_GET_X;
  byId('windows-programs', HTMLElement).replaceChildren(...(entries.length > 0 ? entries.map(programRow) : [note(absent)]));
  return refresh;
}
