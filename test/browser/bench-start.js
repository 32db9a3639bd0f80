// The time to the first prompt, beside that of the release in QUADRANT_RELEASE and of a bare Go worker and terminal.
// The argument is the number of rounds.

import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { median } from '../bench/median.js';
import { buildFloor } from './floor.js';
import { launchProfile, ROOT, serveSite } from './harness.js';
import { report, timeToPrompt } from './measure.js';

/** @import { BrowserContext } from 'playwright-core' */

const ROUNDS = Number(process.argv[2] ?? 5);
/** Lets the browser finish with the last tab. */
const SETTLE_MS = 500;
const PATIENCE_MS = 120_000;

/**
 * Visits a site twice. It has an origin of its own, so the first visit finds nothing cached and no disk.
 * @param {BrowserContext} browser
 * @param {{ folder: string, worksOffline: boolean }} contender
 */
async function visitTwice(browser, { folder, worksOffline }) {
  const site = await serveSite(folder);
  const visit = async () => {
    const page = await browser.newPage();
    await sleep(SETTLE_MS);
    return { page, time: await timeToPrompt(page, site.url), bytes: site.traffic.bytes };
  };
  try {
    const first = await visit();
    if (worksOffline) await first.page.locator('html[data-offline=ready]').waitFor();
    await first.page.close();
    const second = await visit();
    await second.page.close();
    return { bytes: first.bytes, first: first.time, second: second.time };
  } finally {
    await site.close();
  }
}

const release = process.env.QUADRANT_RELEASE;
if (!release) throw new Error('QUADRANT_RELEASE must name a built checkout of the release: use make bench-start');
const scratch = await mkdtemp(join(tmpdir(), 'quadrant-bench-'));
await buildFloor(scratch);
const contenders = [join(ROOT, 'dist'), join(release, 'dist'), scratch].map((folder) => ({
  folder,
  worksOffline: folder !== scratch,
  /** @type {Awaited<ReturnType<typeof visitTwice>>[]} */
  rounds: [],
}));

const browser = await launchProfile(join(scratch, 'profile'));
browser.setDefaultTimeout(PATIENCE_MS);
try {
  // The browser's own start must not count against whoever comes first.
  await visitTwice(browser, { folder: scratch, worksOffline: false });
  for (let round = 0; round < ROUNDS; round++) {
    for (const contender of contenders) contender.rounds.push(await visitTwice(browser, contender));
  }
} finally {
  await browser.close();
  await rm(scratch, { recursive: true, maxRetries: 3 });
}

const medians = (/** @type {'bytes' | 'first' | 'second'} */ what) => contenders.map(({ rounds }) => median(rounds.map((round) => round[what])));
report('To the first prompt, in Chromium', 'Measured', 'Target');
const [ours, released, floor] = medians('bytes').map((bytes) => `${(bytes / 1e6).toFixed(2)} MB`);
report('Transferred', `${ours}`, '2 MB');
report('  the release; the floor', `${released}; ${floor}`, '');
for (const [what, label, target] of /** @type {const} */ ([['first', 'Nothing cached', '0.5'], ['second', 'A second visit', '0.25']])) {
  const [now = 0, before = 0, least = 0] = medians(what);
  const overRelease = (/** @type {number} */ time) => `${(time / before).toFixed(2)} (${time.toFixed(0)} and ${before.toFixed(0)} ms)`;
  report(`${label}, over the release`, overRelease(now), target);
  report('  the floor', overRelease(least), '');
}
