// Machine.importFiles.

import type * as api from '../quadrant';
import type { Connection } from './connection';
import { decodeName, encodeName } from './names';
import type { Content, Name, WithNames } from './protocol';
import { releaseHandle, toContent } from './streams';

/** A file, or without a blob a folder. */
export interface SentFile {
  name: Name;
  blob: Content | undefined;
}

type SentSource = SentFile | { name: Name; files: SentFile[] } | { path: Name } | { depots: Name };

export interface StartImport extends Required<Pick<api.ImportOptions, 'owners' | 'replace' | 'scripts' | 'systems' | 'listOnly' | 'salvage' | 'maxBytes'>> {
  sources: SentSource[];
  folder: Name;
  root: Name;
  products: Name[];
}

/** A list of paths is one Name, with a zero after each. */
export type SentReport = Omit<WithNames<api.ImportReport, 'paths' | 'libraries' | 'archives'>, 'programs' | 'products' | 'scripts'> & {
  products: WithNames<api.DepotProduct, 'depot' | 'selection'>[];
  programs: WithNames<api.ImportedProgram, 'path' | 'searchPath'>[];
  scripts: WithNames<api.ControlScript, 'path'>[];
};

const UNNAMED = 'imported';

export async function importFiles(
  connection: Connection,
  sources: api.ImportSource | api.ImportSource[],
  options: api.ImportOptions,
): Promise<api.ImportReport> {
  const { folder = '.', root = '/', products = [], signal, onProgress } = options;
  const { owners = true, replace = true, scripts = false, systems = true, listOnly = false, salvage = false, maxBytes = 0 } = options;
  const sent = await Promise.all((Array.isArray(sources) ? sources : [sources]).map(toSentSource));
  const names = { folder: encodeName(folder), root: encodeName(root), products: products.map(encodeName) };
  const handle = await connection.call('startImport', { sources: sent, ...names, owners, replace, scripts, systems, listOnly, salvage, maxBytes });
  // Releasing an import that has not finished undoes it.
  const release = () => void releaseHandle(connection, handle);
  signal?.addEventListener('abort', release);
  try {
    for (;;) {
      signal?.throwIfAborted();
      const answer = await connection.call('advanceImport', { handle });
      if (!('phase' in answer)) return toReport(answer);
      onProgress?.(answer);
    }
  } catch (error) {
    signal?.throwIfAborted();
    throw error;
  } finally {
    signal?.removeEventListener('abort', release);
    await releaseHandle(connection, handle);
  }
}

export async function toSentFile({ name, data }: { name: string; data?: api.Data }): Promise<SentFile> {
  return { name: encodeName(name), blob: data === undefined ? undefined : await toContent(data) };
}

async function toSentSource(source: api.ImportSource): Promise<SentSource> {
  if (source instanceof File) return toSentFile({ name: source.name, data: source });
  if (typeof source === 'object') {
    if ('path' in source) return { path: encodeName(source.path) };
    if ('depots' in source) return { depots: encodeName(source.depots) };
    if ('files' in source) return { name: encodeName(source.name), files: await Promise.all(source.files.map(toSentFile)) };
    if ('data' in source) return toSentFile(source);
  }
  return { name: encodeName(UNNAMED), blob: await toContent(source) };
}

function splitNames(joined: Name): string[] {
  const names: string[] = [];
  for (let start = 0, end; (end = joined.indexOf(0, start)) >= 0; start = end + 1) names.push(decodeName(joined.subarray(start, end)));
  return names;
}

function toReport(sent: SentReport): api.ImportReport {
  return {
    ...sent,
    paths: splitNames(sent.paths),
    libraries: splitNames(sent.libraries),
    archives: splitNames(sent.archives),
    programs: sent.programs.map((program) => ({ ...program, path: decodeName(program.path), searchPath: decodeName(program.searchPath) })),
    products: sent.products.map((product) => ({ ...product, depot: decodeName(product.depot), selection: decodeName(product.selection) })),
    scripts: sent.scripts.map((script) => ({ ...script, path: decodeName(script.path) })),
  };
}
