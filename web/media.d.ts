// Disks and CDs, and a system of the user's own. docs/reference/media.md and docs/reference/own-system.md give the formats and the rules.

import type { Data } from './quadrant.js';

/**
 * The image of a disk or a CD. A Blob is read where it lies. A string or a URL is an address, from which parts are
 * fetched with Range requests; a server that ignores those serves for images of up to 32 MiB. Under Node.js the address
 * may be a path. Bytes are copied.
 */
export type ImageSource = Blob | ArrayBuffer | ArrayBufferView | string | URL;

export interface AttachOptions {
  /** Stands for the image in messages. The default is the name of its file. */
  name?: string;
  /** Lets the set-id bits and the device files on the image take effect. */
  trusted?: boolean;
}

export interface MountOptions extends AttachOptions {
  /**
   * A `Volume.name`. Without one, a disk with several volumes shows them all: where its own /etc/fstab
   * puts them, or else each in a folder named after it.
   */
  volume?: string;
  /** Shows plain ISO 9660 names in lower case and without a version. */
  cdcase?: boolean;
}

/** An item of `MachineOptions.media`. */
export interface MediumSetting extends MountOptions {
  /** `{ path }` is a file of the machine. */
  image: ImageSource | { path: string };
  /** Where to mount it. Without this it is only attached. */
  path?: string;
}

/** A stretch of an image that may hold a file system. */
export interface Volume {
  /** `lvol3` for a logical volume, `part1` for a partition, and otherwise its type. */
  name: string;
  size: number;
  /** `cdfs`, `hfs`, `vxfs`, `dos` or `lif`. Empty if it has no file system that is known, as for swap space. */
  type: string;
  /** Such as `ISO 9660 with Rock Ridge`. */
  description: string;
  label: string;
  /** Where its own system had it, if it records that. */
  lastMounted: string;
  /** Why it cannot be mounted. */
  problem: string | null;
}

export interface Mount {
  path: string;
  /** The device, as in /etc/mnttab. */
  source: string;
  type: string;
  readOnly: boolean;
  /** The `Medium.id` and the `Volume.name`, if it is on a medium. */
  medium?: number;
  volume?: string;
}

/** An attached image, as it was when this object was made. */
export interface Medium {
  /** A machine never gives the same one twice. */
  readonly id: number;
  readonly name: string;
  /** What it was attached from, unless that is a file of the machine. */
  readonly image: ImageSource | undefined;
  readonly size: number;
  /** Its name for the machine's own `mount`, such as /dev/dsk/c0t0d0. */
  readonly device: string;
  readonly description: string;
  readonly volumes: readonly Volume[];
  /** Oldest first. */
  readonly mounts: readonly Mount[];
}

/** The image of a disk or a CD, an archive or a depot; or a folder, whose own folders have no data. */
export type SystemSource = ImageSource | { name: string; files: { name: string; data?: Data }[] };

/** What `MachineOptions.system` or `libraries` has given a machine. */
export interface OwnSystem {
  readonly name: string;
  readonly role: 'system' | 'libraries';
  /** How many files it has, and how many of them are shared libraries. */
  readonly files: number;
  readonly libraries: number;
  /** Whether it has its own dld.sl, /usr/bin/sh and /sbin/init. */
  readonly hasLoader: boolean;
  readonly hasShell: boolean;
  readonly hasInit: boolean;
  /** Sentences about what was left out. */
  readonly notes: readonly string[];
}
