// A machine's disks and CDs: it sends their images to the worker, and keeps the list of what is mounted.

import type * as api from '../quadrant';
import type { Connection } from './connection';
import { messageOf, QuadrantError } from './errors';
import { decodeName, encodeName } from './names';
import type { Name, RangeRequest, WithNames } from './protocol';
import { type Ranges, rangesOfAddress, rangesOfBlob } from './ranges';
import { toBlob } from './streams';

/** Without a blob or a path, the worker asks for ranges of `source`. */
export type SentImage = { name: Name; trusted: boolean } & ({ path: Name } | { source: number; size: number; blob: Blob | undefined });

export interface SentMedia {
  media: (WithNames<Omit<api.Medium, 'image' | 'mounts' | 'volumes'>, 'name'> & { source: number; volumes: WithNames<api.Volume, 'label' | 'lastMounted'>[] })[];
  /** A medium of 0 is none. */
  mounts: WithNames<Required<api.Mount>, 'path' | 'source'>[];
}

type Image = api.MediumSetting['image'];

const UNNAMED = 'image';

export function isGuestFile(image: Image): image is { path: string } {
  return Object(image) === image && 'path' in (image as object) && !(image instanceof Blob);
}

function nameOf(url: URL): string {
  const name = /^(blob|data):$/.test(url.protocol) ? '' : url.pathname.replace(/.*\//, '');
  try {
    return decodeURIComponent(name) || UNNAMED;
  } catch {
    return name;
  }
}

async function open(image: api.ImageSource): Promise<[name: string, ranges: Ranges]> {
  if (typeof image === 'string' || image instanceof URL) {
    const url = new URL(image, typeof document === 'undefined' ? location.href : document.baseURI);
    return [nameOf(url), await rangesOfAddress(url)];
  }
  if (!(image instanceof Blob || image instanceof ArrayBuffer || ArrayBuffer.isView(image))) throw new TypeError('an image must be a Blob, bytes or an address');
  return [image instanceof File ? image.name : UNNAMED, rangesOfBlob(await toBlob(image))];
}

export class Drives {
  media: readonly api.Medium[] = [];
  mounts: readonly api.Mount[] = [];
  onChange: () => void = () => undefined;

  readonly #connection: Connection;
  readonly #sources = new Map<number, { image: api.ImageSource; ranges: Ranges }>();
  #lastSource = 0;
  #sourcesInUse: number[] = [];

  constructor(connection: Connection) {
    this.#connection = connection;
    connection.onMedia = this.update.bind(this);
    // Only a machine that has closed meanwhile refuses the answer.
    connection.onRange = (request) => void this.#supply(request).catch(() => undefined);
  }

  async #supply({ id, source, offset, length }: RangeRequest): Promise<void> {
    const answer = await this.#sources.get(source)?.ranges.read(offset, length).catch(messageOf);
    await this.#connection.call('supply', { id, answer: answer ?? 'the medium has been ejected' });
  }

  update(sent: SentMedia): void {
    this.mounts = sent.mounts.map(({ path, source, medium, volume, ...rest }) => ({
      ...rest,
      path: decodeName(path),
      source: decodeName(source),
      ...(medium !== 0 && { medium, volume }),
    }));
    this.media = sent.media.map(({ source, name, volumes, ...rest }) => ({
      ...rest,
      name: decodeName(name),
      image: this.#sources.get(source)?.image,
      volumes: volumes.map((volume) => ({ ...volume, label: decodeName(volume.label), lastMounted: decodeName(volume.lastMounted) })),
      mounts: this.mounts.filter(({ medium }) => medium === rest.id),
    }));
    const inUse = sent.media.map(({ source }) => source);
    for (const source of this.#sourcesInUse) if (!inUse.includes(source)) this.#sources.delete(source);
    this.#sourcesInUse = inUse;
    this.onChange();
  }

  /** Makes an image ready for the worker to read. */
  async send(image: Image, options: api.AttachOptions): Promise<SentImage> {
    if (!isGuestFile(image)) return this.sendImage(image, options);
    return { name: encodeName(options.name ?? image.path.replace(/.*\//, '')), trusted: options.trusted ?? false, path: encodeName(image.path) };
  }

  async sendImage(image: api.ImageSource, { name, trusted = false }: api.AttachOptions = {}): Promise<SentImage> {
    const [ownName, ranges] = await open(image);
    const sent = { name: encodeName(name ?? ownName), trusted, source: ++this.#lastSource, size: ranges.size };
    this.#sources.set(sent.source, { image, ranges });
    return { ...sent, blob: WORKER_READS_BLOBS ? ranges.blob : undefined };
  }

  async attach(image: Image, options: api.AttachOptions): Promise<api.Medium> {
    const sent = await this.send(image, options);
    try {
      return this.#find(await this.#connection.call('attach', sent));
    } catch (error) {
      if ('source' in sent) this.#sources.delete(sent.source);
      throw error;
    }
  }

  async mount(image: Image | api.Medium, path: string, options: api.MountOptions): Promise<api.Medium> {
    const params = { path: encodeName(path), volume: options.volume ?? '', cdcase: options.cdcase ?? false };
    const before = this.media;
    const { id } = isMedium(image) ? image : await this.attach(image, options);
    try {
      await this.#connection.call('mount', { medium: id, ...params });
    } catch (error) {
      // The error worth reporting is the first.
      if (!before.some((medium) => medium.id === id)) await this.#connection.call('eject', { medium: id }).catch(() => undefined);
      throw error;
    }
    return this.#find(id);
  }

  #find(id: number): api.Medium {
    const medium = this.media.find((candidate) => candidate.id === id);
    if (!medium) throw new QuadrantError('ENXIO', 'the medium has been ejected');
    return medium;
  }
}

function isMedium(image: Image | api.Medium): image is api.Medium {
  return Object(image) === image && 'volumes' in (image as object);
}
