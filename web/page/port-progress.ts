// Follows the ports that make run builds behind the page, and takes each up in the running machine.

import type { Machine } from '../quadrant';
import { byId, button, element } from './dom';
import { attempt, notify } from './notices';

const POLL_MS = 2000;
const LOOPBACK = ['localhost', '127.0.0.1', '[::1]'];
export const PROGRESS = new URL('ports/progress.json', document.baseURI);

/** What the builder writes; see docs/internals/ports.md. */
type Progress = { state: 'building' | 'done' | 'unavailable'; reason?: string } & Partial<Record<'done' | 'building' | 'waiting' | 'failed', string[]>>;

async function readProgress(): Promise<Progress> {
  return (await (await fetch(PROGRESS, { cache: 'no-store' })).json()) as Progress;
}

/** It lies over the console's corner, since a notice would change the terminal's size under a program. */
function createBadge() {
  const bar = element('progress', { ariaLabel: 'Ports built' });
  const text = element('span');
  const badge = element('div', { id: 'port-progress' }, bar, text, button('Hide', () => (badge.hidden = true)));
  byId('screen', HTMLElement).after(badge);
  return {
    show({ done = [], building = [], waiting = [], failed = [] }: Progress) {
      bar.max = done.length + building.length + waiting.length + failed.length || 1;
      bar.value = done.length + failed.length;
      text.textContent = `Building ${building.join(', ') || 'the ports'}: ${done.length} of ${bar.max} ready`;
      badge.title = `Ready: ${done.join(', ') || 'none yet'}`;
    },
    remove: badge.remove.bind(badge),
  };
}

function tellOutcome({ state, reason = '', failed = [] }: Progress): void {
  if (state === 'unavailable') {
    notify('ports', { tone: 'info', text: `The ports, such as vi and X11, cannot be built here. ${reason}` });
  } else if (failed.length > 0) {
    notify('ports', { tone: 'warning', text: `These ports failed to build: ${failed.join(', ')}. The terminal of make run names their logs.` });
  }
}

async function follow(running: () => Machine | undefined, onReady: () => void): Promise<void> {
  let progress = await readProgress();
  if (progress.state === 'building') {
    const badge = createBadge();
    // A machine that is being started may have read the ports before the latest, so each is brought up to date.
    let taken: { machine: Machine | undefined; count: number } | undefined;
    try {
      for (;;) {
        const [machine, count] = [running(), progress.done?.length ?? 0];
        if (count > 0 && (machine !== taken?.machine || count !== taken?.count)) {
          taken = { machine, count };
          if (machine && !machine.system) attempt('take up the new ports', machine.updatePorts.bind(machine));
          onReady();
        }
        if (progress.state !== 'building') break;
        badge.show(progress);
        await new Promise((resolve) => setTimeout(resolve, POLL_MS));
        progress = await readProgress();
      }
    } finally {
      badge.remove();
    }
  }
  tellOutcome(progress);
}

/** Only a page of this computer looks, so a published site is never asked. A server that has gone ends it. */
export function followPorts(running: () => Machine | undefined, onReady: () => void): void {
  if (LOOPBACK.includes(location.hostname)) follow(running, onReady).catch(() => undefined);
}
