// Uses the page as a visitor does: through the keyboard, the buttons and what the screen shows.

import assert from 'node:assert/strict';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import axe from 'axe-core';

/** @import { Browser, BrowserContext, Frame, Page } from 'playwright-core' */

/** Generous, because it only matters when a test is about to fail. */
const PATIENCE_MS = Number(process.env.QUADRANT_PATIENCE_MS ?? 60_000);

/**
 * Waits for a condition, and fails with a description of how things stood.
 * @param {() => Promise<unknown>} holds
 * @param {() => string | Promise<string>} describe
 */
export async function eventually(holds, describe) {
  for (const deadline = Date.now() + PATIENCE_MS; !(await holds()); await sleep(40)) {
    if (Date.now() > deadline) assert.fail(await describe());
  }
}

/** What axe-core holds against a page, of the serious and the critical. */
export async function seriousFindings(/** @type {Page | Frame} */ page) {
  await page.evaluate(axe.source);
  const { violations } = /** @type {axe.AxeResults} */ (await page.evaluate('axe.run({ iframes: false })'));
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .flatMap(({ id, nodes }) => nodes.map(({ target }) => `${id} at ${target}`));
}

export class Visitor {
  #commands = 0;

  constructor(/** @type {Page} */ page) {
    this.page = page;
    /** @type {Error[]} Whatever the page failed to catch. */
    this.errors = [];
    page.setDefaultTimeout(PATIENCE_MS);
    page.on('pageerror', (error) => this.errors.push(error));
  }

  /**
   * Opens the page in a new tab, and waits for the shell.
   * @param {Browser | BrowserContext} browser
   * @param {string} url
   */
  static async arrive(browser, url) {
    const visitor = new Visitor(await browser.newPage());
    await visitor.page.goto(url);
    await visitor.atPrompt();
    return visitor;
  }

  /** The text on the screen, without trailing blanks. */
  async screen() {
    const rows = await this.page.evaluate(() => [...document.querySelectorAll('.xterm-rows > div')].map((row) => row.textContent));
    return rows.map((row) => row.replaceAll('\u00a0', ' ').trimEnd()).join('\n').trimEnd();
  }

  async sees(/** @type {RegExp} */ pattern) {
    await eventually(
      async () => pattern.test(await this.screen()),
      async () => `the screen never matched ${pattern}:\n${await this.screen()}\n${await this.page.locator('#notices').innerText()}`,
    );
  }

  async atPrompt() {
    await this.page.locator('#curtain').waitFor({ state: 'hidden' });
    await this.sees(/\$$/);
  }

  async interrupt() {
    await this.page.keyboard.press('Control+C');
    await this.atPrompt();
  }

  /** Types a line, key by key. */
  async type(/** @type {string} */ line) {
    await this.page.locator('.xterm-helper-textarea').focus();
    await this.page.keyboard.type(`${line}\n`);
  }

  /** Pastes text, as the browser's own paste command would. */
  async paste(/** @type {string} */ text) {
    await this.page.locator('.xterm-helper-textarea').evaluate((field, text) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData('text/plain', text);
      field.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true }));
    }, text);
  }

  /** Runs a command at the prompt, and returns what it printed, which must fit the screen. */
  async command(/** @type {string} */ line) {
    const serial = ++this.#commands;
    await this.page.locator('.xterm-helper-textarea').focus();
    await this.page.keyboard.insertText(`echo BEGIN${serial}; ${line}; echo END${serial}`);
    await this.page.keyboard.press('Enter');
    const printed = new RegExp(`^BEGIN${serial}\\n([^]*?)\\n?END${serial}\\n.*\\$$`, 'm');
    await this.sees(printed);
    return printed.exec(await this.screen())?.[1];
  }

  /** Drops files on the page. */
  async drop(/** @type {Record<string, Uint8Array>} */ files) {
    const entries = Object.entries(files).map(([name, bytes]) => ({ name, base64: Buffer.from(bytes).toString('base64') }));
    await this.page.evaluate(async (entries) => {
      const dataTransfer = new DataTransfer();
      for (const { name, base64 } of entries) {
        dataTransfer.items.add(new File([await (await fetch(`data:;base64,${base64}`)).blob()], name));
      }
      for (const type of ['dragenter', 'dragover', 'drop']) {
        document.body.dispatchEvent(new DragEvent(type, { dataTransfer, bubbles: true, cancelable: true }));
      }
    }, entries);
  }

  async click(/** @type {string} */ name) {
    await this.page.getByRole('button', { name, exact: true }).click();
  }

  /** Presses a button that opens a file picker, and picks. */
  async pick(/** @type {string} */ name, /** @type {Parameters<import('playwright-core').FileChooser['setFiles']>[0]} */ files) {
    const [chooser] = await Promise.all([this.page.waitForEvent('filechooser'), this.click(name)]);
    await chooser.setFiles(files);
  }

  /** Presses a button that starts a download, and returns the file's place on the host. */
  async download(/** @type {string} */ name) {
    const [download] = await Promise.all([this.page.waitForEvent('download'), this.click(name)]);
    return download.path();
  }

  /** Waits for some text outside the terminal. */
  async reads(/** @type {string | RegExp} */ text) {
    await this.page.getByText(text).first().waitFor();
  }

  /** Leaves a picture of the page in the folder that QUADRANT_SCREENSHOTS names, if it names one. */
  async photograph(/** @type {string} */ name) {
    const folder = process.env.QUADRANT_SCREENSHOTS;
    if (folder) await this.page.screenshot({ path: join(folder, `${name}.png`) });
  }

  async leave() {
    await this.page.close();
    assert.deepEqual(this.errors, []);
  }
}
