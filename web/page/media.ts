// Mounts the disks and CDs that a visitor drops or picks, lists them in the file panel, and ejects them.

import type { Session } from '../console/session';
import { codeOf, messageOf } from '../lib/errors';
import type { Machine, Medium } from '../quadrant';
import { byId, element, onFilesChosen } from './dom';
import type { FilePanel } from './file-panel';
import { formatSize } from './format';
import { install } from './import-flow';
import { placeOf } from './medium-place';
import { showMedium } from './medium-tray';
import { attempt, confirmAction, dismiss, notify } from './notices';
import { recall, remember } from './reload';
import { uncoverTerminal } from './side-panel';
import { action } from './tray';
import type { Upload } from './upload';

/** As many as a machine takes. A larger drop is taken for ordinary files. */
const MOST_IMAGES = 32;
/** Content decides what is mounted. A name only tells that a visitor meant a file to be. */
const IMAGE_NAME = /\.(iso|img|image|bin|nrg|dd|dsk|disk|hda|raw)$/i;
/** The second piece of a split file. Its pieces are for the import to join. */
const SECOND_PIECE = /\.(002|ab)$/;
const CUE_SHEET = /\.cue$/i;
const LARGEST_COPIED_UNASKED = 32 << 20;

/** What a visitor had mounted, which the browser does not let a page keep. */
interface Lost {
  name: string;
  size: number;
  place: string | undefined;
}

export class MediaBay {
  readonly #files: FilePanel;
  #session: Session | undefined;
  #lost = (recall('media') ?? []) as Lost[];
  /** Mounts take turns, since each looks for a free folder. */
  #lastMount: Promise<unknown> = Promise.resolve();

  constructor(files: FilePanel, session: () => Promise<Session>) {
    this.#files = files;
    onFilesChosen('media-mount', 'media-input', (chosen) => {
      attempt('mount the image', async () => {
        const running = await session();
        for (const file of chosen) await this.#insert(running, file).catch(refuse);
      });
    });
  }

  /** Follows a new machine, and gives it the images that the last one had. */
  adopt(session: Session): void {
    const { machine } = session;
    const before = this.#session?.machine.media;
    this.#session = session;
    if (!before) this.#tellOfLoss();
    const update = () => {
      this.#draw(session);
      remember('media', machine.media.filter(({ image }) => image instanceof File).map((medium): Lost => ({ name: medium.name, size: medium.size, place: placeOf(medium) })));
      this.#files.refreshSoon();
    };
    machine.addEventListener('media', update);
    update();
    if (machine.restored) return;
    for (const medium of before ?? []) {
      const { image, name } = medium;
      if (image instanceof File) attempt(`mount ${name} again`, async () => this.#mount(machine, await machine.attach(image), placeOf(medium)));
    }
  }

  /** Mounts the images among some files, and returns the other files. */
  async take(session: Session, uploads: Upload[]): Promise<Upload[]> {
    const candidates = uploads.flatMap(({ name, file }) => (file && !name.includes('/') ? [file] : []));
    if (candidates.length > MOST_IMAGES || candidates.some(({ name }) => SECOND_PIECE.test(name))) return uploads;
    const taken = new Set<File | undefined>();
    for (const file of candidates) {
      // A cue sheet only describes the image beside it.
      if ((CUE_SHEET.test(file.name) && candidates.some(({ name }) => IMAGE_NAME.test(name))) || (await this.#takeFile(session, file))) taken.add(file);
    }
    return uploads.filter(({ file }) => !taken.has(file));
  }

  async #takeFile(session: Session, file: File): Promise<boolean> {
    try {
      await this.#insert(session, file);
    } catch (error) {
      const code = codeOf(error) ?? '';
      if (code === 'medium-unrecognised' && file.size > LARGEST_COPIED_UNASKED && IMAGE_NAME.test(file.name)) {
        const text = `${messageOf(error)}. As an ordinary file it would take ${formatSize(file.size)} of the disk, or more if it unpacks.`;
        return !(await confirmAction('Copy it in?', text, 'Copy it in'));
      }
      // Whatever else keeps a file from being recognised, the import will meet it too, and say so.
      if (!/^(medium-(damaged|unsupported|no-volume)|E[A-Z]+)$/.test(code)) return false;
      refuse(error);
    }
    return true;
  }

  async #insert(session: Session, file: File): Promise<void> {
    const { machine } = session;
    const isSame = ({ image }: Medium) => image instanceof File && image.name === file.name && image.size === file.size && image.lastModified === file.lastModified;
    const present = machine.media.find(isSame);
    let medium = present ?? (await machine.attach(file));
    try {
      const earlier = this.#lost.find(({ name, size }) => name === file.name && size === file.size);
      if (medium.mounts.length === 0) medium = await this.#mount(machine, medium, earlier?.place);
      this.#lost = this.#lost.filter((lost) => lost !== earlier);
      if (earlier) this.#tellOfLoss();
      dismiss('medium');
    } catch (error) {
      // With several volumes, the list still says what is wrong with each.
      if (medium.volumes.length > 1) this.#show(session, medium);
      else if (!present) await machine.eject(medium);
      throw error;
    }
    this.#show(session, medium);
  }

  #mount(machine: Machine, medium: Medium, wanted?: string, volume?: string): Promise<Medium> {
    const next = this.#lastMount.then(async () => {
      const isCD = medium.volumes.some(({ type }) => type === 'cdfs');
      const stem = volume === undefined && isCD ? '/cdrom' : `/mnt/${volume ?? 'disk'}`;
      return machine.mount(medium, wanted !== undefined && (await isFree(machine, wanted)) ? wanted : await freeFolder(machine, stem), { volume, cdcase: isCD });
    });
    this.#lastMount = next.catch(() => undefined);
    return next;
  }

  #show(session: Session, medium: Medium): void {
    uncoverTerminal();
    showMedium(session, medium, {
      browse: this.#files.show.bind(this.#files),
      eject: eject.bind(null, session.machine, medium),
      mount: (volume) => {
        attempt(`mount ${volume ?? medium.name}`, () => this.#mount(session.machine, medium, undefined, volume));
      },
      install: ({ depot, selection }) => {
        const origin = { onChange: this.#files.refreshSoon.bind(this.#files), back: this.#show.bind(this, session, medium) };
        install(session, [{ depots: depot }], { products: [selection] }, origin);
      },
    });
  }

  #draw(session: Session): void {
    const list = byId('media-list', HTMLElement);
    const hadFocus = list.contains(document.activeElement);
    const rows = session.machine.media.map((medium) => {
      const { name, size } = medium;
      const place = placeOf(medium);
      const title = element('span', { title: `${name}, ${formatSize(size)}` }, element('strong', {}, place ?? 'not mounted'), ` ${name}`);
      const browse = action('Browse', place ?? name, this.#files.browse.bind(this.#files, place ?? '/'));
      browse.disabled = place === undefined;
      const details = action('Details', `of ${name}`, this.#show.bind(this, session, medium));
      return element('li', {}, title, browse, details, action('Eject', place ?? name, eject.bind(null, session.machine, medium)));
    });
    list.replaceChildren(...rows);
    list.hidden = rows.length === 0;
    if (hadFocus) byId('media-mount', HTMLElement).focus();
  }

  #tellOfLoss(): void {
    dismiss('lost-media');
    if (this.#lost.length === 0) return;
    const [subject, object] = this.#lost.length > 1 ? ['These images are', 'them'] : ['This image is', 'it'];
    const text = `${subject} no longer mounted, because a page cannot keep your files open across a reload. Drop ${object} here again. What you installed or copied is still there.`;
    notify('lost-media', { tone: 'info', text, details: this.#lost.map(({ name, place }) => (place === undefined ? name : `${name}, which was at ${place}`)) });
  }
}

function refuse(error: unknown): void {
  notify('medium', { tone: 'warning', text: 'The image could not be mounted.', details: messageOf(error).split('\n') });
}

function eject(machine: Machine, medium: Medium): void {
  dismiss('medium');
  machine.eject(medium).catch((error: unknown) => {
    const advice = codeOf(error) === 'EBUSY' ? ' End the programs that use it, and leave its folders with cd.' : '';
    notify('medium', { tone: 'warning', text: `The image could not be ejected.${advice}`, details: [messageOf(error)] });
  });
}

/** Whether a mount there would hide nothing. An earlier disk may have left the empty folders of its volumes. */
async function isFree(machine: Machine, folder: string, depth = 0): Promise<boolean> {
  if (machine.mounts.some(({ path }) => path === folder)) return false;
  try {
    const entries = await machine.readDir(folder);
    const free = entries.map(async ({ name, type }) => type === 'directory' && depth === 0 && isFree(machine, `${folder}/${name}`, 1));
    return (await Promise.all(free)).every(Boolean);
  } catch (error) {
    return codeOf(error) === 'ENOENT';
  }
}

async function freeFolder(machine: Machine, stem: string): Promise<string> {
  for (let number = 1; number <= MOST_IMAGES; number++) {
    const folder = number === 1 ? stem : `${stem}${number}`;
    if (await isFree(machine, folder)) return folder;
  }
  throw new Error(`${stem} and the folders numbered after it are all in use`);
}
