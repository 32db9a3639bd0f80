// Keeps the studio's form and the project's fields and pictures the same.

import { messageOf } from '../lib/errors';
import { byId, onClick, onFilesChosen } from '../page/dom';
import type { Fields } from './manifest';
import type { Project } from './project';
import { tell } from './status';

export function tellOfUnsaved(error: unknown): void {
  tell('warning', `The browser is not keeping this work (${messageOf(error)}). Download it before you leave.`);
}

export class StudioForm {
  readonly #form = byId('studio-form', HTMLFormElement);
  readonly #project: () => Project;
  /** The command that came from the terminal, which the next one may replace. */
  #suggested = '';

  constructor(project: () => Project) {
    this.#project = project;
    this.#form.onsubmit = () => false;
    this.#form.oninput = ({ target }) => {
      const { name, type, value, checked } = target as HTMLInputElement;
      this.change({ [name]: type === 'checkbox' ? checked : value, ...(name === 'command' && { start: 'command' }) });
    };
    onFilesChosen('studio-picture', 'studio-picture-input', (files) => {
      for (const file of files) this.#addPicture(file);
    });
    onFilesChosen('studio-cover', 'studio-cover-input', ([file]) => {
      if (file) this.setCover(file);
    });
    onClick('studio-uncover', this.change.bind(this, { preview: '' }));
    this.draw();
  }

  change(fields: Partial<Fields>): void {
    Object.assign(this.#project().fields, fields);
    this.draw('preview' in fields);
    try {
      this.#project().saveFields();
    } catch (error) {
      tellOfUnsaved(error);
    }
  }

  draw(withCover = true): void {
    const { fields, files, original } = this.#project();
    for (const [name, value] of Object.entries(fields)) {
      const control = this.#form.elements.namedItem(name) as HTMLInputElement;
      if (typeof value === 'boolean') control.checked = value;
      else if (control.value !== value) control.value = value;
    }
    byId('studio-saved', HTMLElement).hidden = original.snapshot === undefined;
    if (!withCover) return;
    const [thumbnail, cover] = [byId('studio-thumbnail', HTMLImageElement), files.get(fields.preview)];
    URL.revokeObjectURL(thumbnail.src);
    if (cover) thumbnail.src = URL.createObjectURL(cover);
    thumbnail.hidden = byId('studio-uncover', HTMLElement).hidden = !cover;
  }

  /** Offers a command that the page has run, unless the curator has written one. */
  suggest(command: string): void {
    const { fields } = this.#project();
    if (fields.command !== '' && fields.command !== this.#suggested) return;
    this.change({ command, ...(fields.command === '' && fields.start === 'shell' && { start: 'command' }) });
    this.#suggested = command;
  }

  setCover(picture: Blob): void {
    this.change({ preview: this.#keep('studio/cover', picture) });
  }

  #addPicture(file: File): void {
    const { files, fields } = this.#project();
    const plain = file.name.replace(/^\.+|[^\p{L}\p{N}._-]+/gu, '-');
    let name = `pictures/${plain}`;
    for (let number = 2; files.has(name); number++) name = `pictures/${number}-${plain}`;
    const at = (this.#form.elements.namedItem('placard') as HTMLTextAreaElement).selectionEnd;
    const parts = [fields.placard.slice(0, at), `![${plain.replace(/\.\w+$/, '')}](${this.#keep(name, file)})`, fields.placard.slice(at)];
    this.change({ markdown: true, placard: parts.map((part) => part.trim()).filter(Boolean).join('\n\n') });
  }

  #keep(name: string, picture: Blob): string {
    const project = this.#project();
    project.files.set(name, picture);
    // A File would stay tied to the curator's disk, where it may be moved.
    picture.arrayBuffer().then((bytes) => {
      project.files.set(name, new Blob([bytes]));
      return project.saveFiles();
    }).catch(tellOfUnsaved);
    return name;
  }
}
