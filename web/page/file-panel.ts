// The file panel: browse, upload, download, and export, import or reset the disk.

import type { FileInfo, Machine } from '../quadrant';
import { button, byId, download, element, onClick, onFilesChosen } from './dom';
import { baseName, count, formatSize, joinPath, parentOf } from './format';
import { attempt, confirmAction, dismiss, notify } from './notices';
import { sidePanel } from './side-panel';
import { fromInput, upload } from './upload';

const ROWS_AT_A_TIME = 500;
const REFRESH_DELAY_MS = 400;
const EXECUTABLE = 0o111;

interface Row extends FileInfo {
  /** What a symbolic link leads to. */
  opensAs: FileInfo['type'];
}

function isReadOnly({ mounts }: Machine, name: string): boolean {
  return mounts.filter(({ path }) => `${name}/`.startsWith(joinPath(path, ''))).at(-1)?.readOnly ?? false;
}

export class FilePanel {
  readonly #panel = byId('files', HTMLElement);
  readonly #list = byId('files-list', HTMLElement);
  readonly #machine: () => Machine;
  readonly #start: (path: string) => void;
  readonly #setOpen: (open: boolean) => void;
  #folder = '/';
  #mostRows = ROWS_AT_A_TIME;
  /** What the list shows, so that a refresh that changes nothing does not disturb the focus. */
  #drawn = '';
  #refreshDue = false;

  constructor(machine: () => Machine, reset: () => void, start: (path: string) => void) {
    this.#machine = machine;
    this.#start = start;
    this.#setOpen = sidePanel('files', () => {
      this.browse(this.#folder);
    });
    onClick('files-reset', reset);
    onClick('files-download', () => {
      this.#downloadFolder(this.#folder);
    });
    onClick('files-export', () => {
      this.#download('quadrant-disk.tar', () => this.#machine().exportTar());
    });
    const add = (files: File[]) => {
      this.#change('upload', () => this.#upload(files));
    };
    onFilesChosen('files-upload', 'files-upload-input', add);
    onFilesChosen('files-upload-folder', 'files-upload-folder-input', add);
    onFilesChosen('files-import', 'files-import-input', ([archive]) => {
      if (archive) this.#change(`import ${archive.name}`, () => this.#import(archive));
    });
  }

  browse(folder: string): void {
    this.#mostRows = ROWS_AT_A_TIME;
    if (this.#panel.hidden) this.#folder = folder;
    else attempt(`open ${folder}`, () => this.#draw(folder));
  }

  /** Opens the panel at a folder. */
  show(folder: string): void {
    this.browse(folder);
    if (this.#panel.hidden) this.#setOpen(true);
    this.#list.focus();
  }

  /** Notes that files may have changed. */
  refreshSoon(): void {
    if (this.#panel.hidden || this.#refreshDue) return;
    this.#refreshDue = true;
    setTimeout(() => {
      this.#refreshDue = false;
      void this.#refresh();
    }, REFRESH_DELAY_MS);
  }

  /** Redraws the folder or, if it has gone, the nearest one above it. */
  async #refresh(): Promise<void> {
    for (let folder = this.#folder; ; folder = parentOf(folder)) {
      try {
        await this.#draw(folder);
        return;
      } catch {
        if (folder === '/') return;
      }
    }
  }

  async #draw(folder: string): Promise<void> {
    const machine = this.#machine();
    const previous = this.#folder;
    const rows = await Promise.all(
      (await machine.readDir(folder)).map(async (entry): Promise<Row> => {
        const target = entry.type === 'symlink' ? await machine.stat(joinPath(folder, entry.name)).catch(() => entry) : entry;
        return { ...entry, opensAs: target.type };
      }),
    );
    // A refresh must not undo a move that the visitor made meanwhile.
    if (folder === previous && this.#folder !== previous) return;
    this.#folder = folder;
    rows.sort((a, b) => Number(b.opensAs === 'directory') - Number(a.opensAs === 'directory'));
    const visible = rows.slice(0, this.#mostRows);
    const readOnly = isReadOnly(machine, folder);
    const picture = JSON.stringify([folder, readOnly, machine.mounts, rows.length, visible]);
    if (picture === this.#drawn) return;
    this.#drawn = picture;

    const hadFocus = this.#panel.contains(document.activeElement);
    this.#drawTrail(folder);
    for (const id of ['files-upload', 'files-upload-folder']) byId(id, HTMLButtonElement).disabled = readOnly;
    const items = visible.map((row) => this.#drawRow(joinPath(folder, row.name), row));
    if (rows.length === 0) items.push(element('li', { className: 'empty' }, 'This folder is empty.'));
    if (rows.length > visible.length) {
      const more = button(`Show more (${rows.length - visible.length} left)`, () => {
        this.#mostRows += ROWS_AT_A_TIME;
        void this.#refresh();
      });
      items.push(element('li', { className: 'empty' }, more));
    }
    this.#list.replaceChildren(...items);
    if (folder !== previous) this.#list.scrollTop = 0;
    if (hadFocus && !this.#panel.contains(document.activeElement)) this.#list.focus();
  }

  #drawTrail(folder: string): void {
    const steps = [folder];
    for (let path = folder; path !== '/'; ) steps.unshift((path = parentOf(path)));
    const links = steps.map((path) =>
      button(`${baseName(path)}/`, () => {
        this.browse(path);
      }),
    );
    links.at(-1)?.setAttribute('aria-current', 'location');
    byId('files-trail', HTMLElement).replaceChildren(...links);
  }

  #drawRow(path: string, { name, type, opensAs, size, mode, modified }: Row): HTMLElement {
    const isFolder = opensAs === 'directory';
    const open = () => {
      this.browse(path);
    };
    const label = isFolder ? button(name, open, 'name') : element('span', { className: 'name' }, name);
    label.title = `${name}\nmode ${mode.toString(8)}, modified ${modified.toLocaleString()}`;
    const detail = { file: formatSize(size), directory: '', symlink: 'link', special: 'special' }[type];
    const row = element('li', { className: isFolder ? 'folder' : 'file' }, label, element('span', { className: 'size' }, detail));

    const action = (verb: string, symbol: string, run: () => void) =>
      element('button', { type: 'button', className: 'icon', ariaLabel: `${verb} ${name}`, title: verb, onclick: run }, symbol);
    const download = action('Download', '↓', () => {
      if (isFolder) this.#downloadFolder(path);
      else this.#download(name, () => this.#machine().streamFile(path));
    });
    download.disabled = !isFolder && opensAs !== 'file';
    const remove = action('Delete', '×', () => {
      this.#change(`delete ${name}`, async () => {
        const text = `${path}${type === 'directory' ? ', and everything in it,' : ''} will be deleted for good.`;
        if (await confirmAction('Delete?', text, 'Delete')) await this.#machine().remove(path);
      });
    });
    remove.disabled = isReadOnly(this.#machine(), path);
    if (opensAs === 'file' && mode & EXECUTABLE) row.append(action('Start', '▸', this.#start.bind(null, path)));
    row.append(download, remove);
    return row;
  }

  #change(what: string, action: () => Promise<void>): void {
    attempt(what, () => action().finally(() => this.#refresh()));
  }

  async #upload(files: File[]): Promise<void> {
    const folder = this.#folder;
    const { length } = await upload(this.#machine(), folder, fromInput(files));
    if (length > 0) notify('files', { tone: 'info', text: `Copied ${count(length, 'file')} to ${folder}.` });
  }

  async #import(archive: File): Promise<void> {
    const text = `${archive.name} will be unpacked at the root of the disk, replacing files of the same names.`;
    if (!(await confirmAction('Import this archive?', text, 'Import'))) return;
    notify('files', { tone: 'info', text: `Importing ${archive.name}…` });
    await this.#machine().importTar(archive);
    await this.#machine().sync();
    notify('files', { tone: 'info', text: `Imported ${archive.name}.` });
  }

  #downloadFolder(path: string): void {
    const name = baseName(path) || 'root';
    this.#download(`${name}.tar`, () => this.#machine().exportTar(path, { name }));
  }

  #download(name: string, open: () => Promise<ReadableStream<Uint8Array>>): void {
    attempt(`download ${name}`, async () => {
      notify('files', { tone: 'info', text: `Preparing ${name}…` });
      // Response hides the cause of a stream's failure, so it is caught on the way.
      const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>();
      const copied = (await open()).pipeTo(writable);
      const blob = new Response(readable, { headers: { 'Content-Type': 'application/octet-stream' } }).blob();
      await Promise.allSettled([blob, copied]);
      await copied;
      download(name, await blob);
      dismiss('files');
    });
  }
}
