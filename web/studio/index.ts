// The studio, `?studio`: a machine with a disk of its own, and beside it the window that makes an exhibit of it.

import type { Station } from '../console/station';
import { gather } from '../lib/gather';
import { byId, element, onClick, onFilesChosen } from '../page/dom';
import type { Controls, Mode, PageParts } from '../page/modes';
import type { Upload } from '../page/upload';
import { Machine, type MachineOptions } from '../quadrant.js';
import { StudioForm, tellOfUnsaved } from './form';
import { runPacker, type Watch } from './packer';
import panel from './panel.html';
import { Project } from './project';
import { publish } from './publish';
import { takeScreenshot } from './screenshot';
import { follow, tell } from './status';
import style from './studio.css';

const ROOM_BESIDE = '(min-width: 901px)';
const PAGE_HEAD = 8 << 10;
/** Enough of a zip's list of files, which is at its end. */
const ZIP_TAIL = 4 << 20;

async function isExhibit(file: Blob): Promise<boolean> {
  const head = await file.slice(0, PAGE_HEAD).text();
  if (head.startsWith('PK')) return (await file.slice(-ZIP_TAIL).text()).includes('exhibit.schema.json');
  return /^<!doctype html>/i.test(head) && head.includes('<meta name="quadrant-exhibit"');
}

class Studio implements Mode {
  readonly #page: PageParts;
  readonly #disk: string;
  #project: Project;
  /** What the next machine goes on from. */
  #snapshot: Blob | undefined;
  #reopen: ((file: File) => void) | undefined;

  constructor(page: PageParts, project: Project) {
    this.#page = page;
    this.#project = project;
    this.#disk = project.name;
  }

  options(): MachineOptions {
    return { ...this.#project.options, disk: this.#disk, snapshot: this.#snapshot };
  }

  async takes([first, other]: Upload[]): Promise<boolean> {
    if (!first?.file || other || !(await isExhibit(first.file))) return false;
    this.#reopen?.(first.file);
    return true;
  }

  attach(controls: Controls): void {
    const { station } = controls;
    document.head.append(element('style', {}, style));
    // eslint-disable-next-line no-restricted-properties -- a constant, with nobody's text in it
    byId('desktop', HTMLElement).insertAdjacentHTML('beforeend', panel);
    document.body.append(byId('studio-stage', HTMLElement));
    document.title = 'Quadrant studio';
    const form = new StudioForm(() => this.#project);
    const show = this.#page.sidePanel('studio');
    show(true);
    this.#followCommands(station, form);

    for (const kind of ['preview', 'zip', 'page'] as const) {
      onClick(`studio-${kind}`, () => { follow('make the exhibit', (watch) => publish(kind, this.#project, station, watch)); });
    }
    this.#reopen = (file) => {
      show(true);
      follow(`open ${file.name}`, (watch) => this.#open(file, controls, form, watch));
    };
    onFilesChosen('studio-reopen', 'studio-reopen-input', ([file]) => {
      if (file) this.#reopen?.(file);
    });
    onClick('studio-add', () => { byId('open-input', HTMLElement).click(); });
    // On a narrow screen the studio would hide what becomes of the files.
    byId('open-input', HTMLElement).addEventListener('change', () => {
      if (!matchMedia(ROOM_BESIDE).matches) show(false);
    });
    onClick('studio-new', () => { follow('start afresh', async () => this.#replace(await Project.of(this.#disk), controls, form)); });
    onClick('studio-bring', () => { follow('copy your disk', (watch) => this.#copyDisk(station, watch)); });
    onClick('studio-screenshot', () => { follow('take a screenshot', async () => { form.setCover(await takeScreenshot(station)); }); });
    onClick('studio-leave', () => void controls.leave(''));
  }

  #followCommands(station: Station, form: StudioForm): void {
    station.addEventListener('ready', () => {
      void station.session().then((session) => {
        this.#snapshot = undefined;
        session.onCommand = (line) => { form.suggest(line.replace(/^~(?=\/)/, session.machine.user.home)); };
      });
    });
  }

  /** The work at hand stays until the other exhibit has been seen to start. */
  async #open(file: File, controls: Controls, form: StudioForm, watch: Watch): Promise<void> {
    const project = await Project.of(this.#disk, (await runPacker({ type: 'reopen', file }, watch)).files);
    await (await Machine.create({ ...project.options, snapshot: project.snapshot, paused: true })).close();
    watch.signal.throwIfAborted();
    await this.#replace(project, controls, form);
  }

  async #replace(project: Project, { erase }: Controls, form: StudioForm): Promise<void> {
    const text = "The studio's words, pictures and machine will be erased. What you have downloaded can be opened again.";
    if (!(await this.#page.confirmAction('Replace the work in the studio?', text, 'Replace'))) return;
    [this.#project, this.#snapshot] = [project, project.snapshot];
    form.change({ preview: project.fields.preview });
    await Promise.all([project.saveFiles().catch(tellOfUnsaved), erase()]);
  }

  async #copyDisk(station: Station, { onProgress }: Watch): Promise<void> {
    const text = "All files of your own disk will be copied to the studio's, over any of the same name, and will be published unless you remove them.";
    if (!(await this.#page.confirmAction('Copy your disk?', text, 'Copy'))) return;
    onProgress('Copying');
    const own = await Machine.create({ disk: this.#page.name, save: false, paused: true });
    const files = await own.exportTar().then(gather).finally(own.close.bind(own));
    await (await station.session()).machine.importTar(files);
    tell('info', 'Your files have been copied. Files shows them.');
  }
}

export async function openMode(page: PageParts): Promise<Mode> {
  return new Studio(page, await Project.recall(`${page.name}#studio`));
}
