// A server that stands before another, and mistreats whichever requests a test chooses.

import { once } from 'node:events';
import { createServer } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';

/** @import { ServerResponse } from 'node:http' */
/** @typedef {{ status: number, headers: Record<string, string>, body: Buffer }} Answer */
/** @typedef {keyof typeof FAULTS} Fault */

const LOGIN_PAGE = '/login';
const MIRRORED = 'mirrored';

const send = (/** @type {ServerResponse} */ response, /** @type {Answer} */ { status, headers, body }) => response.writeHead(status, headers).end(body);

/** @satisfies {Record<string, (response: ServerResponse, answer: Answer, url: URL) => unknown>} */
export const FAULTS = {
  fail: (response) => response.writeHead(503).end(),
  drop: (response) => response.destroy(),
  delay: (response, answer) => sleep(1500).then(() => send(response, answer)),
  truncate(response, { status, headers, body }) {
    response.writeHead(status, { ...headers, 'Content-Length': body.length }).write(body.subarray(0, body.length >> 1), () => response.destroy());
  },
  redirect: (response, answer, url) => (url.searchParams.has(MIRRORED) ? send(response, answer) : response.writeHead(302, { Location: `${url.pathname}?${MIRRORED}` }).end()),
  /** As the network of a hotel does. */
  login: (response) => response.writeHead(302, { Location: LOGIN_PAGE }).end(),
};

/** Set `faultFor` to choose. `requests` lists the paths that were asked for. */
export async function serveUnsteadily(/** @type {{ origin: string, url: string }} */ site) {
  const control = { requests: /** @type {string[]} */ ([]), faultFor: /** @type {(path: string) => Fault | undefined} */ (() => undefined) };
  const server = createServer(async (request, response) => {
    const url = new URL(request.url ?? '', site.origin);
    response.setHeader('Access-Control-Allow-Origin', '*');
    if (url.pathname === LOGIN_PAGE) return response.writeHead(200, { 'Content-Type': 'text/html' }).end('<title>Hotel</title>Please log in');
    control.requests.push(url.pathname);
    const fault = control.faultFor(url.pathname);
    const real = await fetch(site.origin + url.pathname).catch(() => Response.error());
    const answer = { status: real.status || 502, headers: { 'Content-Type': real.headers.get('Content-Type') ?? 'text/plain' }, body: Buffer.from(await real.arrayBuffer()) };
    return fault ? FAULTS[fault](response, answer, url) : send(response, answer);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const origin = `http://127.0.0.1:${/** @type {import('node:net').AddressInfo} */ (server.address()).port}`;
  const close = async () => {
    server.closeAllConnections();
    await new Promise((resolve) => server.close(resolve));
  };
  return Object.assign(control, { origin, url: site.url.replace(site.origin, origin), close });
}
