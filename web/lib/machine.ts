// The Machine of the API. Its members are documented in quadrant.d.ts.

import type * as api from '../quadrant';
import { Connection } from './connection';
import { Display, toDisplaySetting } from './display';
import { offerLateParts, sendEmulator } from './download';
import { fetchSetting, serveChunks } from './images';
import { importFiles } from './import';
import { Drives, isGuestFile } from './media';
import { decodeName, encodeName } from './names';
import { Ports } from './ports';
import { run, spawn } from './process';
import type { Booted, Entry } from './protocol';
import { relayAddress } from './relay';
import { toRestored } from './restored';
import { collect, readable, toContent, toStream, writable } from './streams';
import { type SentSystem, sendSystem } from './system';
import { openTerminal } from './terminal';

const PERMISSION_BITS = 0o7777;
const SLOWEST_MIPS = 0.001;
const FASTEST_MIPS = 1e6;

interface Start {
  drives: Drives;
  ports: Ports;
  sentSystem: SentSystem | undefined;
  relay: string | undefined;
  speed: number;
  paused: boolean;
}

export class Machine extends EventTarget {
  readonly user: api.User;
  readonly restored: api.Restored | undefined;
  readonly system: api.OwnSystem | undefined;
  readonly display: api.Display | undefined;

  readonly #connection: Connection;
  readonly #drives: Drives;
  readonly #ports: Ports;
  #disk: api.DiskStatus;
  #network: api.NetworkStatus;
  #paused: boolean;
  #speed: number;
  #closed: Promise<void> | undefined;

  static async create(options: api.MachineOptions = {}): Promise<api.Machine> {
    const { disk, takeOver = false, save = true, engine, speed = Infinity, paused = false, media = [], onProgress } = options;
    const mips = toMips(speed);
    const relay = relayAddress(options.relay);
    const display = toDisplaySetting(options.display);
    if (disk !== undefined) checkDiskName(disk);
    // The worker starts while the emulator downloads.
    const connection = new Connection();
    const drives = new Drives(connection);
    const ports = new Ports(options);
    let machine: Machine;
    try {
      serveChunks(connection, options);
      // A snapshot has its own mounts, and the images that are files of the machine.
      const needed = options.snapshot === undefined ? [] : media.filter(({ image }) => !isGuestFile(image));
      const [setting, snapshot, images, system] = await Promise.all([
        fetchSetting(options, ports),
        options.snapshot === undefined ? undefined : collect(toStream(options.snapshot)),
        Promise.all(needed.map((medium) => drives.send(medium.image, medium))),
        sendSystem(drives, options),
        sendEmulator(connection, onProgress),
        offerLateParts(connection, options),
      ]);
      const start = { disk, takeOver, save, engine, relay, speed: mips, paused, snapshot, media: images, system, display };
      const booted = await connection.call('boot', { setting, ...start });
      connection.onBoot();
      machine = new Machine(connection, booted, { drives, ports, sentSystem: system, relay, speed, paused });
    } catch (error) {
      connection.stop();
      throw error;
    }
    if (!machine.restored) await machine.#insert(media);
    return machine;
  }

  async #insert(media: readonly api.MediumSetting[]): Promise<void> {
    try {
      for (const { image, path, ...options } of media) await (path === undefined ? this.attach(image, options) : this.mount(image, path, options));
    } catch (error) {
      // The error worth reporting is the first.
      await this.close().catch(() => undefined);
      throw error;
    }
  }

  static async eraseDisk(disk: string): Promise<void> {
    checkDiskName(disk);
    const connection = new Connection();
    try {
      await connection.call('eraseDisk', { disk });
    } finally {
      connection.stop();
    }
  }

  private constructor(connection: Connection, { user, disk, restored, media, system, display }: Booted, { drives, ports, sentSystem, relay, speed, paused }: Start) {
    super();
    this.restored = restored ? toRestored(connection, restored) : undefined;
    this.system = system && sentSystem ? { name: decodeName(sentSystem.name), role: sentSystem.role, ...system } : undefined;
    this.display = display ? new Display(connection, display.frameless) : undefined;
    this.#paused = paused;
    this.#speed = speed;
    this.user = { ...user, name: decodeName(user.name), home: decodeName(user.home), shell: decodeName(user.shell) };
    this.#disk = disk;
    this.#connection = connection;
    connection.onDisk = (detail) => {
      this.#disk = detail;
      this.dispatchEvent(new CustomEvent('disk', { detail }));
    };
    this.#network = { state: relay === undefined ? 'none' : 'idle', connections: 0, problems: 0 };
    connection.onNetwork = (detail) => {
      this.#network = detail;
      this.dispatchEvent(new CustomEvent('network', { detail }));
    };
    this.#drives = drives;
    this.#ports = ports;
    drives.update(media);
    drives.onChange = () => this.dispatchEvent(new Event('media'));
    connection.onStop = (detail) => this.dispatchEvent(new CustomEvent('close', { detail }));
  }

  get disk(): api.DiskStatus {
    return this.#disk;
  }

  get network(): api.NetworkStatus {
    return this.#network;
  }

  get media(): readonly api.Medium[] {
    return this.#drives.media;
  }

  get mounts(): readonly api.Mount[] {
    return this.#drives.mounts;
  }

  get paused(): boolean {
    return this.#paused;
  }

  get speed(): number {
    return this.#speed;
  }

  pause(): Promise<void> {
    return this.#setPaused(true);
  }

  resume(): Promise<void> {
    return this.#setPaused(false);
  }

  async #setPaused(paused: boolean): Promise<void> {
    const changed = paused !== this.#paused;
    this.#paused = paused;
    await this.#connection.call('setPaused', paused);
    if (changed) this.dispatchEvent(new Event(paused ? 'pause' : 'resume'));
  }

  async setSpeed(speed: number): Promise<void> {
    await this.#connection.call('setSpeed', toMips(speed));
    this.#speed = speed;
  }

  snapshot({ screen = '' }: api.SnapshotOptions = {}): Promise<Blob> {
    return this.#connection.call('snapshot', { screen });
  }

  observe({ pid = 0 }: api.ObserveOptions = {}): Promise<api.Observation> {
    return this.#connection.call('observe', { pid });
  }

  run(argv: readonly string[], options: api.RunOptions = {}): Promise<api.RunResult> {
    return run(this.#connection, argv, options);
  }

  spawn(argv: readonly string[], options: api.SpawnOptions = {}): Promise<api.PipedProcess> {
    return spawn(this.#connection, argv, options);
  }

  openTerminal(size: api.TerminalSize = { rows: 24, columns: 80 }): Promise<api.Terminal> {
    return openTerminal(this.#connection, size);
  }

  async readFile(path: string): Promise<Uint8Array> {
    return collect(await this.streamFile(path));
  }

  async streamFile(path: string): Promise<ReadableStream<Uint8Array>> {
    return readable(this.#connection, await this.#connection.call('openFile', { path: encodeName(path) }));
  }

  async writeFile(path: string, data: api.Data, { mode }: api.WriteOptions = {}): Promise<void> {
    if (mode !== undefined && (mode & PERMISSION_BITS) !== mode) throw new RangeError('mode must be from 0 to 0o7777');
    const source = toStream(data);
    const handle = await this.#connection.call('createFile', { path: encodeName(path), mode });
    await source.pipeTo(writable(this.#connection, handle));
  }

  async stat(path: string): Promise<api.FileInfo> {
    return toFileInfo(await this.#connection.call('stat', { path: encodeName(path) }));
  }

  async readDir(path: string): Promise<api.FileInfo[]> {
    return (await this.#connection.call('readDir', { path: encodeName(path) })).map(toFileInfo);
  }

  async mkdir(path: string): Promise<void> {
    await this.#connection.call('mkdir', { path: encodeName(path) });
  }

  async remove(path: string): Promise<void> {
    await this.#connection.call('remove', { path: encodeName(path) });
  }

  async inspect(path: string): Promise<api.Inspection> {
    return this.#connection.call('inspect', { path: encodeName(path) });
  }

  async exportTar(path?: string, { name = '.' }: api.ExportOptions = {}): Promise<ReadableStream<Uint8Array>> {
    const params = { path: encodeName(path ?? '/'), name: encodeName(name), changesOnly: path === undefined };
    return readable(this.#connection, await this.#connection.call('exportTar', params));
  }

  async importTar(archive: api.Data, path = '/'): Promise<void> {
    await this.#connection.call('importTar', { path: encodeName(path), archive: await toContent(archive) });
  }

  importFiles(sources: api.ImportSource | api.ImportSource[], options: api.ImportOptions = {}): Promise<api.ImportReport> {
    return importFiles(this.#connection, sources, options);
  }

  attach(image: api.MediumSetting['image'], options: api.AttachOptions = {}): Promise<api.Medium> {
    return this.#drives.attach(image, options);
  }

  mount(image: api.MediumSetting['image'] | api.Medium, path: string, options: api.MountOptions = {}): Promise<api.Medium> {
    return this.#drives.mount(image, path, options);
  }

  async unmount(path: string): Promise<void> {
    await this.#connection.call('unmount', { path: encodeName(path) });
  }

  async eject({ id }: api.Medium): Promise<void> {
    if (typeof id !== 'number') throw new TypeError('eject takes one of Machine.media');
    await this.#connection.call('eject', { medium: id });
  }

  updatePorts(): Promise<boolean> {
    return this.#ports.update(this.#connection);
  }

  async sync(): Promise<void> {
    await this.#connection.call('sync', null);
  }

  close(): Promise<void> {
    return (this.#closed ??= this.#shutDown());
  }

  async #shutDown(): Promise<void> {
    try {
      if (!this.#connection.stopped) await this.#connection.call('shutDown', null);
    } finally {
      this.#connection.stop();
    }
  }
}

function toMips(speed: number): number {
  if (typeof speed !== 'number' || !(speed >= SLOWEST_MIPS)) throw new RangeError(`speed must be a number, of at least ${SLOWEST_MIPS}`);
  return speed > FASTEST_MIPS ? 0 : speed;
}

function checkDiskName(name: unknown): void {
  if (typeof name !== 'string' || name === '') throw new TypeError("a disk's name must be a string that is not empty");
}

function toFileInfo(entry: Entry): api.FileInfo {
  return { ...entry, name: decodeName(entry.name), modified: new Date(entry.modified) };
}
