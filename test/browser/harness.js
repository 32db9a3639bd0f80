// What browser tests and benchmarks share: a plain static server, Chromium, and a page with the API in it.
//
//   const site = await serveSite();
//   const browser = await launchBrowser();
//   const page = await openLibrary(browser, site);         // window.Machine is now there
//   await page.evaluate(async () => { window.machine = await Machine.create(); });
//   await copyIn(page, 'build/program', '/tmp/program');
//   const { status, stdout, milliseconds } = await run(page, ['/tmp/program']);
//   await browser.close(); await site.close();

import { accessSync, constants } from 'node:fs';
import { open, readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { delimiter, extname, join, normalize } from 'node:path';
import { unescape } from 'node:querystring';
import { fileURLToPath } from 'node:url';
import { chromium } from 'playwright-core';

/** @import { Browser, BrowserContext, Page } from 'playwright-core' */
/** @typedef {Awaited<ReturnType<typeof serveSite>>} Site */

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const FULL = process.env.QUADRANT_FULL === '1';

/** The options of a test that only the long suite runs. */
export const fullOnly = { skip: !FULL && 'runs when QUADRANT_FULL=1' };

/** As few types as the plainest server knows: the emulator gets none. */
const TYPES = new Map([
  ['.html', 'text/html'],
  ['.js', 'text/javascript'],
  ['.css', 'text/css'],
  ['.svg', 'image/svg+xml'],
]);

const BLANK_PAGE = '<!doctype html><html lang="en"><meta charset="utf-8"><link rel="icon" href="data:,"><title>Blank</title>';

/**
 * Returns the number of bytes sent.
 * @param {string} path
 * @param {import('node:http').IncomingMessage} request
 * @param {import('node:http').ServerResponse} response
 */
async function sendRange(path, { method, headers }, response) {
  response.setHeader('Access-Control-Allow-Origin', '*');
  const file = await open(path);
  try {
    const { size, mtime } = await file.stat();
    const [first = 0, last = size - 1] = headers.range?.match(/\d+/g)?.map(Number) ?? [];
    const { buffer } = await file.read(Buffer.alloc(method === 'HEAD' ? 0 : last + 1 - first), { position: first });
    if (headers.range) response.setHeader('Content-Range', `bytes ${first}-${last}/${size}`);
    response.writeHead(headers.range ? 206 : 200, { 'Content-Length': last + 1 - first, 'Last-Modified': mtime.toUTCString() }).end(buffer);
    return buffer.length;
  } finally {
    await file.close();
  }
}

/**
 * Serves a folder on loopback under /museum/ANYTHING/, with no compression or special headers.
 * `blank.html` there is an empty page. With `ranges` it is a server of images, which answers
 * Range requests from any origin.
 */
export async function serveSite(folder = join(ROOT, 'dist'), { ranges = false } = {}) {
  const traffic = { bytes: 0 };
  const server = createServer((request, response) => {
    const [, file] = /^\/museum\/[^/]+\/([^?]*)/.exec(request.url ?? '') ?? [];
    if (file === undefined) return response.writeHead(404).end();
    const path = join(folder, normalize(`/${unescape(file) || 'index.html'}`));
    if (ranges) return sendRange(path, request, response).then((bytes) => (traffic.bytes += bytes), () => response.writeHead(404).end());
    return (file === 'blank.html' ? Promise.resolve(BLANK_PAGE) : readFile(path)).then(
      (body) => {
        traffic.bytes += body.length;
        response.writeHead(200, { 'Content-Type': TYPES.get(extname(path)) ?? 'text/plain' }).end(body);
      },
      () => response.writeHead(404).end(),
    );
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', () => resolve(null)));
  const { port } = /** @type {import('node:net').AddressInfo} */ (server.address());
  const origin = `http://127.0.0.1:${port}`;
  return {
    origin,
    url: `${origin}/museum/hp9000/`,
    traffic,
    async close() {
      server.closeAllConnections();
      await new Promise((resolve) => server.close(resolve));
    },
  };
}

function findChromium() {
  if (process.env.QUADRANT_CHROMIUM) return process.env.QUADRANT_CHROMIUM;
  for (const name of ['chromium', 'chromium-browser', 'google-chrome']) {
    for (const folder of (process.env.PATH ?? '').split(delimiter)) {
      try {
        accessSync(join(folder, name), constants.X_OK);
        return join(folder, name);
      } catch {
        continue;
      }
    }
  }
  throw new Error('no chromium on PATH: install it, or set QUADRANT_CHROMIUM');
}

function launchOptions(/** @type {string[]} */ extraArguments) {
  const quiet = ['--disable-background-networking', '--disable-component-update', '--disable-sync', '--disable-quic', '--no-first-run'];
  return { executablePath: findChromium(), args: [...quiet, '--disable-gpu', ...extraArguments] };
}

/** Starts Chromium with no profile. Its IndexedDB is in memory: to crash or time a disk, use `launchProfile`. */
export function launchBrowser(/** @type {string[]} */ extraArguments = []) {
  return chromium.launch(launchOptions(extraArguments));
}

/**
 * Starts Chromium on a profile folder, where IndexedDB is on the real disk.
 * @param {string} folder
 * @param {string[]} extraArguments
 */
export function launchProfile(folder, extraArguments = []) {
  return chromium.launchPersistentContext(folder, launchOptions(extraArguments));
}

/**
 * Lists the processes of a browser, with the seconds of CPU that each has used.
 * @param {Browser | BrowserContext} target
 */
export async function browserProcesses(target) {
  const browser = 'browser' in target ? target.browser() : target;
  if (!browser) throw new Error('the context has no browser');
  const session = await browser.newBrowserCDPSession();
  const { processInfo } = await session.send('SystemInfo.getProcessInfo');
  await session.detach();
  return processInfo;
}

export async function renderers(/** @type {Browser} */ browser) {
  return (await browserProcesses(browser)).filter(({ type }) => type === 'renderer');
}

/** The private megabytes of a process, as Chromium's task manager counts them: its shared code is left out. */
export async function privateMegabytes(/** @type {{ id: number }} */ { id }) {
  return (Number(/RssAnon:\s*(\d+)/.exec(await readFile(`/proc/${id}/status`, 'utf8'))?.[1]) * 1024) / 1e6;
}

/** Those of the largest tab. */
export async function tabMegabytes(/** @type {Browser} */ browser) {
  return Math.max(...(await Promise.all((await renderers(browser)).map(privateMegabytes))));
}

/**
 * Opens an empty page beside quadrant.js, with `Machine` as a global.
 * @param {Browser | BrowserContext} browser
 * @param {{ url: string }} site
 */
export async function openLibrary(browser, site) {
  const page = await browser.newPage();
  page.on('pageerror', (error) => console.error('page error:', error));
  page.on('console', (message) => console.error('page:', message.text()));
  await page.goto(`${site.url}blank.html`);
  await page.evaluate(async (url) => {
    Object.assign(window, await import(url));
  }, `${site.url}quadrant.js`);
  return page;
}

/**
 * Writes a file in the page's `machine`.
 * @param {Page} page
 * @param {string | Uint8Array} source a host path, or the contents
 * @param {string} guestPath
 */
export async function copyIn(page, source, guestPath, mode = 0o755) {
  const base64 = Buffer.from(typeof source === 'string' ? await readFile(source) : source).toString('base64');
  await page.evaluate(
    async ({ base64, guestPath, mode }) => {
      const contents = await (await fetch(`data:;base64,${base64}`)).blob();
      await machine.writeFile(guestPath, contents, { mode });
    },
    { base64, guestPath, mode },
  );
}

/**
 * Reads a file of the page's `machine`.
 * @param {Page} page
 * @param {string} guestPath
 */
export async function copyOut(page, guestPath) {
  return Buffer.from(await page.evaluate((path) => machine.readFile(path), guestPath));
}

/**
 * Runs a program in the page's `machine`, timing it there. The output comes back as text.
 * @param {Page} page
 * @param {string[]} argv
 * @param {import('../../web/quadrant').CommandOptions & { stdin?: string }} options
 */
export function run(page, argv, options = {}) {
  return page.evaluate(
    async ({ argv, options }) => {
      const start = performance.now();
      const { status, signal, stdout, stderr } = await machine.run(argv, options);
      const milliseconds = performance.now() - start;
      const decoder = new TextDecoder();
      return { status, signal, stdout: decoder.decode(stdout), stderr: decoder.decode(stderr), milliseconds };
    },
    { argv, options },
  );
}
