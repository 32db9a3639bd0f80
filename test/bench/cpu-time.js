// Processor time, which is steadier than the clock on a busy machine.

import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { browserProcesses } from '../browser/harness.js';

/** The processor time of a thread, given its folder under /proc. */
export const threadSeconds = (/** @type {string} */ folder) => parseInt(readFileSync(`${folder}/schedstat`, 'utf8')) / 1e9;

/** The processor time of the browser's workers, of which there is one at a time. */
export async function workerSeconds(/** @type {import('playwright-core').Browser} */ browser) {
  const threads = (await browserProcesses(browser))
    .filter(({ type, id }) => type === 'renderer' && existsSync(`/proc/${id}`))
    .flatMap(({ id }) => readdirSync(`/proc/${id}/task`).map((thread) => `/proc/${id}/task/${thread}`));
  const workers = threads.filter((thread) => readFileSync(`${thread}/comm`, 'utf8').startsWith('DedicatedWorker'));
  return workers.reduce((sum, thread) => sum + threadSeconds(thread), 0);
}

/** The processor time of this process's children: fields 16 and 17 of its stat file, in hundredths. */
export function childSeconds() {
  const fields = readFileSync('/proc/self/stat', 'utf8').replace(/^.*\) /, '').split(' ');
  return (Number(fields[13]) + Number(fields[14])) / 100;
}
