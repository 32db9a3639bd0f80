// Reads exhibit.json, and names a mistake with its line. internal/exhibit does the same in Go, and
// the two are tested on one list of cases.

import { type Node, type ParseError, parseTree } from 'jsonc-parser';
import schema from '../../internal/exhibit/exhibit.schema.json';
import type { DisplayOptions, Manifest, ManifestMedium } from '../quadrant';
import { QuadrantError } from './errors';

const LARGEST_FILE = 1 << 20;
const DEEPEST_NESTING = 32;

/** The part of JSON Schema that exhibit.schema.json uses. A description completes "it must be". */
interface Rule {
  description: string;
  type?: string | string[];
  enum?: unknown[];
  pattern?: string;
  maxLength?: number;
  minimum?: number;
  maximum?: number;
  minItems?: number;
  maxItems?: number;
  items?: Rule;
  required?: string[];
  properties?: Record<string, Rule>;
  propertyNames?: Rule;
  additionalProperties?: boolean | Rule;
}

class Mistake extends Error {
  constructor(
    readonly offset: number,
    message: string,
  ) {
    super(message);
  }
}

/** JSON begins with ASCII, so the place of the zero bytes tells UTF-16 that has no mark. */
function encodingOf([first, second]: Uint8Array): string {
  if (first === 0 || (first === 0xfe && second === 0xff)) return 'utf-16be';
  return second === 0 || (first === 0xff && second === 0xfe) ? 'utf-16le' : 'utf-8';
}

function fits({ type, value, children }: Node, rule: Rule): boolean {
  const types = [rule.type ?? type].flat();
  if (!types.includes(type) && !(types.includes('integer') && Number.isInteger(value))) return false;
  if (rule.enum && !rule.enum.includes(value)) return false;
  if (typeof value === 'number') return value >= (rule.minimum ?? value) && value <= (rule.maximum ?? value);
  if (typeof value === 'string') return Array.from(value).length <= (rule.maxLength ?? Infinity) && new RegExp(rule.pattern ?? '').test(value);
  const count = children?.length ?? 0;
  return type !== 'array' || (count >= (rule.minItems ?? 0) && count <= (rule.maxItems ?? count));
}

function check(node: Node, rule: Rule, place: string): void {
  if (!fits(node, rule)) throw new Mistake(node.offset, `${place || 'the manifest'} must be ${rule.description}`);
  if (node.type === 'object') checkMembers(node, rule, place);
  if (node.type !== 'array' || !rule.items) return;
  for (const [index, item] of (node.children ?? []).entries()) check(item, rule.items, `${place}[${index}]`);
}

function checkMembers(node: Node, rule: Rule, place: string): void {
  const known = new Map(Object.entries(rule.properties ?? {}));
  const seen = new Set<string>();
  const within = (name: string) => (place ? `${place}.${name}` : name);
  for (const member of node.children ?? []) {
    const [key, value] = member.children as [Node, Node];
    const name = key.value as string;
    if (seen.has(name)) throw new Mistake(key.offset, `${within(name)} is given twice`);
    seen.add(name);
    if (rule.propertyNames) check(key, rule.propertyNames, within(name));
    const valueRule = known.get(name) ?? rule.additionalProperties;
    if (typeof valueRule !== 'object') throw new Mistake(key.offset, `${within(name)} is not a setting`);
    check(value, valueRule, within(name));
  }
  const missing = rule.required?.find((name) => !seen.has(name));
  if (missing) throw new Mistake(node.offset, `${within(missing)} is missing: it must be ${known.get(missing)?.description ?? 'given'}`);
}

function parse(text: string): Node {
  let depth = 0;
  // The parser recurses.
  for (const { 0: token, index } of text.matchAll(/"(?:[^"\\\n]|\\.)*"?|[[\]{}]/g)) {
    if ('[{'.includes(token) && ++depth > DEEPEST_NESTING) throw new Mistake(index, 'brackets are nested too deeply');
    if (']}'.includes(token)) depth = Math.max(0, depth - 1);
  }
  const errors: ParseError[] = [];
  const root = parseTree(text, errors, { disallowComments: true });
  if (root && errors.length === 0) return root;
  throw new Mistake(errors[0]?.offset ?? 0, 'this is not valid JSON: look at the commas, quotes and brackets up to here');
}

/** The moment that a manifest's date stands for. */
export function dateOf(text: string): Date {
  const [day, time = '00:00'] = text.split(/[T ]/);
  return new Date(`${day ?? ''}T${time}${/[Z+-]/.test(time) ? '' : 'Z'}`);
}

/** A manifest as a file may spell it. */
type Written = Omit<Manifest, 'placard' | 'credits' | 'command' | 'display' | 'media'> &
  Partial<Record<'placard' | 'credits' | 'command', string | string[]>> & {
    display?: boolean | DisplayOptions;
    ports?: boolean | string[];
    media?: (string | (Partial<ManifestMedium> & { from?: string }))[];
  };

const TO_BE_PACKED = 'have to be packed first: run quadrant pack on this manifest, and use the one that it writes';

/** Gives each medium its path. */
function readMedia(written: NonNullable<Written['media']>, nodes: Node[]): ManifestMedium[] {
  const media = written.map<Partial<ManifestMedium> & { from?: string }>((medium) => (typeof medium === 'string' ? { from: medium } : medium));
  const clean = (path = '') => path.split('/').filter((part) => part !== '' && part !== '.').join('/');
  const isTaken = (path: string, others: typeof media) => others.some((other) => clean(other.path) === clean(path));
  for (const [index, medium] of media.entries()) {
    const refuse = (message: string) => new Mistake(nodes[index]?.offset ?? 0, message);
    if (medium.from === undefined && medium.image === undefined) throw refuse(`media[${index}] needs "from", the name of an image's file`);
    if (medium.path !== undefined && isTaken(medium.path, media.slice(0, index))) throw refuse(`two images are to be mounted on ${medium.path}`);
    for (let number = 1; medium.path === undefined; number++) {
      const path = number === 1 ? '/cdrom' : `/cdrom${number}`;
      if (!isTaken(path, media)) medium.path = path;
    }
  }
  const unpacked = media.findIndex(({ from }) => from !== undefined);
  if (unpacked >= 0) throw new Mistake(nodes[unpacked]?.offset ?? 0, `media ${TO_BE_PACKED}`);
  return media as ManifestMedium[];
}

function read(text: string): Manifest {
  const root = parse(text);
  const member = (name: string) => root.children?.find(({ children }) => children?.[0]?.value === name)?.children?.[1];
  const refuse = (name: string, message: string) => new Mistake(member(name)?.offset ?? 0, message);
  const version: unknown = member('version')?.value;
  if (Number.isInteger(version) && Number(version) > 1) throw refuse('version', `version ${Number(version)} needs a newer release of Quadrant`);
  check(root, schema, '');

  const { placard, credits, command, display, ports, media, ...rest } = JSON.parse(text) as Written;
  const day = rest.date?.slice(0, 10);
  if (day && !dateOf(day).toJSON().startsWith(day)) throw refuse('date', 'date names a day that its month does not have');
  if (rest.date && dateOf(rest.date).getTime() < 0) throw refuse('date', 'date lies before 1970 in UTC');
  if (rest.persist && rest.snapshot) throw refuse('persist', 'persist does not go with snapshot, which replaces the files at every start');
  const manifest: Manifest = rest;
  if (media !== undefined) manifest.media = readMedia(media, member('media')?.children ?? []);
  if (display) manifest.display = display === true ? {} : display;
  if (ports) throw refuse('ports', `ports ${TO_BE_PACKED}`);
  if (member('files')) throw refuse('files', `files ${TO_BE_PACKED}`);
  for (const name of ['placardFile', 'texts']) if (member(name)?.type === 'string') throw refuse(name, `the words in ${name} ${TO_BE_PACKED}`);
  if (!display && rest.kiosk?.demo?.some((step) => step.window ?? step.pointer ?? step.click ?? step.keys ?? step.text)) {
    throw refuse('kiosk', 'the demo has steps for a display, and the exhibit has none');
  }
  if (placard !== undefined) manifest.placard = [placard].flat().join('\n\n');
  if (credits !== undefined) manifest.credits = [credits].flat();
  if (command !== undefined) manifest.command = typeof command === 'string' ? ['/usr/bin/sh', '-c', command] : command;
  return manifest;
}

/** Checks a manifest, which messages call `name`. */
export function readManifest(bytes: Uint8Array, name: string): Manifest {
  if (bytes.length > LARGEST_FILE) throw new QuadrantError('manifest', `${name}: a manifest has at most 1 MiB`);
  const encoding = encodingOf(bytes);
  const text = new TextDecoder(encoding).decode(bytes);
  try {
    try {
      new TextDecoder(encoding, { fatal: true }).decode(bytes);
    } catch {
      throw new Mistake(text.indexOf('\ufffd'), 'this text is neither UTF-8 nor UTF-16: save the file as UTF-8');
    }
    return read(text);
  } catch (error) {
    if (!(error instanceof Mistake)) throw error;
    const line = text.slice(0, error.offset).split(/\r\n|\r|\n/).length;
    throw new QuadrantError('manifest', `${name}, line ${line}: ${error.message}`);
  }
}
