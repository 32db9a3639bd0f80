// Finds where a disk or a CD is to be seen.

import type { Medium } from '../quadrant';

/** The folder that shows all of a medium: its first mount, or for volumes side by side the folder above them. */
export function placeOf({ mounts }: Medium): string | undefined {
  const [first, second] = mounts;
  if (!first || !second || second.path.startsWith(`${first.path}/`)) return first?.path;
  const above = first.path.replace(/\/[^/]*$/, '');
  return above && mounts.every(({ path }) => path.startsWith(`${above}/`)) ? above : first.path;
}
