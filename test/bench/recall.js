// Times programs whose hot code is known beforehand: from an earlier visit, or from the profiles that the ports ship.

import { openLibrary } from '../browser/harness.js';
import { againstQemu, fastest, runIn, wanted } from './measure.js';
import { PORTS } from './workloads.js';

/** @import { Workload } from './workloads.js' */
/** @import { Browser, BrowserContext } from 'playwright-core' */
/** @typedef {import('./measure.js').Site} Site */

/**
 * @param {Browser} browser
 * @param {Site} site
 */
export async function recallTables(browser, site) {
  /**
   * Each visit has a new page and worker, so the browser has kept no compiled code.
   * @param {Browser | BrowserContext} profile
   * @param {import('../../web/quadrant').MachineOptions} options
   * @param {Workload} work
   */
  async function visit(profile, options, work) {
    const page = await openLibrary(profile, site);
    try {
      await page.evaluate(async (options) => {
        window.machine = await Machine.create(options);
      }, options);
      const timing = await runIn(browser, page, work);
      await page.evaluate(() => machine.close());
      return timing;
    } finally {
      await page.close();
    }
  }

  async function secondVisit(/** @type {Workload} */ work) {
    const profile = await browser.newContext();
    try {
      const again = () => visit(profile, { disk: 'bench', ports: false }, work);
      await again();
      return await fastest(again);
    } finally {
      await profile.close();
    }
  }

  const chosen = (/** @type {string} */ table) => PORTS.filter(({ name }) => wanted(table, `${table}-${name}`));
  await againstQemu('Programs on a second visit (target: 0.85 or less)', chosen('again'), secondVisit);
  await againstQemu('Programs as shipped ports, trained on other input (target: 0.85 or less)', chosen('shipped'), (work) =>
    fastest(() => visit(browser, { ports: true }, work)),
  );
}
