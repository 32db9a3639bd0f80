// Turns a manifest into the studio's fields, and back. What the curator has not changed stays as it was written.

import { shellQuote } from '../page/format';
import type { DisplayOptions, Manifest, TerminalLook } from '../quadrant';

export type Form = 'zip' | 'page' | 'preview';

/** A manifest as the packer reads and writes it. */
export type Written = Omit<Manifest, 'placard' | 'credits' | 'command' | 'display' | 'media'> & {
  placard?: string | string[];
  credits?: string | string[];
  command?: string[];
  display?: false | DisplayOptions;
  ports?: boolean | string[];
  media?: { from?: string; image?: string; path: string; volume?: string; cdcase?: boolean }[];
};

export const BLANK: Written = { version: 1, markdown: true };

const SHELL = '/usr/bin/sh';
/** The two lines with which internal/exhibit has a shell follow: one for a program, and one for a line. */
const THEN_SHELL = /^trap : INT QUIT; (eval )?"\$0"; exec \/usr\/bin\/sh$/;

/** The value of each control of the form, by its name. */
export type Fields = ReturnType<typeof fieldsOf>;

function lineOf(command: string[] = []): { command: string; thenShell: boolean } {
  const [program, flag, line = '', word] = command;
  const isLine = program === SHELL && flag === '-c';
  const wrapped = isLine ? THEN_SHELL.exec(line) : null;
  if (wrapped && word !== undefined) return { command: wrapped[1] ? word : shellQuote(word), thenShell: true };
  return { command: isLine && word === undefined ? line : command.map(shellQuote).join(' '), thenShell: command.length === 0 };
}

function displayChoice(display: Written['display']): string {
  if (!display) return display === false ? 'none' : 'auto';
  return display.frameless ? 'frameless' : 'desktop';
}

export function fieldsOf(written: Written) {
  const { title = '', placard = [], credits = [], markdown = false, language = '', url = '', description = '', preview, date = '', user = '', terminal, ports } = written;
  return {
    ...{ title, markdown, language, url, description, date, user },
    placard: [placard].flat().join('\n\n'),
    credits: [credits].flat().join('\n'),
    preview: typeof preview === 'string' ? preview : '',
    start: (written.snapshot ? 'saved' : written.command ? 'command' : 'shell') as 'saved' | 'command' | 'shell' | 'now',
    ...lineOf(written.command),
    display: displayChoice(written.display),
    theme: terminal?.theme ?? '',
    encoding: terminal?.encoding ?? '',
    ports: Array.isArray(ports) ? ports.join(' ') : '',
    persist: Boolean(written.persist),
    kiosk: written.kiosk !== undefined,
  };
}

/** `thenShell` is for the packer, which checks the command before it adds the shell. */
export function manifestOf(original: Written, fields: Fields): { manifest: Written; thenShell: boolean } {
  const [before, manifest] = [fieldsOf(original), { ...original }];
  const changed = (...names: (keyof Fields)[]) => names.some((name) => fields[name] !== before[name]);
  for (const name of ['title', 'placard', 'language', 'url', 'description', 'preview', 'date', 'user'] as const) {
    if (changed(name)) manifest[name] = fields[name].trim() || undefined;
  }
  if (changed('markdown')) manifest.markdown = fields.markdown;
  if (changed('credits')) manifest.credits = fields.credits.split('\n').filter((line) => line.trim());
  if (changed('ports')) manifest.ports = fields.ports.match(/[^\s,]+/g) ?? undefined;
  if (changed('persist')) manifest.persist = fields.persist || undefined;
  if (changed('kiosk')) manifest.kiosk = fields.kiosk ? {} : undefined;
  if (changed('theme', 'encoding')) manifest.terminal = { ...original.terminal, theme: fields.theme || undefined, encoding: fields.encoding || undefined } as TerminalLook;
  if (changed('display')) manifest.display = fields.display === 'auto' ? undefined : fields.display !== 'none' && { ...original.display, frameless: fields.display === 'frameless' };
  if (fields.start === 'saved') return { manifest, thenShell: false };

  manifest.snapshot = undefined;
  if (fields.start !== 'command') return { manifest: { ...manifest, command: undefined }, thenShell: false };
  if (!fields.command.trim()) throw new Error('it has no command to start with: write one, or start with a shell');
  const isNew = changed('command', 'thenShell');
  if (isNew) manifest.command = [SHELL, '-c', fields.command.trim()];
  return { manifest, thenShell: isNew && fields.thenShell };
}
