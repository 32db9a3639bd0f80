// The whole embedding API of quadrant.js.
//
// Guest paths and arguments are bytes. A string stands for its UTF-8 form, and a byte
// that is not part of valid UTF-8 is written as the lone surrogate U+DC00 + byte, so
// every name that the machine reports can be handed back to it.

import type { Display, DisplayOptions } from './display.js';
import type { AttachOptions, ImageSource, Medium, MediumSetting, Mount, MountOptions, OwnSystem, SystemSource } from './media.js';

export * from './display.js';
export * from './element.js';
export * from './exhibit.js';
export * from './media.js';

export interface MachineOptions {
  /** Keeps the files in IndexedDB under this name, which the whole origin shares. Without it nothing is kept. */
  disk?: string;
  /** Asks a machine that has the disk open to save and stop, instead of failing with `disk-busy`. */
  takeOver?: boolean;
  /**
   * With `false`, shows the disk's files but keeps changes in memory. This works while another
   * machine has the disk, though a file that it rewrites may then give EIO, and opens a damaged
   * disk as it was before the damage.
   */
  save?: boolean;
  /** The address of a Wisp relay to the outside network, which may be relative to the page. It is dialled when first needed. */
  relay?: string | URL;
  /** How guest code is executed. The default is the fastest engine there is. */
  engine?: 'interp' | 'jit';
  /**
   * The indexes of images that `quadrant pack` wrote, to lay over the base system and under the disk, lowest
   * first. Their data is fetched and verified as programs read it.
   */
  images?: (string | URL)[];
  /**
   * The programs of `make ports`, such as `vi`, which lie in the folder `ports` beside the library and are fetched as
   * they are used. By default a machine has them if they are there and `images` is not given. With `true` it must.
   */
  ports?: boolean;
  /** A screen for X programs, which needs the ports. `true` is 1024 x 768 x 8. Without one, `DISPLAY` is unset. */
  display?: boolean | DisplayOptions;
  /** Disks and CDs to mount at the start. With `snapshot` they are only attached, and the snapshot's own mounts find them by content. */
  media?: readonly MediumSetting[];
  /**
   * Starts on an HP-UX of the user's own, which is read on demand and never written. Give it a `disk` of its own.
   * One that cannot serve fails with `system-unusable`.
   */
  system?: SystemSource;
  /** Instead of `system`: takes only its dld.sl and shared libraries. */
  libraries?: SystemSource;
  /**
   * Called when a part of an image or a medium cannot be had or is damaged, for which a program gets EIO, and when
   * the rest of the emulator is needed and has to be waited for. The default logs it.
   */
  onImageProblem?: (message: string) => void;
  /** The account that becomes `Machine.user`. The default is `guest`. */
  user?: string;
  /** Variables for every program that this API starts. */
  env?: Record<string, string>;
  /** The time at which the machine's clock starts. The default is the present. */
  date?: Date;
  /** Millions of instructions a second. A workstation of 1991 managed about 50. The default, `Infinity`, is no limit. */
  speed?: number;
  /** Starts as if `pause` had been called. */
  paused?: boolean;
  /**
   * Goes on from a snapshot, whose files replace those of `disk`. Give the same `images`, `media` and `system` as its machine had.
   * One that is refused, with `snapshot-unreadable`, `snapshot-newer` or `snapshot-needs-medium`, changes nothing.
   */
  snapshot?: Data;
  /** Called as the emulator downloads, with counts of bytes. */
  onProgress?: (loaded: number, total: number) => void;
}

/**
 * Names the folder that holds the package's `engine/`, and any `ports/`, where they are not beside the library's
 * script. Call it before the first machine starts: in the module that imports the library, if the page has an element.
 */
export declare function setFilesAddress(folder: string | URL): void;

/** Text is sent as UTF-8. */
export type Data = string | ArrayBuffer | ArrayBufferView | Blob | ReadableStream<Uint8Array>;

export interface CommandOptions {
  /** The working directory. The default is the user's home. */
  cwd?: string;
  /** Variables to add to the default environment, or to replace in it. */
  env?: Record<string, string>;
  /** An account in the guest's /etc/passwd. The default is `Machine.user`. */
  user?: string;
}

export interface RunOptions extends CommandOptions {
  /** Standard input. The default is an empty one. */
  stdin?: Data;
  /** Kills the program, and rejects with the signal's reason. */
  signal?: AbortSignal;
  /** The most bytes to collect from each output before failing with `output-limit`. The default is 256 MiB. */
  maxOutput?: number;
}

export interface SpawnOptions extends CommandOptions {
  /** The file to execute, when it differs from `argv[0]` (a login shell is called `-sh`). */
  path?: string;
  /**
   * Boots the machine: the program, usually /sbin/init, runs as process 1, as root and in `/`, and its terminal
   * becomes /dev/console. When it ends, so does every other process.
   */
  init?: boolean;
}

export interface Exit {
  /** The exit code, or 128 plus the number of the signal that ended the program. */
  status: number;
  /** HP-UX's number for the signal that ended the program, if one did. */
  signal: number | null;
}

export interface RunResult extends Exit {
  stdout: Uint8Array;
  stderr: Uint8Array;
}

export interface Process {
  readonly pid: number;
  readonly exited: Promise<Exit>;
  /** Sends a signal to the process and its group, by HP-UX's number. The default is 15, SIGTERM. */
  kill(signal?: number): Promise<void>;
}

/** A process whose standard streams are pipes. It waits while its output goes unread. */
export interface PipedProcess extends Process {
  readonly stdin: WritableStream<Uint8Array>;
  readonly stdout: ReadableStream<Uint8Array>;
  readonly stderr: ReadableStream<Uint8Array>;
}

export interface TerminalSize {
  rows: number;
  columns: number;
}

/** The keyboard and screen side of a guest terminal. */
export interface Terminal {
  /** What the screen should show. Programs wait while it goes unread. */
  readonly output: ReadableStream<Uint8Array>;
  /** Starts a program in a new session, with this as its controlling terminal. */
  spawn(argv: readonly string[], options?: SpawnOptions): Promise<Process>;
  /** Types, in order, and resolves once the guest has taken it. Ctrl-C discards what still waits before it. */
  type(keys: string | Uint8Array): Promise<void>;
  /** Says whether keys arrive as UTF-8, so that erasing removes whole characters. At first they do. */
  setUtf8(on: boolean): Promise<void>;
  /**
   * Says that the screen and keyboard are an ANSI terminal's, such as xterm.js. Programs may then also write for HP's
   * terminals, and Backspace sends the erase character. docs/reference/terminal.md says how the function keys' labels arrive.
   */
  emulateHp(): Promise<void>;
  resize(size: TerminalSize): Promise<void>;
  /** The process group that has the keyboard, or 0. */
  foreground(): Promise<number>;
  /** Hangs up. */
  close(): Promise<void>;
}

export interface FileInfo {
  name: string;
  type: 'file' | 'directory' | 'symlink' | 'special';
  size: number;
  /** The permission bits, with set-id and sticky. */
  mode: number;
  uid: number;
  gid: number;
  modified: Date;
}

export interface WriteOptions {
  /** The default is that of the file being replaced, or 0o644. */
  mode?: number;
}

export interface ExportOptions {
  /** What the folder is called in the archive. The default is `.`. */
  name?: string;
}

export interface Inspection {
  kind: 'program' | 'script' | 'library' | 'other';
  /** What the file is, in a line. */
  description: string;
  /** Why it will not run or load. Empty if it will. */
  problems: string[];
  /** What may stop it once it has started, such as a function or a command that the machine lacks. Each can follow the word "It". */
  warnings: string[];
}

/**
 * A file's content, a named file, a folder (whose own folders have no data), or a file or folder that the
 * machine has. Content alone decides the format: a name is used only for a file that is not an archive.
 * `{ depots }` stands for the depots that a search finds in a folder of the machine, such as a mounted CD.
 */
export type ImportSource =
  | Data
  | { name: string; data: Data }
  | { name: string; files: { name: string; data?: Data }[] }
  | { path: string }
  | { depots: string };

export interface ImportOptions {
  /** Where files and archives go. The default is the user's home. */
  folder?: string;
  /** Where a depot's paths start. The default is `/`. */
  root?: string;
  /** A depot's bundles, products or `product.fileset`s to install. The default is all. */
  products?: string[];
  /** Runs a depot's control scripts, as root. */
  scripts?: boolean;
  /** With `false`, gives an archive's files to `Machine.user`. */
  owners?: boolean;
  /** With `false`, fails with `import-exists` rather than replace a file with a different one. */
  replace?: boolean;
  /** With `false`, fails with `import-system` rather than copy in what looks like a whole HP-UX. */
  systems?: boolean;
  /** Installs nothing, and reports only `sources`, `products` and `scripts`. */
  listOnly?: boolean;
  /** Installs the whole files that come before the damage in an archive, rather than fail with `import-damaged`. */
  salvage?: boolean;
  /** The most bytes to expand to. The default is 200 times the input, but from 256 MiB to 8 GiB. */
  maxBytes?: number;
  /** Undoes the import, and rejects with the signal's reason. */
  signal?: AbortSignal;
  /** Called about ten times a second. */
  onProgress?: (progress: ImportProgress) => void;
}

export interface ImportProgress {
  phase: 'reading' | 'installing' | 'configuring' | 'checking';
  /** Each phase counts in units of its own. */
  done: number;
  total: number;
  /** The file or script at hand. */
  name: string;
}

export interface ImportedProgram extends Inspection {
  path: string;
  /** As in an Inspection. */
  warnings: string[];
  /** Only the superuser may run it. */
  root: boolean;
  /** The SHLIB_PATH with which it finds libraries that came with it, or empty if it needs none. */
  searchPath: string;
}

export interface DepotProduct {
  tag: string;
  title: string;
  revision: string;
  architecture: string;
  description: string;
  filesets: string[];
  files: number;
  bytes: number;
  /** Where a search found its depot, or empty. */
  depot: string;
  /** The item of `ImportOptions.products` that installs exactly this. */
  selection: string;
}

export interface ControlScript {
  /** Its product, any fileset, and its kind. */
  name: string;
  path: string;
  /** The exit status, or null if it was not run. */
  status: number | null;
  output: string;
}

export interface ImportReport {
  /** What each source was: `layers` are such as `['gzip', 'tar']`, and none for a plain file. */
  sources: { name: string; layers: string[]; description: string }[];
  /** The files installed, without folders, and their total size. */
  paths: string[];
  bytes: number;
  /** Those that will run come first. */
  programs: ImportedProgram[];
  libraries: string[];
  /** Archives that were among other files, and so were installed as they are. */
  archives: string[];
  products: DepotProduct[];
  /** In the order in which they run. */
  scripts: ControlScript[];
  /** Sentences about what was repaired or left out. */
  notes: string[];
  /** An archive had absolute paths, which were put below `folder`. */
  relocated: boolean;
}

export interface User {
  name: string;
  uid: number;
  gid: number;
  home: string;
  shell: string;
}

export interface DiskStatus {
  /**
   * - `saved`: everything is in IndexedDB.
   * - `saving`: recent changes are on their way there.
   * - `full`: the browser's quota is used up, and the guest gets ENOSPC.
   * - `failed`: the browser refused a write for another reason.
   * - `memory`: nothing is kept.
   */
  state: 'saved' | 'saving' | 'full' | 'failed' | 'memory';
  /** Whether there are changes that should be in IndexedDB and are not yet. */
  unsaved: boolean;
  /** The bytes that the disk takes. */
  used: number;
  /** The cause of `failed`, or of `memory` when a disk was asked for. */
  reason?: string;
}

export interface NetworkStatus {
  /**
   * - `none`: the machine has no relay.
   * - `idle`: it will dial the relay when a program needs it.
   * - `connecting`, `connected`: it has.
   * - `unreachable`: the last try failed, and the next connection tries again.
   */
  state: 'none' | 'idle' | 'connecting' | 'connected' | 'unreachable';
  /** How many connections to other hosts are open. */
  connections: number;
  /** How many connections, look-ups and listening ports have failed. */
  problems: number;
  /** The latest of them. `code` is an errno name, and `reason` is text from the relay or about it. */
  problem?: { destination: string; code: string; reason: string };
}

export interface SnapshotOptions {
  /** The text and escape sequences that redraw the terminal, for `Restored.screen` and for `quadrant run --restore`. */
  screen?: string;
}

/** A program that was started from outside, with the terminal or the pipes that it was given. */
export interface RestoredProgram extends Process, Partial<Omit<PipedProcess, keyof Process>> {
  readonly terminal?: Terminal;
}

export interface Restored {
  readonly screen: string;
  /** Those that were still running, oldest first. */
  readonly programs: readonly RestoredProgram[];
}

export interface ObserveOptions {
  /** The process whose code to show. The default is the youngest that is running, or else the youngest. */
  pid?: number;
}

export interface ProcessInfo {
  pid: number;
  parent: number;
  command: string;
  state: 'running' | 'sleeping' | 'stopped' | 'zombie';
  /** The system call in which it sleeps, or empty. */
  call: string;
  /** Processor time. */
  seconds: number;
  /** Resident bytes. */
  memory: number;
}

export interface CodeView {
  pid: number;
  /** The next instruction, and the name of its place if there is one. */
  pc: number;
  symbol: string;
  /** The low words of r0 to r31. */
  registers: number[];
  instructions: { address: number; word: number; text: string }[];
}

export interface Observation {
  /** How many instructions have run since `Machine.create`. */
  instructions: number;
  /** The bytes that guest pages occupy. */
  memory: number;
  processes: ProcessInfo[];
  /** The last 200 system calls and signals since the previous look, as `quadrant run --trace` prints them. */
  calls: string[];
  /** How many came before those. */
  missedCalls: number;
  code: CodeView | null;
}

export interface Closing {
  /** `halted` follows `reboot -h` in the machine. */
  reason: 'closed' | 'taken-over' | 'crashed' | 'halted';
  message: string;
}

export interface MachineEvents {
  /** `Machine.disk` has changed. */
  disk: CustomEvent<DiskStatus>;
  /** `Machine.network` has changed. */
  network: CustomEvent<NetworkStatus>;
  /** `Machine.media` or `Machine.mounts` has changed, perhaps by a program's doing. */
  media: Event;
  pause: Event;
  resume: Event;
  /** The machine has stopped for good. */
  close: CustomEvent<Closing>;
}

/** An HP-UX machine, running in a Web Worker of its own. Relative paths start at the user's home. */
export interface Machine extends EventTarget {
  /** The account that runs programs and owns the files that this API creates. */
  readonly user: User;
  readonly disk: DiskStatus;
  readonly network: NetworkStatus;
  /** The attached disks and CDs, and all mounted file systems, oldest first. */
  readonly media: readonly Medium[];
  readonly mounts: readonly Mount[];
  readonly paused: boolean;
  readonly speed: number;
  /** What was running in `MachineOptions.snapshot`. */
  readonly restored: Restored | undefined;
  readonly system: OwnSystem | undefined;
  /** There is one if `MachineOptions.display` was given, or if the snapshot's machine had one. */
  readonly display: Display | undefined;

  /**
   * Runs a program to its end. `argv[0]` is a guest path, or a name on the guest's PATH. As in a
   * shell, one that is not found gives status 127 and one that cannot run 126, with the cause on stderr.
   */
  run(argv: readonly string[], options?: RunOptions): Promise<RunResult>;
  spawn(argv: readonly string[], options?: SpawnOptions): Promise<PipedProcess>;
  openTerminal(size?: TerminalSize): Promise<Terminal>;

  readFile(path: string): Promise<Uint8Array>;
  /** Reads a file piece by piece. */
  streamFile(path: string): Promise<ReadableStream<Uint8Array>>;
  /** Creates a file, with any missing folders, or replaces one. A failure leaves the old file whole. */
  writeFile(path: string, data: Data, options?: WriteOptions): Promise<void>;
  /** Describes a file, following symbolic links. */
  stat(path: string): Promise<FileInfo>;
  /** Lists a folder by name, without `.` and `..`. */
  readDir(path: string): Promise<FileInfo[]>;
  /** Creates a folder and any missing parents. */
  mkdir(path: string): Promise<void>;
  /** Removes a file, or a folder with all that it holds. */
  remove(path: string): Promise<void>;
  /** Says what a file is, and whether it will run. */
  inspect(path: string): Promise<Inspection>;
  /**
   * Writes the contents of a folder as a tar archive. With no folder it writes the disk: all that
   * differs from the base system, deletions included.
   */
  exportTar(path?: string, options?: ExportOptions): Promise<ReadableStream<Uint8Array>>;
  /** Checks a tar archive from end to end, then unpacks it into a folder. The default is the root. */
  importTar(archive: Data, path?: string): Promise<void>;
  /**
   * Installs programs, archives and depots, in any nesting of compression: all of them or nothing.
   * A refusal has the code `import-` and then `damaged`, `unsafe`, `too-large`, `unsupported`,
   * `unreadable`, `exists`, `system`, `not-in-depot` or `script-failed`.
   */
  importFiles(sources: ImportSource | ImportSource[], options?: ImportOptions): Promise<ImportReport>;

  /**
   * Gives the machine an image as a device, and finds its volumes. `{ path }` is a file of the machine. A refusal has
   * the code `medium-` and then `unrecognised`, `damaged` or `unsupported`.
   */
  attach(image: ImageSource | { path: string }, options?: AttachOptions): Promise<Medium>;
  /**
   * Shows a medium, read-only, at a folder, which is made if it is missing. An image is attached first, and stays so
   * only if this succeeds. Fails as `attach` does, or with `medium-no-volume`.
   */
  mount(image: Medium | ImageSource | { path: string }, path: string, options?: MountOptions): Promise<Medium>;
  /** Leaves the medium attached. Fails with `EBUSY` while a program uses the file system. */
  unmount(path: string): Promise<void>;
  /** Unmounts all of a medium's volumes and detaches it, or fails with `EBUSY` and changes nothing. */
  eject(medium: Medium): Promise<void>;

  /** Stops the programs, the clock and the output of terminals. The file methods go on working. */
  pause(): Promise<void>;
  resume(): Promise<void>;
  /** Changes `MachineOptions.speed`. */
  setSpeed(speed: number): Promise<void>;
  /**
   * Saves the whole machine, which then goes on. Output that has not been read from a stream is
   * in the snapshot, and input that the guest has not taken is not.
   */
  snapshot(options?: SnapshotOptions): Promise<Blob>;
  /** Looks inside. System calls are recorded, which slows them, until two seconds after the last look. */
  observe(options?: ObserveOptions): Promise<Observation>;

  /**
   * Takes up the ports that have been built since the start, under the disk and with programs left running. It
   * resolves to whether there were any. A machine with `images`, `system` or `libraries` refuses.
   */
  updatePorts(): Promise<boolean>;

  /** Resolves once every change so far would survive a killed browser. */
  sync(): Promise<void>;
  /** Saves, stops the machine and frees its disk. It stops even if it then rejects for a failed save. */
  close(): Promise<void>;

  addEventListener<Type extends keyof MachineEvents>(
    type: Type,
    listener: (event: MachineEvents[Type]) => void,
    options?: boolean | AddEventListenerOptions,
  ): void;
  addEventListener(...args: Parameters<EventTarget['addEventListener']>): void;
}

export declare const Machine: {
  create(options?: MachineOptions): Promise<Machine>;
  /** Deletes a disk for good. Fails with `disk-busy` while a machine has it open. */
  eraseDisk(name: string): Promise<void>;
};

/** What the API rejects with. */
export declare class QuadrantError extends Error {
  constructor(code: string, message: string);
  /**
   * An errno name such as `ENOENT`, or one of `download`, `disk-busy`, `disk-newer`,
   * `disk-unreadable`, `manifest`, `output-limit`, `snapshot-needs-medium`, `snapshot-newer`,
   * `snapshot-unreadable`, `system-unusable`, `timeout`, `closed` and `failed`. Those that start with `import-` and `medium-` are
   * listed at `importFiles` and `attach`.
   */
  readonly code: string;
}
