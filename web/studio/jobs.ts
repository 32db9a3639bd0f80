// What the studio asks of its worker, and what it hears back.

import type { Form } from './manifest';

export interface PackJob {
  type: 'pack';
  form: Form;
  manifest: string;
  thenShell: boolean;
  /** The files that the manifest may name. */
  inputs: Map<string, Blob>;
  /** The machine's disk, as a tar archive. */
  changes: Blob | undefined;
}

export interface ReopenJob {
  type: 'reopen';
  file: Blob;
}

export interface Order {
  job: PackJob | ReopenJob;
  /** The address of the site's folder. */
  site: string;
  hasPorts: boolean;
}

/** Packing writes the files `exhibit` and perhaps `source`. Reopening writes those that it finds. */
export interface Outcome {
  files: Map<string, Blob>;
  /** Only packing has one. */
  summary: { screen: string; ports: string[]; notes: string[] } | null;
}

export type News = { type: 'progress'; text: string; part?: number } | { type: 'failed'; message: string } | ({ type: 'done' } & Outcome);
