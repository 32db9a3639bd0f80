// Saves the machine to a file, and restores one that the visitor picks or drops.

import type { Station } from '../console/station';
import { codeOf, messageOf } from '../lib/errors';
import { download, onClick, onFilesChosen } from './dom';
import { formatSize } from './format';
import { attempt, confirmAction, dismiss, notify } from './notices';

const MAGIC = 'QUADSNAP';

export async function isSnapshot(file: Blob): Promise<boolean> {
  return (await file.slice(0, MAGIC.length).text()) === MAGIC;
}

export function connectSnapshots(station: Station): void {
  onClick('snapshot-save', () => {
    attempt('save a snapshot', async () => {
      notify('files', { tone: 'info', text: 'Saving a snapshot…' });
      const snapshot = await station.snapshot();
      download('quadrant.snapshot', snapshot);
      notify('files', { tone: 'info', text: `Saved a snapshot of ${formatSize(snapshot.size)}. Drop it on this page to go on from here.` });
    });
  });
  onFilesChosen('snapshot-restore', 'snapshot-input', ([file]) => {
    if (file) restoreSnapshot(station, file.name, file);
  });
}

export function restoreSnapshot(station: Station, name: string, file: Blob): void {
  attempt(`restore ${name}`, async () => {
    const text = `The programs and files of this machine will be replaced by those in ${name}. This cannot be undone.`;
    if (!(await confirmAction('Restore the snapshot?', text, 'Restore'))) return;
    dismiss('files');
    await station.restore(file).catch((error: unknown) => {
      if (codeOf(error) !== 'snapshot-needs-medium') throw error;
      notify('files', { tone: 'warning', text: `${name} was saved with a disk or CD. Drop that image here, and then the snapshot again.`, details: [messageOf(error)] });
    });
  });
}
