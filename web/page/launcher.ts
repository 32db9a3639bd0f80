// Runs the programs that a visitor drops or picks, by typing their names at the shell.

import { byId, element, onClick, onFilesChosen } from './dom';
import { baseName, count, lacksLibrary, shellQuote } from './format';
import { bringIn } from './import-flow';
import { attempt, dismiss, notify } from './notices';
import { uncoverTerminal } from './side-panel';
import { makeRoom } from './tray';
import type { Session } from '../console/session';
import { type Arrival, fromDrop, fromInput, type Upload } from './upload';

/** How a verdict's advice on getting the X libraries begins; see internal/xlibs. */
const X_ADVICE = 'X11 and Motif';

const form = byId('launcher', HTMLFormElement);
const programs = byId('launcher-program', HTMLSelectElement);
const argumentsField = byId('launcher-arguments', HTMLInputElement);

/** Programs that lacked something, which a later drop may bring. */
let incomplete: Arrival[] = [];

export interface Dock {
  /** Waits for a machine, so that files dropped during the start are not turned away. */
  session: () => Promise<Session>;
  onArrival: () => void;
  /** Takes the files that are not for the machine's disk, and returns the others. */
  intercept: (session: Session, uploads: Upload[]) => Promise<Upload[]>;
}

/** Returns the function that takes in files. */
export function connectLauncher({ session, onArrival, intercept }: Dock): (uploads: Upload[]) => Promise<void> {
  const takeIn = async (uploads: Promise<Upload[]> | Upload[]) => {
    const [running, dropped] = await Promise.all([session(), uploads]);
    const files = await intercept(running, dropped);
    if (files.length === 0) return;
    const arrivals = await bringIn(running, files, onArrival);
    onArrival();
    if (arrivals.length > 0) await welcome(running, arrivals);
  };
  const receive = (uploads: Promise<Upload[]> | Upload[]) => {
    attempt('copy the files in', () => takeIn(uploads));
  };
  onFilesChosen('open', 'open-input', (files) => {
    receive(fromInput(files));
  });
  acceptDrops((transfer) => {
    receive(fromDrop(transfer));
  });
  form.addEventListener('submit', (event) => {
    event.preventDefault();
    attempt('run the program', () => session().then(launch));
  });
  onClick('launcher-close', () => (form.hidden = true));
  return takeIn;
}

function acceptDrops(use: (transfer: DataTransfer) => void): void {
  const veil = byId('drop-veil', HTMLElement);
  const carriesFiles = (event: DragEvent) => event.dataTransfer?.types.includes('Files') ?? false;
  // Enter and leave fire for every element that is crossed.
  let depth = 0;
  window.addEventListener('dragenter', (event) => {
    if (carriesFiles(event)) veil.hidden = ++depth === 0;
  });
  window.addEventListener('dragleave', (event) => {
    if (carriesFiles(event)) veil.hidden = (depth = Math.max(depth - 1, 0)) === 0;
  });
  window.addEventListener('dragover', (event) => {
    if (carriesFiles(event)) event.preventDefault();
  });
  window.addEventListener('drop', (event) => {
    if (!event.dataTransfer || !carriesFiles(event)) return;
    event.preventDefault();
    depth = 0;
    veil.hidden = true;
    if (!document.body.classList.contains('kiosk')) use(event.dataTransfer);
  });
}

/** Says what arrived, and starts the program if there is exactly one. */
async function welcome(session: Session, arrivals: Arrival[]): Promise<void> {
  const { machine } = session;
  const candidates = arrivals.filter(({ kind }) => kind === 'program' || kind === 'script');
  if (candidates.length === 0 && arrivals.some(({ kind }) => kind === 'library')) {
    for (const earlier of incomplete) {
      const now = await machine.inspect(earlier.path).catch(() => undefined);
      if (now) candidates.push({ ...earlier, ...now });
    }
  }
  // A program that lacks a library may well start, but it waits in case the library is dropped next.
  const runnable = candidates.filter((candidate) => candidate.problems.length === 0 && !lacksLibrary(candidate));
  if (candidates.length > 0) incomplete = candidates.filter((candidate) => !runnable.includes(candidate));

  const copied = `Copied ${count(arrivals.length, 'file')} to ${machine.user.home}`;
  const all = [...new Set([...candidates, ...arrivals])];
  const troubles = all.flatMap(({ name, problems, warnings }) => [...problems, ...warnings].map((text) => `${name}: ${text}`));
  const stuck = all.some(({ problems }) => problems.length > 0);
  if (stuck || runnable.length < candidates.length) {
    const advice = incomplete.length > 0 && candidates.length > 0 ? ' Drop any missing library here too, or press Run to try without.' : '';
    const state = stuck ? `${arrivals.length > 1 ? 'not everything is' : 'it is not'} ready to run` : 'a library is missing';
    notify('files', { tone: 'warning', text: `${copied}, but ${state}.${advice}`, details: troubles });
  } else if (troubles.length > 0 && runnable.length > 0) {
    notify('files', { tone: 'info', text: `${copied}. ${runnable.length > 1 ? 'The programs' : 'It'} will run, with reservations.`, details: troubles });
  } else if (runnable.length === 0) {
    const details = arrivals.map(({ name, description }) => `${name}: ${description}`);
    notify('files', { tone: 'info', text: `${copied}. There is no program to run.`, details });
  } else {
    const details = runnable.flatMap(({ name, warnings }) => warnings.filter((warning) => warning.includes(X_ADVICE)).map((warning) => `${name} ${warning}`));
    if (details.length > 0) notify('files', { tone: 'warning', text: `${copied}, but no window can open here.`, details });
  }
  if (candidates.length === 0) return;

  showLauncher([...runnable, ...incomplete]);
  // A script may be an installer, which should not start unasked.
  if (runnable.length === 1 && runnable[0]?.kind === 'program') await launch(session);
  else programs.focus();
}

function showLauncher(choices: Pick<Arrival, 'name' | 'path'>[]): void {
  programs.replaceChildren(...choices.map(({ name, path }) => element('option', { value: path }, name)));
  argumentsField.value = '';
  form.hidden = false;
}

/** Starts a file that the machine has, or says why it will not run. */
export async function startFile(session: Session, path: string): Promise<void> {
  const name = baseName(path);
  const { kind, description, problems, warnings } = await session.machine.inspect(path);
  if (kind !== 'program' && kind !== 'script') {
    notify('files', { tone: 'info', text: `${name} is not a program that runs here.`, details: [description, ...problems] });
    return;
  }
  uncoverTerminal();
  showLauncher([{ name, path }]);
  if (problems.length > 0) {
    notify('files', { tone: 'warning', text: `${name} is not ready to run. Press Run to try all the same.`, details: problems });
    programs.focus();
  } else {
    if (warnings.length > 0) notify('files', { tone: 'info', text: `${name} will run, with reservations.`, details: warnings.map((text) => `It ${text}.`) });
    else dismiss('files');
    await makeRoom();
    await launch(session);
  }
}

async function launch(session: Session): Promise<void> {
  const { home } = session.machine.user;
  const path = programs.value;
  const word = path.startsWith(`${home}/`) ? `~/${shellQuote(path.slice(home.length + 1))}` : shellQuote(path);
  if (await session.enterCommand(word, argumentsField.value)) {
    dismiss('busy');
  } else {
    notify('busy', { tone: 'info', text: 'Another program has the terminal. Finish it, or stop it with Ctrl-C, and then press Run.' });
  }
}
