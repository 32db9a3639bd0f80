// Turns sizes, counts and guest paths into text.

import type { Inspection } from '../quadrant';

const UNITS = ['bytes', 'kB', 'MB', 'GB', 'TB'];

export function formatSize(bytes: number): string {
  let unit = 0;
  let size = bytes;
  for (; size >= 999.5 && unit < UNITS.length - 1; unit++) size /= 1000;
  return bytes === 1 ? '1 byte' : `${size.toFixed(unit > 0 && size < 9.95 ? 1 : 0)} ${UNITS[unit] ?? ''}`;
}

export function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? '' : 's'}`;
}

export function sentence(text: string): string {
  return `${text.charAt(0).toUpperCase()}${text.slice(1)}.`;
}

export function joinPath(folder: string, name: string): string {
  return folder.endsWith('/') ? folder + name : `${folder}/${name}`;
}

export function baseName(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

export function parentOf(path: string): string {
  return path.slice(0, path.lastIndexOf('/')) || '/';
}

/** Writes a word so that the shell takes it as it is. */
export function shellQuote(word: string): string {
  return /^[\w@%+:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** Whether a verdict names a library that a further drop could bring. */
export function lacksLibrary({ problems, warnings }: Pick<Inspection, 'problems' | 'warnings'>): boolean {
  return [...problems, ...warnings].some((text) => text.includes('missing library'));
}
