// Imports what the visitor drops or picks, with progress, and with a question before any file is replaced.

import { codeOf, messageOf } from '../lib/errors';
import type { ImportedProgram, ImportOptions, ImportReport, ImportSource, Machine } from '../quadrant';
import { lacksLibrary, parentOf, shellQuote } from './format';
import { hideProgress, type PanelActions, showProgress, showReport } from './import-panel';
import { attempt, confirmAction, dismiss, notify } from './notices';
import { offerSystem } from './own-system';
import { makeRoom } from './tray';
import type { Session } from '../console/session';
import type { Arrival, Upload } from './upload';

/** A quick import shows no progress bar. */
const PATIENCE_MS = 250;
/** How the importer ends a refusal that the option `salvage` avoids. */
const SALVAGE_OFFER = /can be salvaged$/;
/** The end of the name of a split file's first piece. */
const FIRST_PIECE = /(0+[01]|(?<=part)1|aa+)$/;

/** What the visitor may do about a refusal. */
interface Remedies {
  system?: () => void;
  salvage?: () => void;
}

interface Origin extends Partial<Pick<PanelActions, 'back'>> {
  onChange: () => void;
}

/** The import that the panel shows. */
let shown: { session: Session; report: ImportReport; actions: PanelActions } | undefined;
/** Imports take turns, since they share the progress bar and the dialog. */
let lastImport: Promise<unknown> = Promise.resolve();

/**
 * Installs files in the user's home. The panel presents whatever had to be unpacked;
 * plain files are returned instead, for the launcher.
 */
export async function bringIn(session: Session, uploads: Upload[], onChange: () => void): Promise<Arrival[]> {
  const { machine } = session;
  const sources = toSources(uploads);
  const [only, other] = sources;
  const onSystem = () => {
    if (!only) return;
    const size = uploads.reduce((sum, { file }) => sum + (file?.size ?? 0), 0);
    const candidate = { name: only.name, size, source: 'data' in only ? only.data : only };
    offerSystem(`${only.name} looks like an HP-UX system.`, candidate, install.bind(null, session, sources, {}, { onChange }));
  };
  const salvage = install.bind(null, session, sources, { salvage: true }, { onChange });
  const report = await importWithCare(machine, sources, { systems: other !== undefined }, { system: onSystem, salvage });
  if (!report) return [];
  const unpacked = report.sources.some(({ layers }) => layers.some((layer) => layer !== 'folder'));
  if (unpacked || report.notes.length > 0 || report.programs.some(({ searchPath }) => searchPath)) {
    present(session, report, sources, {}, { onChange });
    return [];
  }
  if (report.programs.length === 0 && (await supplyLibraries(session, report.libraries))) return [];
  const arrivals: Arrival[] = [];
  for (const path of report.paths) {
    const name = path.startsWith(`${machine.user.home}/`) ? path.slice(machine.user.home.length + 1) : path;
    arrivals.push({ name, path, ...(await machine.inspect(path)) });
  }
  return arrivals;
}

/** Imports, and shows the result in the panel. */
export function install(session: Session, sources: ImportSource[], options: ImportOptions, origin: Origin): void {
  attempt('import the files', async () => {
    const salvage = install.bind(null, session, sources, { ...options, salvage: true }, origin);
    const report = await importWithCare(session.machine, sources, options, { salvage });
    origin.onChange();
    if (report) present(session, report, sources, options, origin);
  });
}

function toSources(uploads: Upload[]) {
  const files: { name: string; data: File }[] = [];
  const folders = new Map<string, { name: string; data?: Blob }[]>();
  for (const { name, file } of uploads) {
    const [top = '', ...below] = name.split('/');
    if (file && below.length === 0) {
      files.push({ name, data: file });
      continue;
    }
    const folder = folders.get(top) ?? [];
    folders.set(top, folder);
    if (below.length > 0) folder.push({ name: below.join('/'), ...(file && { data: file }) });
  }
  return [...files, ...[...folders].map(([name, files]) => ({ name, files }))];
}

/** Returns nothing if the import was refused or cancelled, which the visitor then knows. */
function importWithCare(machine: Machine, sources: ImportSource[], options: ImportOptions, { system, salvage }: Remedies = {}): Promise<ImportReport | undefined> {
  const next = lastImport.then(async () => {
    dismiss('files');
    try {
      return await importWithProgress(machine, sources, { ...options, replace: false }).catch(async (error: unknown) => {
        if (codeOf(error) !== 'import-exists') throw error;
        if (!(await confirmAction('Replace files?', `${messageOf(error)}.`, 'Replace'))) return undefined;
        return importWithProgress(machine, sources, options);
      });
    } catch (error) {
      if (codeOf(error) === 'import-system') system?.();
      else if (error instanceof DOMException && error.name === 'AbortError') notify('files', { tone: 'info', text: 'Cancelled. Nothing was installed.' });
      else {
        const offer = salvage && SALVAGE_OFFER.test(messageOf(error)) && { action: { label: 'Salvage', run: salvage, optional: true } };
        notify('files', { tone: 'warning', text: 'Nothing was installed.', details: messageOf(error).split('\n'), ...offer });
      }
      return undefined;
    }
  });
  lastImport = next;
  return next;
}

async function importWithProgress(machine: Machine, sources: ImportSource[], options: ImportOptions): Promise<ImportReport> {
  const controller = new AbortController();
  const cancel = () => {
    controller.abort();
  };
  let latest: Parameters<typeof showProgress>[0] = { phase: options.scripts ? 'configuring' : 'reading', done: 0, total: 0, name: '' };
  // A timer, and not each report: a script that waits makes none.
  const timer = setInterval(() => {
    showProgress(latest, cancel);
  }, PATIENCE_MS);
  try {
    return await machine.importFiles(sources, { ...options, signal: controller.signal, onProgress: (progress) => (latest = progress) });
  } finally {
    clearInterval(timer);
    hideProgress();
  }
}

function present(session: Session, report: ImportReport, sources: ImportSource[], options: ImportOptions, origin: Origin): void {
  const actions: PanelActions = {
    run: (program, argumentText) => {
      attempt('run the program', () => run(session, program, argumentText));
    },
    // Some scripts must come before the files, so the whole installation is made again.
    runScripts: () => {
      install(session, sources, { ...options, scripts: true }, origin);
    },
    installAtRoot: () => {
      install(session, sources, { ...options, folder: '/' }, origin);
    },
    unpack: (path) => {
      install(session, piecesOf(path, report.paths).map((path) => ({ path })), { folder: parentOf(path) }, origin);
    },
    back: origin.back,
  };
  show({ session, report, actions });
}

/** Returns a path, with any others that are named as its later pieces. */
function piecesOf(first: string, paths: string[]): string[] {
  const stem = first.replace(FIRST_PIECE, '');
  const suffix = first.endsWith('a') ? new RegExp(`^[a-z]{${first.length - stem.length}}$`) : /^\d+$/;
  return stem === first ? [first] : paths.filter((path) => path.startsWith(stem) && suffix.test(path.slice(stem.length)));
}

function show(next: NonNullable<typeof shown>): void {
  const close = showReport(next.report, next.actions, () => (shown = undefined));
  shown = next;
  next.session.machine.addEventListener('close', close);
}

/** Copies libraries to the folder of each program in the panel that names one as missing, where the loader looks. */
async function supplyLibraries(session: Session, libraries: string[]): Promise<boolean> {
  if (shown?.session !== session) return false;
  const { report, actions } = shown;
  const lacking = report.programs.filter(lacksLibrary);
  if (lacking.length === 0 || libraries.length === 0) return false;
  const { machine } = session;
  for (const folder of new Set(lacking.map(({ path }) => parentOf(path)))) {
    await importWithCare(machine, libraries.map((path) => ({ path })), { folder });
  }
  for (const program of lacking) Object.assign(program, await machine.inspect(program.path));
  show({ session, report, actions });
  return true;
}

async function run(session: Session, { path, root, searchPath }: ImportedProgram, argumentText: string): Promise<void> {
  await makeRoom();
  const command = (searchPath ? `SHLIB_PATH=${shellQuote(searchPath)} ` : '') + shellQuote(path);
  const entered = root
    ? await session.enterCommand(`su root -c ${shellQuote(`${command} ${argumentText}`.trimEnd())}`, '')
    : await session.enterCommand(command, argumentText);
  if (entered) dismiss('busy');
  else notify('busy', { tone: 'info', text: 'Another program has the terminal. Finish it, or stop it with Ctrl-C, and then press Run.' });
}
