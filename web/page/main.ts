// The page: one exhibit, and the controls around it.

import { serveParent } from '../console/frame';
import { fillKeyBar } from '../console/keybar';
import { FONT_FAMILY, Screen } from '../console/screen';
import type { Session } from '../console/session';
import { type Housing, Station } from '../console/station';
import { loadXterm } from '../console/xterm-loader';
import { messageOf } from '../lib/errors';
import type { Machine, TerminalSize } from '../quadrant';
import { offer, raiseCurtain } from './curtain';
import { connectWindowsPanel, createDesk } from './desk';
import { watchDisk } from './disk-lamp';
import { byId, onClick } from './dom';
import { findExhibit, type PageExhibit } from './exhibit';
import { FilePanel } from './file-panel';
import { offerGallery } from './gallery';
import { InsidePanel } from './inside-panel';
import { connectLauncher, startFile } from './launcher';
import { MediaBay } from './media';
import { connectMode, type Mode } from './modes';
import { watchNetwork } from './network-lamp';
import { attempt, dismiss, dismissAll, notify } from './notices';
import { keepForOffline } from './offline';
import { connectOwnSystem, describeOwnSystem, withOwnSystem } from './own-system';
import { present, showPlacardAgain } from './placard';
import { followPorts } from './port-progress';
import { afterStop, confirmReset, powerOn, type Start } from './power';
import { accelerate } from './renderer';
import { loadSettings, resetSettings } from './settings';
import { closeSidePanels } from './side-panel';
import { connectSnapshots, isSnapshot, restoreSnapshot } from './snapshots';
import { ensureStyleSheet } from './style-sheet';

const terminalCode = loadXterm((part) => new URL(BUILD[part].file, document.baseURI));
const opening = findExhibit().then(open);
const session = async () => (await opening).session();
const files = new FilePanel(runningMachine, () => void eraseDisk(), (path) => {
  attempt('run the program', async () => startFile(await session(), path));
});
const media = new MediaBay(files, session);
const refreshFiles = files.refreshSoon.bind(files);

let running: Machine | undefined;
let mode: Mode | undefined;
/** How the next machine gets its disk. */
let nextStart: Start = 'normal';

function runningMachine(): Machine {
  if (!running) throw new Error('the machine is not running');
  return running;
}

async function restart(start: Start): Promise<void> {
  nextStart = start;
  // The curtain tells of a failure.
  await (await opening).reset().catch(() => undefined);
}

/** A machine that runs without saving must not erase the disk that it was kept away from. */
function erasure(): Start {
  return running?.disk.state === 'memory' ? 'memory' : 'erase';
}

async function eraseDisk(): Promise<void> {
  const start = erasure();
  if (running && (await confirmReset())) await restart(start);
}

async function leave(query: string): Promise<void> {
  await running?.sync().catch(() => undefined);
  location.assign(location.pathname + query);
}

async function createScreen({ name, manifest }: PageExhibit): Promise<Screen> {
  // The screen measures its cells once, so the font must be there first.
  const [bundle] = await Promise.all([terminalCode, document.fonts.load(`1em ${FONT_FAMILY}`).catch(() => undefined)]);
  // What one visitor to a kiosk chooses is not kept for the next.
  const settings = loadSettings(manifest.kiosk ? undefined : `quadrant:${name}`, manifest.terminal ?? {}, (options) => {
    screen.configure(options);
  });
  const screen: Screen = new Screen(bundle, byId('screen', HTMLElement), settings);
  const showSize = ({ columns, rows }: TerminalSize) => (byId('screen-size', HTMLElement).textContent = `${columns}×${rows}`);
  showSize(screen.size);
  screen.onResize = showSize;
  fillKeyBar(byId('keybar', HTMLElement), screen);
  byId('reader', HTMLElement).addEventListener('click', screen.focus.bind(screen));
  for (const id of ['settings', 'about']) {
    const dialog = byId(id, HTMLDialogElement);
    onClick(`${id}-open`, dialog.showModal.bind(dialog));
    dialog.addEventListener('close', screen.focus.bind(screen));
  }
  return screen;
}

function setRunning(machine: Machine | undefined): void {
  running = machine;
  for (const id of ['open', 'files-toggle', 'windows-toggle', 'inside-toggle']) byId(id, HTMLButtonElement).disabled = !machine;
  for (const id of ['files', 'windows', 'inside']) byId(id, HTMLElement).inert = !machine;
  byId('launcher', HTMLElement).hidden = true;
  dismiss('program');
}

function adopt(started: Session, { manifest }: PageExhibit): void {
  const { machine } = started;
  // For the browser's console, and for scripts that an exhibit adds.
  Object.assign(window, { machine });
  // A restart must not ask again about a disk that the visitor chose to do without.
  nextStart = machine.disk.state === 'memory' && machine.disk.reason === undefined ? 'memory' : 'normal';
  watchDisk(machine);
  watchNetwork(machine, manifest.init ?? false);
  machine.addEventListener('disk', refreshFiles);
  setRunning(machine);
  files.browse(machine.user.home);
  media.adopt(started);
  describeOwnSystem(machine);
  raiseCurtain();
}

function housing(exhibit: PageExhibit, screen: Promise<Screen>): Housing {
  // In a frame, taking the focus unasked would take it from the page around it.
  const focus = () => {
    if (window.top === window || document.hasFocus()) void screen.then((shown) => { shown.focus(); });
  };
  return {
    surface: window,
    desk: createDesk(focus),
    powerOn(overrides) {
      setRunning(undefined);
      return powerOn(exhibit, nextStart, overrides);
    },
    tryOut: (overrides) => withOwnSystem(exhibit).start(overrides),
    running(started) {
      adopt(started, exhibit);
      focus();
    },
    async ended(text, label) {
      await new Promise<void>((run) => {
        notify('program', { tone: exhibit.manifest.command ? 'info' : 'warning', text, action: { label, run } });
      });
      focus();
    },
    restarting: dismiss.bind(null, 'program'),
    stopped(closing) {
      setRunning(undefined);
      void afterStop(closing).then(restart);
    },
    failed(error) {
      void offer('The machine could not start', `${messageOf(error)}.`, { reload: 'Reload the page' }).then(location.reload.bind(location));
    },
    showDemo(playing) {
      byId('demo', HTMLElement).hidden = !playing;
    },
  };
}

/** Leaves nothing of one visitor to a kiosk for the next. */
function tidy(): void {
  for (const dialog of document.querySelectorAll('dialog')) dialog.close();
  dismissAll();
  resetSettings();
  closeSidePanels();
  showPlacardAgain();
}

function open(exhibit: PageExhibit): Station {
  const { manifest } = exhibit;
  document.body.classList.toggle('kiosk', manifest.kiosk !== undefined);
  byId('windows-toggle', HTMLElement).hidden = !manifest.display;
  present(exhibit);
  const showGallery = offerGallery.bind(null, exhibit, () => running?.sync());
  ({ mode } = exhibit);
  if (!mode) showGallery();
  const screen = createScreen(exhibit);
  const station = new Station(screen, manifest, housing(exhibit, screen));
  station.addEventListener('output', refreshFiles);
  station.addEventListener('idle', tidy);
  // These are large downloads, so they wait for the first output. The ordinary renderer serves if the other fails.
  const loadExtras = () => {
    screen.then(accelerate).catch(() => undefined);
    // A link's files are not to be kept, and the studio's machine may have images that new ports would hide.
    if (mode) return;
    keepForOffline(exhibit);
    // An exhibit has only the images that it names.
    if (!exhibit.options.images) followPorts(() => running, showGallery.bind(null, true));
  };
  // An exhibit's X program may never print.
  if (manifest.display && exhibit.options.images) station.session().then(loadExtras, () => undefined);
  else station.addEventListener('output', loadExtras, { once: true });
  new InsidePanel(station);
  connectWindowsPanel(station);
  connectSnapshots(station);
  if ('mode' in exhibit) connectMode(mode, { station, receive, erase: () => restart(erasure()), leave });
  serveParent(station, manifest.origins ?? []);
  return station;
}

terminalCode.catch(() => undefined);
ensureStyleSheet();
connectOwnSystem(() => void restart(nextStart));
const receive = connectLauncher({
  session,
  onArrival: refreshFiles,
  async intercept(current, uploads) {
    if (await mode?.takes?.(uploads)) return [];
    // Images come first, since a snapshot that is dropped with them needs them.
    const rest = await media.take(current, uploads);
    const [{ name, file } = {}, ...others] = rest;
    if (!name || !file || others.length > 0 || !(await isSnapshot(file))) return rest;
    restoreSnapshot(await opening, name, file);
    return [];
  },
});

// Safari lays its keyboard over the page instead of resizing it.
visualViewport?.addEventListener('resize', () => {
  if (visualViewport?.scale === 1) document.body.style.height = `${visualViewport.height}px`;
});
