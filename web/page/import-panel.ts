// Shows an import's progress, and then what it brought.

import type { ControlScript, ImportedProgram, ImportProgress, ImportReport } from '../quadrant';
import { button, byId, element } from './dom';
import { baseName, count, formatSize, lacksLibrary, parentOf, sentence } from './format';
import { action, row, rowTitle, Tray } from './tray';

export interface PanelActions {
  run: (program: ImportedProgram, argumentText: string) => void;
  runScripts: () => void;
  installAtRoot: () => void;
  unpack: (path: string) => void;
  /** Returns to the list that the import was chosen from. */
  back: (() => void) | undefined;
}

const PHASES = { reading: 'Reading', installing: 'Installing', configuring: 'Running', checking: 'Checking' };

let meter: { row: HTMLElement; label: HTMLElement; bar: HTMLProgressElement } | undefined;

export function showProgress({ phase, done, total, name }: ImportProgress, cancel: () => void): void {
  if (!meter) {
    const label = element('span');
    const bar = element('progress', { ariaLabel: 'Import' });
    meter = { row: element('div', { id: 'import-progress' }, label, bar, button('Cancel', cancel)), label, bar };
    byId('notices', HTMLElement).after(meter.row);
  }
  meter.label.textContent = `${PHASES[phase]} ${baseName(name)}`;
  meter.bar.value = total > 0 ? done / total : 0;
}

export function hideProgress(): void {
  meter?.row.remove();
  meter = undefined;
}

/** Shows a report in place of the last one, and returns a function that closes it. */
export function showReport(report: ImportReport, actions: PanelActions, onClose: () => void): () => void {
  const { programs, archives, scripts, products, sources, notes } = report;
  const argumentsField = element('input', { ariaLabel: 'Arguments for these programs', placeholder: 'arguments', spellcheck: false });
  argumentsField.autocapitalize = 'off';
  const controls = [...(programs.length > 0 ? [argumentsField] : []), ...(actions.back ? [action('Back', 'to the products', actions.back)] : [])];
  const tray = new Tray('imported', ['What was imported', 'Programs and notes'], controls, onClose);
  tray.withList = [argumentsField];
  const origins = products.length > 0
    ? products.map(({ tag, revision, title }) => [tag, revision, title !== tag && title && `(${title})`].filter(Boolean).join(' '))
    : sources.map(({ name, description }) => `${name} (${description})`);
  tray.setTitle(summaryOf(report), `From ${origins.join(', ')}`, origins.join('\n'));
  const run = (program: ImportedProgram) => {
    actions.run(program, argumentsField.value);
  };
  tray.setRows([
    ...scriptRows(scripts, actions).map((row) => () => row),
    ...programs.map((program) => () => programRow(program, run)),
    ...archives.map((path) => () => archiveRow(path, actions)),
    ...notes.map((note) => () => row('note', undefined, [note])),
    ...(report.relocated ? [() => relocationRow(actions)] : []),
  ]);
  tray.open();
  return tray.close.bind(tray);
}

function summaryOf({ paths, bytes, programs }: ImportReport): string {
  const installed = `Installed ${count(paths.length, 'file')} (${formatSize(bytes)})${paths.length > 0 ? ` in ${commonFolder(paths)}` : ''}.`;
  const ready = programs.filter(({ problems }) => problems.length === 0).length;
  if (programs.length === 0) return `${installed} There is no program to run.`;
  return `${installed} ${ready === programs.length ? '' : `${ready} of `}${count(programs.length, 'program')} will run.`;
}

/** The paths are sorted, so the first and last differ most. */
function commonFolder(paths: string[]): string {
  let folder = parentOf(paths[0] ?? '/');
  while (folder !== '/' && !paths.at(-1)?.startsWith(`${folder}/`)) folder = parentOf(folder);
  return folder;
}

function pathOf(path: string): HTMLElement {
  return rowTitle(baseName(path), `in ${parentOf(path)}`);
}

function archiveRow(path: string, actions: PanelActions): HTMLElement {
  const unpack = () => {
    actions.unpack(path);
  };
  return row('note', pathOf(path), ['An archive that came with the other files.'], action('Unpack', baseName(path), unpack));
}

function relocationRow({ installAtRoot }: PanelActions): HTMLElement {
  return row('note', undefined, ['Programs may look for their files at the original paths.'], button('Import into /', installAtRoot));
}

function programRow(program: ImportedProgram, runProgram: (program: ImportedProgram) => void): HTMLElement {
  const { path, description, problems, warnings, root } = program;
  const run = () => {
    runProgram(program);
  };
  const advice = lacksLibrary(program) ? ['Drop that library here too.'] : [];
  if (problems.length === 0) {
    const lines = [`${sentence(description)} It will run${root ? ', as root' : ''}.`, ...warnings.map((warning) => `It ${warning}.`), ...advice];
    return row('ready', pathOf(path), lines, action('Run', baseName(path), run));
  }
  const lines = [...problems.map((problem) => `It will not run: ${problem}.`), ...advice];
  return row('stuck', pathOf(path), lines, action('Try', baseName(path), run));
}

function scriptRows(scripts: ControlScript[], actions: PanelActions): HTMLElement[] {
  if (scripts.some(({ status }) => status === null)) {
    const offer = `The depot has ${count(scripts.length, 'control script')} to set it up, which would run as root: ${scripts.map(({ name }) => name).join(', ')}.`;
    return [row('note', undefined, [offer], button('Run scripts', actions.runScripts))];
  }
  return scripts.map(({ name, status, output }) => {
    const item = row(status === 0 ? 'ready' : 'stuck', undefined, [`The script ${name} ${status === 0 ? 'succeeded' : `ended with status ${status ?? 0}`}.`]);
    if (output) item.firstElementChild?.append(element('pre', {}, output.trimEnd()));
    return item;
  });
}
