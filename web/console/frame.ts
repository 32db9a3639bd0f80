// Both ends of the messages between a page and the exhibit in its frame. docs/reference/javascript.md has their form.

import { codeOf, messageOf, QuadrantError } from '../lib/errors';
import { toBlob } from '../lib/streams';
import type { Data, FrameControls, WaitOptions } from '../quadrant';
import { CONSOLE_EVENTS, DEFAULT_WAIT_MS, type Station } from './station';

const VERSION = 1;
const METHODS = ['type', 'readScreen', 'waitFor', 'pause', 'resume', 'setSpeed', 'snapshot', 'restore', 'reset'] as const;
const KNOCK_MS = 100;

interface Message {
  quadrant?: number;
  id?: unknown;
  method?: string;
  args?: unknown;
  result?: unknown;
  error?: { code: string; message: string };
  event?: string;
  detail?: unknown;
}

type Method = (...args: unknown[]) => Promise<unknown>;

function messageIn({ data }: MessageEvent<Message | null>): Message | undefined {
  return data?.quadrant === VERSION ? data : undefined;
}

/** Lets the page around this one drive the station, if it has this page's origin or one of `origins`. */
export function serveParent(station: Station, origins: readonly string[]): void {
  if (parent === window) return;
  let listener: string | undefined;
  const send = (message: Message) => {
    if (listener !== undefined) parent.postMessage({ quadrant: VERSION, ...message }, listener);
  };
  const perform = async ({ method, args = [] }: Message) => {
    if (method === 'connect') return null;
    const known = METHODS.find((name) => name === method);
    if (!known || !Array.isArray(args)) throw new TypeError(`there is no method ${String(method)} with such arguments`);
    return (station[known] as Method).apply(station, args);
  };
  const refused = new Set<string>();

  addEventListener('message', (event: MessageEvent<Message | null>) => {
    const request = messageIn(event);
    if (request?.method === undefined || event.source !== parent) return;
    // Every sandboxed page and local file has the origin "null".
    if (event.origin === 'null' || ![location.origin, ...origins].includes(event.origin)) {
      if (!refused.has(event.origin)) console.warn(`Quadrant ignores messages from ${event.origin}, which is not in the exhibit's "origins".`);
      refused.add(event.origin);
      return;
    }
    listener = event.origin;
    perform(request).then(
      (result) => {
        send({ id: request.id, result });
      },
      (error: unknown) => {
        send({ id: request.id, error: { code: codeOf(error) ?? 'failed', message: messageOf(error) } });
      },
    );
  });
  for (const type of CONSOLE_EVENTS) {
    station.addEventListener(type, (event) => {
      send({ event: type, detail: (event as CustomEvent).detail });
    });
  }
}

export async function connectFrame(frame: HTMLIFrameElement, { timeout = DEFAULT_WAIT_MS }: WaitOptions = {}): Promise<FrameControls> {
  const { origin } = new URL(frame.src, document.baseURI);
  const controls = new EventTarget();
  const waiting = new Map<unknown, (reply: Message) => void>();
  const disposed = new AbortController();
  const closed = { code: 'closed', message: 'the connection to the frame is closed' };
  // Several connections may share a frame.
  const prefix = Math.random().toString(36).slice(2);
  let serial = 0;

  const call = (method: string, ...args: unknown[]) =>
    new Promise((resolve, reject) => {
      if (disposed.signal.aborted) throw new QuadrantError(closed.code, closed.message);
      const id = `${prefix}${++serial}`;
      frame.contentWindow?.postMessage({ quadrant: VERSION, id, method, args }, origin);
      waiting.set(id, ({ result, error }) => {
        waiting.delete(id);
        if (error) reject(new QuadrantError(error.code, error.message));
        else resolve(result);
      });
    });
  const receive = (event: MessageEvent<Message | null>) => {
    const message = messageIn(event);
    if (!message || event.source !== frame.contentWindow || event.origin !== origin) return;
    if (message.event === undefined) waiting.get(message.id)?.(message);
    else controls.dispatchEvent(new CustomEvent(message.event, { detail: message.detail }));
  };
  const dispose = () => {
    disposed.abort();
    for (const settle of waiting.values()) settle({ error: closed });
  };
  addEventListener('message', receive, { signal: disposed.signal });

  // The frame may not be listening yet.
  let knocking: ReturnType<typeof setInterval> | undefined;
  await new Promise((resolve, reject) => {
    const start = performance.now();
    knocking = setInterval(() => {
      if (performance.now() - start < timeout) {
        call('connect').then(resolve, reject);
        return;
      }
      reject(new QuadrantError('timeout', `the frame at ${origin} does not answer; its exhibit's "origins" must include ${location.origin}`));
      dispose();
    }, KNOCK_MS);
  }).finally(() => {
    clearInterval(knocking);
    waiting.clear();
  });

  const methods = Object.fromEntries(METHODS.map((method) => [method, call.bind(null, method)]));
  const restore = async (snapshot: Data) => call('restore', await toBlob(snapshot));
  return Object.assign(controls, methods, { restore, dispose }) as unknown as FrameControls;
}
