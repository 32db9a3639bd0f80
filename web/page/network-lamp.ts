// Shows how the machine stands with its relay, and says why a connection failed.

import type { Machine, NetworkStatus } from '../quadrant';
import { byId, element } from './dom';
import { dismiss, notify } from './notices';

/** By default it is where quadrant serve has one. Nothing is sent there until a program wants the network. */
export const RELAY = document.querySelector<HTMLMetaElement>('meta[name="quadrant-relay"]')?.content ?? 'relay/';

const DETAILS: Record<NetworkStatus['state'], string> = {
  none: 'no relay',
  idle: 'not in use',
  connecting: 'connecting…',
  connected: 'connected',
  unreachable: 'no relay',
};

const detail = element('span');
const lamp = element('p', { id: 'network-lamp', className: 'lamp' }, element('strong', {}, 'Network'), ' ', detail);

function draw(state: string, text: string, explanation = ''): void {
  lamp.dataset.state = state;
  lamp.title = explanation;
  detail.textContent = text;
}

/** A machine that has `booted` through init listens on ports unasked, and is no worse off if the relay grants none. */
export function watchNetwork(machine: Machine, booted: boolean): void {
  let previous = machine.network;
  /** Why the latest connection failed, until one is made. */
  let failure = '';

  const update = () => {
    const { state, connections, problems, problem } = machine.network;
    if (problem && problems > previous.problems && !(booted && problem.destination.startsWith('listening on port'))) {
      const text = `Network: ${problem.destination}: ${problem.reason} (${problem.code}).`;
      // A program that keeps trying must not keep bringing back a notice that was dismissed.
      if (text !== failure) notify('network', { tone: 'warning', text });
      failure = text;
    } else if (connections > previous.connections) {
      failure = '';
      dismiss('network');
    }
    previous = machine.network;
    if (failure) draw('failed', state === 'connected' ? 'refused' : DETAILS[state], failure);
    else draw(state, connections > 0 ? `${connections} open` : DETAILS[state]);
  };
  byId('disk-lamp', HTMLElement).before(lamp);
  update();
  machine.addEventListener('network', update);
  machine.addEventListener('close', () => {
    dismiss('network');
    draw('off', 'off');
  });
}
