// The panel that starts the graphical ports, and lists the X windows.

import { displayOf } from '../console/desk';
import type { Station } from '../console/station';
import type { DisplayInput, Scene } from '../lib/protocol';
import type { DisplayWindow, Machine } from '../quadrant';
import { button, byId, element } from './dom';
import { attempt, notify } from './notices';

/** Each port that is worth starting leaves a desktop entry here. */
const ENTRIES = '/usr/local/share/applications';
const HOW_TO_GET_X = 'X11 and Motif come with the ports, which this site lacks. "make gallery" in Quadrant\'s source adds them.';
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

function listPrograms(machine: Machine, entries: Entry[], onLaunch: () => void): void {
  const rows = entries.map((entry) => {
    const comment = element('span', {}, entry.comment);
    const launch = () => {
      onLaunch();
      comment.textContent = 'Starting…';
      attempt(`start ${entry.name}`, () => start(machine, entry).finally(() => (comment.textContent = entry.comment)));
    };
    return element('li', {}, element('button', { type: 'button', className: 'name', onclick: launch }, element('strong', {}, entry.name), comment));
  });
  const absent = document.querySelector('meta[name="quadrant-exhibit"]') ? 'There are none to start.' : HOW_TO_GET_X;
  byId('windows-programs', HTMLElement).replaceChildren(...(rows.length > 0 ? rows : [element('li', { className: 'empty' }, absent)]));
}

/** A row stays while its window does, so that no program can take Kill from under the pointer by changing its title. */
function windowRow({ id, pid }: DisplayWindow, send: (input: DisplayInput) => void, onActivate: () => void) {
  const [heading, facts] = [element('strong'), element('span')];
  const activate = () => {
    send({ kind: 'activate', id });
    onActivate();
  };
  const actions = [button('Close', send.bind(null, { kind: 'close', id })), button('Kill', send.bind(null, { kind: 'kill', pid }))];
  return {
    item: element('li', {}, element('button', { type: 'button', className: 'name', onclick: activate }, heading, facts), ...actions),
    show({ title, iconic }: DisplayWindow) {
      const name = title || 'Untitled';
      heading.textContent = name;
      facts.textContent = [pid > 0 && `process ${pid}`, iconic && 'iconified'].filter(Boolean).join(', ');
      for (const action of actions) action.ariaLabel = `${action.textContent} ${name}`;
    },
  };
}

/** `putAway` closes the panel. Returns a function that shows a scene. */
export async function fillWindowsPanel(station: Station, putAway: () => void): Promise<(scene: Scene) => void> {
  const { machine } = await station.session();
  const send = (input: DisplayInput) => {
    attempt('reach the window', async () => displayOf(machine)?.send(input));
  };
  const onActivate = () => {
    putAway();
    station.desktop?.focus();
  };
  // The panel stays until the program that it has started has a window.
  let launched = false;
  attempt('list the programs', async () => {
    listPrograms(machine, await readEntries(machine), () => (launched = true));
  });

  const list = byId('windows-list', HTMLElement);
  const full = byId('windows-full', HTMLButtonElement);
  const release = byId('windows-release', HTMLButtonElement);
  const rows = new Map<number, ReturnType<typeof windowRow>>();
  const none = element('li', { className: 'empty' }, 'No window is open.');
  list.replaceChildren(none);
  full.onclick = () => station.desktop?.toggleFullScreen();
  return ({ windows, grabber, region }) => {
    full.disabled = region.length === 0 || !document.fullscreenEnabled;
    release.disabled = grabber === 0;
    release.onclick = send.bind(null, { kind: 'kill', pid: grabber });
    none.hidden = windows.length > 0;
    for (const [id, { item }] of rows) {
      if (windows.some((window) => window.id === id)) continue;
      item.remove();
      rows.delete(id);
    }
    for (const window of windows.slice(0, MOST_WINDOWS)) {
      const row = rows.get(window.id) ?? windowRow(window, send, onActivate);
      rows.set(window.id, row);
      row.show(window);
      if (row.item.isConnected) continue;
      list.append(row.item);
      if (launched) putAway();
    }
  };
}
