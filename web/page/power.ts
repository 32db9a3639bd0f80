// Switches the machine on, asking the visitor what to do when its disk cannot be had.

import { codeOf, messageOf } from '../lib/errors';
import { type Closing, Machine, type MachineOptions } from '../quadrant.js';
import { offer, showProgress, showWaiting } from './curtain';
import type { PageExhibit } from './exhibit';
import { sentence } from './format';
import { confirmAction, notify } from './notices';
import { abandonOwnSystem, withOwnSystem } from './own-system';

/** How to start: `unsaved` shows the disk without changing it, `memory` ignores it, and `erase` empties it. */
export type Start = 'normal' | 'takeOver' | 'unsaved' | 'memory' | 'erase';

const WITHOUT_SAVING = 'Run without saving';

function onImageProblem(message: string): void {
  notify('image', { tone: 'warning', text: 'Something that the machine needs could not be read.', details: [message] });
}

export async function powerOn(plain: PageExhibit, first: Start, overrides: MachineOptions): Promise<Machine> {
  for (let start = first; ; ) {
    const exhibit = withOwnSystem(plain);
    const { disk } = exhibit.options;
    try {
      if (start === 'erase' && disk !== undefined) {
        showWaiting('Erasing the disk');
        await Machine.eraseDisk(disk);
      }
      showWaiting(start === 'takeOver' ? 'Waiting for the other tab to save' : 'Starting the machine');
      const storage = { disk: start === 'memory' ? undefined : disk, takeOver: start === 'takeOver', save: start !== 'unsaved' };
      return await exhibit.start({ ...overrides, ...storage, onProgress: showProgress, onImageProblem });
    } catch (error) {
      // Nobody is there to choose, so a kiosk tries again by itself.
      if (exhibit.manifest.kiosk) throw error;
      // An order to erase was for that system's disk, and not for the usual one.
      if (abandonOwnSystem(error)) start = start === 'memory' ? start : 'normal';
      else start = await recover(error, start);
    }
  }
}

async function recover(error: unknown, tried: Start): Promise<Start> {
  const cause = sentence(messageOf(error));
  switch (codeOf(error)) {
    case 'disk-busy':
      return offer(
        'This machine is open in another tab',
        `${cause} Taking over saves that tab's files and stops its programs. Without saving, you see the files as they are now, and your changes are not kept.`,
        { takeOver: 'Take over', unsaved: WITHOUT_SAVING },
      );
    case 'disk-newer':
      return offer('This disk needs a newer Quadrant', `${cause} It has not been touched.`, { memory: WITHOUT_SAVING });
    case 'disk-unreadable':
      for (;;) {
        const choices = { normal: 'Try again', unsaved: WITHOUT_SAVING, erase: 'Reset the disk…' };
        const advice = 'It has not been touched. Running without saving shows whatever can still be read, for you to export.';
        const choice = await offer('The disk cannot be read', `${cause} ${advice}`, choices);
        if (choice === 'unsaved' && tried === 'unsaved') return 'memory';
        if (choice !== 'erase' || (await confirmReset())) return choice;
      }
    default:
      return offer('The machine could not start', cause, { normal: 'Try again' });
  }
}

export function confirmReset(): Promise<boolean> {
  const text = 'Every file that you added or changed will be erased, and the machine will start afresh. This cannot be undone.';
  return confirmAction('Reset the disk?', text, 'Erase everything');
}

/** Tells the visitor why the machine stopped, and asks how to start it again. */
export function afterStop({ reason, message }: Closing): Promise<Start> {
  if (reason === 'taken-over') {
    return offer('This machine moved to another tab', sentence(message), { takeOver: 'Take it back', unsaved: WITHOUT_SAVING });
  }
  return offer('The machine has stopped', sentence(message), { normal: 'Start again' });
}
