// The place of a machine's X windows. Until the first program connects, it only keeps the screen to the place's size.

import type { Desktop, DesktopListener } from '../display/desktop';
import type { Display } from '../lib/display';
import { messageOf } from '../lib/errors';
import { persistently } from '../lib/resources';
import type { DisplayOptions, DisplaySize, Machine } from '../quadrant';

/** Programs expect some room, so a smaller place shows a larger screen, reduced. */
const SMALLEST_DESKTOP = { width: 800, height: 600 };
const SMALLEST_FRAME = { width: 480, height: 320 };
const LARGEST_SIDE = 2560;

export interface Desk extends Omit<DesktopListener, 'naturalScale' | 'screenFor'> {
  /** The element over which the windows lie. */
  host(frameless: boolean): HTMLElement;
  problem(message: string): void;
}

/** The page and the element use members that the API does not publish. */
export function displayOf(machine: Machine | undefined): Display | undefined {
  return machine?.display as Display | undefined;
}

function naturalScale(): number {
  return Math.max(1, Math.round(devicePixelRatio)) / devicePixelRatio;
}

/** The size of a screen that fills a view, in whichever directions the setting leaves open. */
export function screenFor(setting: DisplayOptions, view: DisplaySize, least: DisplaySize = { width: 0, height: 0 }): DisplaySize {
  const usual = setting.frameless ? SMALLEST_FRAME : SMALLEST_DESKTOP;
  const room = view.width > 0 && view.height > 0 ? view : usual;
  const scale = Math.min(naturalScale(), room.width / usual.width, room.height / usual.height);
  const along = (side: keyof DisplaySize) => setting[side] ?? Math.max(Math.min(Math.floor(room[side] / scale + 0.001), LARGEST_SIDE), least[side]);
  return { width: along('width'), height: along('height') };
}

/** Resolves once there is something to show, which stays until the machine closes. */
export async function openDesktop(machine: Machine, desk: Desk, setting: DisplayOptions): Promise<Desktop | undefined> {
  const display = displayOf(machine);
  if (!display) return undefined;
  const { frameless } = display;
  const host = desk.host(frameless);
  const closed = new AbortController();
  const listener = { ...desk, naturalScale, screenFor: screenFor.bind(null, { ...setting, frameless }) };
  const observer = new ResizeObserver(() => {
    display.resize(listener.screenFor(host.getBoundingClientRect()));
  });
  // A snapshot's windows may need a larger screen, which only the desktop can tell.
  if (!machine.restored) observer.observe(host);
  machine.addEventListener('close', () => {
    closed.abort();
  });
  try {
    await display.connection.call('awaitDisplay', null);
    const views = await persistently(display.loadViews.bind(display), closed.signal, (error) => {
      desk.problem(`The X windows cannot be shown yet: ${messageOf(error)}. They will show once the server answers.`);
    });
    closed.signal.throwIfAborted();
    return new views.Desktop(display, host, listener, closed.signal);
  } catch (error) {
    if (!closed.signal.aborted) desk.problem(`The X windows cannot be shown: ${messageOf(error)}.`);
    return undefined;
  } finally {
    observer.disconnect();
  }
}
