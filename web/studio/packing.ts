// Gathers the project and its machine into a job for the packer.

import type { Station } from '../console/station';
import { gather } from '../lib/gather';
import { placeOf } from '../page/medium-place';
import type { Medium } from '../quadrant';
import type { PackJob } from './jobs';
import { type Form, manifestOf } from './manifest';
import type { Project } from './project';

const SNAPSHOT = 'studio/snapshot';

/** The manifest's entry for an image that the curator has mounted, as the page mounted it. */
function entryOf(medium: Medium, from: string, path: string) {
  const { mounts, volumes } = medium;
  return { from, path, volume: volumes.length > 1 && mounts.length === 1 ? mounts[0]?.volume : undefined, cdcase: volumes.some(({ type }) => type === 'cdfs') };
}

export async function jobFor(form: Form, project: Project, station: Station): Promise<PackJob> {
  const { start } = project.fields;
  const { manifest, thenShell } = manifestOf(project.original, project.fields);
  const job: PackJob = { type: 'pack', form, manifest: '', thenShell, inputs: new Map(project.files), changes: undefined };
  const { machine } = await station.session();
  if (machine.system) throw new Error('this machine runs on your own HP-UX, which an exhibit cannot have: go back to Quadrant in Files');
  for (const medium of start === 'saved' ? [] : machine.media) {
    const [from, path] = [`studio/${medium.id}/${medium.name}`, placeOf(medium)];
    if (!(medium.image instanceof Blob)) continue;
    if (start === 'now') throw new Error(`it cannot start from this machine while ${medium.name} is in it: start with a command, or copy what you need and eject it`);
    if (path === undefined) continue;
    job.inputs.set(from, medium.image);
    manifest.media = [...(manifest.media ?? []), entryOf(medium, from, path)];
  }
  if (start === 'now') {
    job.inputs.set((manifest.snapshot = SNAPSHOT), await station.snapshot());
    // The packer keeps the display all the same, if a program has used it.
    manifest.display ??= false;
  } else if (start !== 'saved') {
    job.changes = await gather(await machine.exportTar());
  }
  // A preview runs among this site's disks, and the exhibit may be anyone's.
  if (form === 'preview') Object.assign(manifest, { persist: undefined, relay: undefined, preview: false });
  return { ...job, manifest: JSON.stringify(manifest) };
}
