// Exhibits: the manifest, exhibit.json, and the way from its address to a machine.

import type { DisplayOptions, Machine, MachineOptions, MountOptions } from './quadrant.js';

/** What exhibit.json holds. exhibit.schema.json states the same, with the limits. Addresses are relative to the file. */
export interface Manifest {
  version: 1;
  title?: string;
  /** Plain text, in which an empty line separates paragraphs. */
  placard?: string;
  /** Plain text, one entry a line. */
  credits?: string[];
  /** Makes the placard and the credits Markdown, with links and pictures. */
  markdown?: boolean;
  /** The language of those texts, such as `de`. The controls follow it if it is German, French, Spanish or Japanese. */
  language?: string;
  /** Translations of the controls and notices, by their English. `quadrant pack --print-texts` lists those. */
  texts?: Record<string, string>;
  /** Where the exhibit is published. This and the next two are for what other sites show of a link to it. */
  url?: string;
  description?: string;
  /** The address of a picture. For `quadrant pack`, true takes a screenshot and false none. */
  preview?: string | boolean;
  /** The program on the screen, with its arguments. The default is a login shell. */
  command?: string[];
  /** Boots through init, which ends at a login prompt. A `command` then runs in its place, as process 1. */
  init?: boolean;
  /** Where it starts. The default is the user's home. */
  cwd?: string;
  env?: Record<string, string>;
  /** An account in the guest's /etc/passwd. The default is `guest`. */
  user?: string;
  /** The time at which the clock starts: `1997-11-01`, or `1997-11-01T09:30:00`, in UTC unless an offset follows. */
  date?: string;
  terminal?: TerminalLook;
  /** The screen of X programs, by default of the size of the frame that shows it. Without one, `DISPLAY` is unset. */
  display?: DisplayOptions;
  /** Keeps a visitor's files between visits. A string names the disk, so that exhibits can share one. */
  persist?: boolean | string;
  /** The address of a relay. Without one the machine has no outside network. */
  relay?: string;
  /** The origins of the pages that may drive the exhibit in a frame, by postMessage. */
  origins?: string[];
  kiosk?: Kiosk;
  /** Millions of instructions a second. The default is as many as the browser manages. */
  speed?: number;
  /** A snapshot to go on from, in place of starting `command`. */
  snapshot?: string;
  /** Images to lay over the base system, lowest first. `quadrant pack` adds its own last. */
  images?: string[];
  /** Disks and CDs to mount. */
  media?: ManifestMedium[];
}

export interface ManifestMedium extends Pick<MountOptions, 'volume' | 'cdcase'> {
  /** A file of the machine, which `quadrant pack` has put there. */
  image: string;
  /** Where it is mounted. The default is /cdrom, numbered if that is taken. */
  path: string;
}

export interface TerminalLook {
  theme?: 'workstation' | 'green' | 'amber' | 'paper';
  encoding?: 'roman8' | 'latin1' | 'utf8';
  /** In pixels. */
  fontSize?: number;
  /** A fixed size, to which the text is scaled. By default the screen has as many cells as fit. */
  rows?: number;
  columns?: number;
}

export interface Kiosk {
  /** The machine starts afresh this long after a visitor's last touch. The default is 120. */
  idleSeconds?: number;
  /** Plays over and over until a visitor touches the machine. */
  demo?: DemoStep[];
}

/** A step does what it has of these, in this order. Those from `window` to `text` need a display. */
export interface DemoStep {
  /** Waits for this text on the terminal. */
  expect?: string;
  /** Waits for a window with this in its title. */
  window?: string;
  /** Moves the pointer there, and then holds the `buttons` of the DOM's events; by default none. */
  pointer?: [x: number, y: number, buttons?: number];
  click?: [x: number, y: number];
  /** Presses keys together and lets them go. They are the `code`s of the DOM's events. */
  keys?: string[];
  /** Types on the display. */
  text?: string;
  /** Types at the terminal. */
  type?: string;
  /** Rests for so many seconds. */
  pause?: number;
}

export interface Exhibit {
  /** Where the manifest came from. */
  readonly url: URL;
  /** As checked. A file may give `placard` as a list of paragraphs, `credits` and `command` as strings, and `display` as true or false: here they have one form. */
  readonly manifest: Manifest;
  /** The images, media, user, environment, display, date, disk and relay, as `Machine.create` takes them. */
  readonly options: MachineOptions;
  /** Downloads the manifest's snapshot, if it has one. */
  readSnapshot(): Promise<Uint8Array | undefined>;
  /** Creates the machine from `options`, the manifest's speed and snapshot, and any overrides. It does not start the command. */
  start(overrides?: MachineOptions): Promise<Machine>;
}

/**
 * Reads and checks a manifest. Fails with `download`, or with `manifest` and a message that names
 * the line of the mistake.
 */
export declare function loadExhibit(url: string | URL): Promise<Exhibit>;
