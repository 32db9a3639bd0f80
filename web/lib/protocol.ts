// The messages between a Machine and its worker. Streams are calls too: a read is answered
// when there is data and a write when it has been taken, which is all the back-pressure needed.

import type { Closing, DiskStatus, DisplayOptions, DisplaySize, DisplayWindow, Exit, FileInfo, ImportProgress, Inspection, NetworkStatus, Observation, OwnSystem, TerminalSize } from '../quadrant';
import type { SentReport, StartImport } from './import';
import type { SentImage, SentMedia } from './media';
import type { SentSystem } from './system';

/** A guest path or argument. */
export type Name = Uint8Array;

export type WithNames<Type, Keys extends keyof Type> = Omit<Type, Keys> & Record<Keys, Name>;

/** The worker's number for an open file, pipe end, terminal or process. */
export type Handle = number;

/** A file for the worker to read at any offset. */
export type Content = Blob | Uint8Array;

export interface Command {
  path: Name | undefined;
  argv: Name[];
  env: Name[];
  cwd: Name | undefined;
  user: Name | undefined;
  init: boolean;
}

/** The emulator and its base image, compressed with zstd. */
export type Downloads = Record<'wasm' | 'image', Uint8Array>;

/** An image's index, or its outline, with the address beside which its chunks lie. */
export interface SentLayer {
  url: string;
  index: Uint8Array;
  isOutline?: boolean;
}

/** What makes a machine an exhibit's; see wasm/setting.go. */
export interface Setting {
  layers: SentLayer[];
  user: Name | undefined;
  env: Name[];
  /** In milliseconds since 1970. */
  date: number | undefined;
}

/** Asks for the chunk at `name` beside an index. With no `id`, it only says that the chunk came damaged. */
export interface ChunkRequest {
  id?: number;
  index: string;
  name: string;
  damaged: boolean;
  /** Its failure is no problem to report. */
  optional?: boolean;
}

/** Asks for a part of the image that `SentImage.source` stands for. */
export interface RangeRequest {
  id: number;
  source: number;
  offset: number;
  length: number;
}

export interface Loading extends Downloads {
  /** The address of the code that comes late. */
  lateCode: string;
}

export interface BootOptions {
  setting: Setting;
  disk: string | undefined;
  takeOver: boolean;
  save: boolean;
  engine: string | undefined;
  relay: string | undefined;
  /** Zero is no limit. */
  speed: number;
  paused: boolean;
  snapshot: Uint8Array | undefined;
  /** What the snapshot may need. */
  media: SentImage[];
  system: SentSystem | undefined;
  display: Required<DisplayOptions> | undefined;
}

/** A rectangle of the screen. */
export interface Box extends DisplaySize {
  x: number;
  y: number;
}

export interface Scene {
  /** What is covered by windows, with their frames, and by menus and icons. */
  region: Box[];
  windows: DisplayWindow[];
  /** The process that has taken the pointer, the keyboard or the whole server, or 0. */
  grabber: number;
}

export const EMPTY_SCENE: Scene = { region: [], windows: [], grabber: 0 };

/** Its `x` and `y` are the hot spot. */
export interface SentCursor extends Box {
  pixels: Uint8Array;
}

/** What has changed on the display since the last frame. */
export interface Frame extends DisplaySize {
  /** Without a server the screen is black. */
  running: boolean;
  damage: Box[];
  /** RGBA, for each box of the damage in turn. */
  pixels: Uint8Array;
  scene?: Scene;
  cursor?: SentCursor;
  clipboard?: string;
  /** The text of X's primary selection. */
  selection?: string;
  bell: boolean;
}

export type DisplayInput =
  /** `buttons` is the DOM's, and `wheel` counts notches downwards. */
  | { kind: 'pointer'; x: number; y: number; buttons: number; wheel: number }
  /** With no `code`, any key that has the keysym serves. A keysym of 0 is the key's on a US keyboard. */
  | { kind: 'key'; code: string; keysym: number; down: boolean }
  | { kind: 'type' | 'clipboard'; text: string }
  | { kind: 'activate' | 'close'; id: number }
  | { kind: 'kill'; pid: number }
  /** After `refresh`, the next frame has everything. */
  | { kind: 'refresh' };

/** What was running in a snapshot. */
export interface SentRestored {
  screen: string;
  programs: (Started & Partial<Record<'terminal' | 'stdin' | 'stdout' | 'stderr', Handle>>)[];
}

export interface Booted {
  user: { name: Name; uid: number; gid: number; home: Name; shell: Name };
  disk: DiskStatus;
  restored: SentRestored | null;
  media: SentMedia;
  system: Omit<OwnSystem, 'name' | 'role'> | null;
  display: { frameless: boolean } | null;
}

export type Entry = Omit<FileInfo, 'name' | 'modified'> & { name: Name; modified: number };

export interface Started {
  handle: Handle;
  pid: number;
}

/** Each call's parameters and result. All but the first four are served by the Go side. */
export interface Calls {
  /** Compiles and starts the Go side. `boot` may follow at once, and fails if this does. */
  load: [Loading, null];
  boot: [BootOptions, Booted];
  eraseDisk: [{ disk: string }, null];
  /** Text says why they cannot be had. */
  supplyLateParts: [Downloads | string, null];
  /** Answers a request for a chunk or a range, or says why it cannot be had. */
  supply: [{ id: number; answer: Uint8Array | string }, null];
  addLayer: [SentLayer, null];
  sync: [null, null];
  shutDown: [null, null];

  setPaused: [boolean, null];
  setSpeed: [number, null];
  snapshot: [{ screen: string }, Blob];
  /** A pid of 0 leaves the choice to the machine. */
  observe: [{ pid: number }, Observation];

  /** Answers null at the end of the stream. */
  read: [{ handle: Handle }, Uint8Array<ArrayBuffer> | null];
  write: [{ handle: Handle; bytes: Uint8Array }, null];
  /** Completes what was written, and frees the handle. */
  finish: [{ handle: Handle }, null];
  /** Frees a handle, abandoning anything unfinished. */
  release: [{ handle: Handle }, null];

  spawn: [Command, Started & Record<'stdin' | 'stdout' | 'stderr', Handle>];
  spawnOnTerminal: [Command & { handle: Handle }, Started];
  wait: [{ handle: Handle }, Exit];
  kill: [{ handle: Handle; signal: number }, null];

  openTerminal: [TerminalSize, Handle];
  resize: [TerminalSize & { handle: Handle }, null];
  emulateHp: [{ handle: Handle }, null];
  setUtf8: [{ handle: Handle; on: boolean }, null];
  foreground: [{ handle: Handle }, number];

  openFile: [{ path: Name }, Handle];
  createFile: [{ path: Name; mode: number | undefined }, Handle];
  stat: [{ path: Name }, Entry];
  readDir: [{ path: Name }, Entry[]];
  mkdir: [{ path: Name }, null];
  remove: [{ path: Name }, null];
  inspect: [{ path: Name }, Inspection];
  exportTar: [{ path: Name; name: Name; changesOnly: boolean }, Handle];
  startImport: [StartImport, Handle];
  /** Answers with the report, or after a while with the progress so far. */
  advanceImport: [{ handle: Handle }, SentReport | ImportProgress];
  importTar: [{ path: Name; archive: Content }, null];

  /** Answers once the X server has been started. */
  awaitDisplay: [null, null];
  resizeDisplay: [DisplaySize, null];
  /** Answers once something may have changed. */
  nextFrame: [null, Frame];
  screenshot: [null, DisplaySize & { pixels: Uint8Array<ArrayBuffer> }];
  windows: [null, DisplayWindow[]];
  displayInput: [DisplayInput, null];

  /** Answers with the medium's id. */
  attach: [SentImage, number];
  mount: [{ medium: number; path: Name; volume: string; cdcase: boolean }, null];
  unmount: [{ path: Name }, null];
  eject: [{ medium: number }, null];
}

export type Request = { [Method in keyof Calls]: { id: number; method: Method; params: Calls[Method][0] } }[keyof Calls];

export type Report =
  | { type: 'result'; id: number; result: unknown }
  | { type: 'error'; id: number; code: string; message: string }
  | { type: 'disk'; status: DiskStatus }
  | { type: 'network'; status: NetworkStatus }
  | { type: 'chunk'; request: ChunkRequest }
  | { type: 'range'; request: RangeRequest }
  | { type: 'media'; status: SentMedia }
  | { type: 'mediumProblem'; message: string }
  | { type: 'started' }
  | { type: 'late'; problem?: string }
  | { type: 'stopped'; closing: Closing };
