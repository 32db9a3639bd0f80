// Drives the system's own Firefox and WebKitGTK by WebDriver's commands. Playwright drives only builds of its own.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { connect } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { eventually } from './visitor.js';

/** Each command's name in Firefox's protocol, Marionette, and its method and path in the standard one. */
const COMMANDS = {
  Navigate: ['POST', 'url'],
  Back: ['POST', 'back'],
  ExecuteScript: ['POST', 'execute/sync'],
  PerformActions: ['POST', 'actions'],
  SetWindowRect: ['POST', 'window/rect'],
  TakeScreenshot: ['GET', 'screenshot'],
};

/** @typedef {(command: keyof COMMANDS, parameters: object) => Promise<any>} Send */
/** @typedef {import('node:test').TestContext} Test */

const WINDOW = { width: 1200, height: 800 };
const CAPABILITIES = { timeouts: { script: 300_000 } };
const ENTER = '\ue007';

export class Tab {
  #send;

  constructor(/** @type {Send} */ send) {
    this.#send = send;
  }

  async goto(/** @type {string} */ url) {
    await this.#send('Navigate', { url });
  }

  async back() {
    await this.#send('Back', {});
  }

  /**
   * @template Argument, Result
   * @param {(argument: Argument) => Result} script
   * @param {Argument} [argument]
   * @returns {Promise<Awaited<Result>>}
   */
  evaluate(script, argument) {
    // Firefox would give the script globals of its own, in place of the page's.
    return this.#send('ExecuteScript', { script: 'return window.eval(arguments[0])', args: [`(${script})(${JSON.stringify(argument)})`] });
  }

  async type(/** @type {string} */ text) {
    await this.#perform('key', [...text.replaceAll('\n', ENTER)].flatMap((value) => [{ type: 'keyDown', value }, { type: 'keyUp', value }]));
  }

  /** Clicks in the middle of an element. */
  async click(/** @type {string} */ selector) {
    const middle = await this.evaluate((selector) => {
      const { x, y, width, height } = document.querySelector(selector)?.getBoundingClientRect() ?? new DOMRect();
      return { x: Math.round(x + width / 2), y: Math.round(y + height / 2) };
    }, selector);
    await this.#perform('pointer', [{ type: 'pointerMove', ...middle }, { type: 'pointerDown', button: 0 }, { type: 'pointerUp', button: 0 }]);
  }

  /** Leaves a picture of the page in the folder that QUADRANT_SCREENSHOTS names, if it names one. */
  async photograph(/** @type {string} */ name) {
    const folder = process.env.QUADRANT_SCREENSHOTS;
    if (!folder) return;
    // WebKit waits for the next time that the page is painted.
    await this.evaluate(() => void document.body.animate({ backgroundColor: '#fffffe' }, 5000));
    await writeFile(join(folder, `${name}.png`), await this.#send('TakeScreenshot', {}), 'base64');
  }

  #perform(/** @type {string} */ type, /** @type {object[]} */ actions) {
    return this.#send('PerformActions', { actions: [{ type, id: type, actions }] });
  }
}

/** Starts a server that refuses everything. */
async function listen() {
  const server = createServer((_, response) => response.writeHead(403).end());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { server, port: /** @type {import('node:net').AddressInfo} */ (server.address()).port };
}

/**
 * Runs a program and its children until the test ends, and then removes their home.
 * @param {Test} t
 * @param {string} home
 * @param {string} program
 * @param {string[]} args
 */
async function start(t, home, program, args) {
  const env = { PATH: process.env.PATH, HOME: home, TMPDIR: home, NO_AT_BRIDGE: '1', GSETTINGS_BACKEND: 'memory', WEBKIT_DISABLE_COMPOSITING_MODE: '1' };
  const child = spawn(program, args, { env, stdio: 'ignore', detached: true });
  await once(child, 'spawn');
  const gone = once(child, 'exit');
  t.after(async () => {
    if (child.pid && child.exitCode === null && child.signalCode === null) process.kill(-child.pid);
    await gone;
    await rm(home, { recursive: true, force: true, maxRetries: 10 });
  });
}

/** Firefox's own errands go to a proxy that refuses them. */
function preferences(/** @type {number} */ proxyPort) {
  const settings = {
    'marionette.port': 0,
    'network.proxy.type': 1,
    'network.proxy.http': '127.0.0.1',
    'network.proxy.http_port': proxyPort,
    'network.proxy.ssl': '127.0.0.1',
    'network.proxy.ssl_port': proxyPort,
    'network.proxy.failover_direct': false,
    'network.proxy.allow_bypass': false,
    'network.dns.disabled': true,
    'network.trr.mode': 5,
    'network.captive-portal-service.enabled': false,
    'network.connectivity-service.enabled': false,
    'datareporting.policy.dataSubmissionEnabled': false,
    'browser.preonboarding.enabled': false,
  };
  return Object.entries(settings).map(([name, value]) => `user_pref("${name}", ${JSON.stringify(value)});\n`).join('');
}

/** Each of Marionette's messages is its length in bytes, a colon, and JSON. */
async function* messagesOf(/** @type {import('node:net').Socket} */ socket) {
  let unread = Buffer.of();
  for await (const bytes of socket) {
    unread = Buffer.concat([unread, bytes]);
    const start = unread.indexOf(':') + 1;
    const end = start + parseInt(unread.toString('latin1', 0, start));
    if (!(end <= unread.length)) continue;
    yield JSON.parse(unread.toString('utf8', start, end));
    unread = unread.subarray(end);
  }
  throw new Error('Firefox has gone');
}

async function openFirefox(/** @type {Test} */ t) {
  const home = await mkdtemp(join(tmpdir(), 'quadrant-firefox-'));
  const proxy = await listen();
  await writeFile(join(home, 'user.js'), preferences(proxy.port));
  t.after(() => proxy.server.close().closeAllConnections());
  await start(t, home, process.env.QUADRANT_FIREFOX ?? 'firefox-esr', ['--headless', '--marionette', '--no-remote', '--profile', home]);

  const port = () => readFile(join(home, 'MarionetteActivePort'), 'utf8').then(Number, () => 0);
  await eventually(port, () => 'Firefox does not listen for a driver');
  const socket = connect(await port(), '127.0.0.1');
  const messages = messagesOf(socket);
  await messages.next(); // its greeting
  // There is one command at a time, so the next message is its answer.
  const send = async (/** @type {string} */ command, /** @type {object} */ parameters) => {
    const request = JSON.stringify([0, 1, `WebDriver:${command}`, parameters]);
    socket.write(`${Buffer.byteLength(request)}:${request}`);
    const [, , error, result] = (await messages.next()).value;
    if (error) throw new Error(`${error.error}: ${error.message}`);
    return result?.value;
  };
  await send('NewSession', CAPABILITIES);
  await send('SetWindowRect', WINDOW);
  return new Tab(send);
}

async function request(/** @type {string} */ method, /** @type {string} */ url, /** @type {object} */ parameters = {}) {
  const response = await fetch(url, { method, body: method === 'POST' ? JSON.stringify(parameters) : undefined });
  const { value } = await response.json();
  if (!response.ok) throw new Error(`${value.error}: ${value.message}`);
  return value;
}

async function openWebKit(/** @type {Test} */ t) {
  const { server, port } = await listen();
  await once(server.close(), 'close');
  // WebKitGTK has no headless mode.
  const xServer = ['--auto-servernum', `--server-args=-screen 0 ${WINDOW.width}x${WINDOW.height}x24`];
  await start(t, await mkdtemp(join(tmpdir(), 'quadrant-webkit-')), 'xvfb-run', [...xServer, 'WebKitWebDriver', `--port=${port}`]);

  const driver = `http://127.0.0.1:${port}`;
  await eventually(() => request('GET', `${driver}/status`).catch(() => false), () => 'WebKitWebDriver does not answer: make deps-browsers installs it');
  const { sessionId } = await request('POST', `${driver}/session`, { capabilities: { alwaysMatch: CAPABILITIES } });
  return new Tab((command, parameters) => {
    const [method = '', path] = COMMANDS[command];
    return request(method, `${driver}/session/${sessionId}/${path}`, parameters);
  });
}

/** Each opens a browser for the length of a test. */
export const OTHER_BROWSERS = { Firefox: openFirefox, WebKit: openWebKit };
