// The main flows in Firefox, and in WebKitGTK, which has Safari's engine.

import assert from 'node:assert/strict';
import { execSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { after, test } from 'node:test';
import { burn, writeTree } from './discs.js';
import { fullOnly, serveSite } from './harness.js';
import { OTHER_BROWSERS } from './other-browsers.js';
import { buildCounter, Desk, needsPorts, X_PORTS } from './packing.js';
import { compile } from './programs.js';
import { eventually } from './visitor.js';

/** @typedef {import('./other-browsers.js').Tab} Tab */
/** @typedef {{ name: string, skip?: string | false, run: (tab: Tab, site: import('./harness.js').Site) => Promise<void> }} Flow */

const desk = new Desk();
after(() => desk.clear());

/** Waits for the text of the page, the terminal's included, to match. */
async function sees(/** @type {Tab} */ tab, /** @type {RegExp} */ pattern) {
  const read = async () => (await tab.evaluate(() => document.body.innerText)).replaceAll('\u00a0', ' ').replace(/ +$/gm, '');
  await eventually(async () => pattern.test(await read()), async () => `the page never matched ${pattern}:\n${await read()}`);
}

async function atPrompt(/** @type {Tab} */ tab) {
  await eventually(() => tab.evaluate(() => 'machine' in window && document.getElementById('curtain')?.hidden), () => tab.evaluate(() => document.body.innerText));
  // WebKit draws the terminal with WebGL, and then only a screen reader's copy has its text.
  await tab.evaluate(() => document.getElementById('reader')?.click());
  await sees(tab, /\$$/m);
}

/** Comes by way of another page, which a browser may answer by keeping the last one for its Back button. */
async function arrive(/** @type {Tab} */ tab, /** @type {string} */ url) {
  await tab.goto('about:blank');
  await tab.goto(url);
  await atPrompt(tab);
}

async function enter(/** @type {Tab} */ tab, /** @type {string} */ line) {
  await tab.click('#screen');
  await tab.type(`${line}\n`);
}

function drop(/** @type {Tab} */ tab, /** @type {string} */ name, /** @type {Buffer} */ contents) {
  const inPage = (/** @type {{ name: string, base64: string }} */ { name, base64 }) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([Uint8Array.from(atob(base64), (character) => character.charCodeAt(0))], name));
    document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
  };
  return tab.evaluate(inPage, { name, base64: contents.toString('base64') });
}

/** Runs in the page. A translation that a browser refuses is only interpreted, so the worker's modules are counted. */
async function countTranslations(/** @type {string} */ library) {
  const spy = () => {
    const channel = new BroadcastChannel('modules');
    console.warn = console.error = (...words) => channel.postMessage(words.join(' '));
    WebAssembly.Instance = new Proxy(WebAssembly.Instance, {
      construct(target, parameters) {
        channel.postMessage('');
        return Reflect.construct(target, parameters);
      },
    });
  };
  /** @type {string[]} */
  const heard = [];
  const channel = new BroadcastChannel('modules');
  channel.onmessage = ({ data }) => heard.push(data);
  window.Worker = new Proxy(Worker, {
    construct: (Real, [url]) => new Real(URL.createObjectURL(new Blob([`(${spy})(); importScripts(${JSON.stringify(url)})`], { type: 'text/javascript' }))),
  });
  /** @type {typeof import('../../web/quadrant')} */
  const { Machine } = await import(library);
  const machine = await Machine.create({ engine: 'jit' });
  const script = 'i=0; while [ $i -lt 20000 ]; do i=$((i+1)); echo $((i * 7919 % 20000)); done | sort -n | cksum';
  const { stdout } = await machine.run(['sh', '-c', script]);
  await machine.close();
  channel.close();
  return { printed: new TextDecoder().decode(stdout), modules: heard.length, complaints: heard.filter(Boolean) };
}

/** @type {Flow[]} Each goes on from the one before. */
const FLOWS = [
  {
    name: 'the prompt comes, and takes keys',
    async run(tab, site) {
      await arrive(tab, site.url);
      await enter(tab, 'uname | tr P p');
      await sees(tab, /^Hp-UX$/m);
    },
  },
  {
    name: 'a file is saved for the next visit',
    async run(tab, site) {
      await enter(tab, 'echo kept > note; echo $((6*7))');
      await sees(tab, /^42$/m);
      await tab.evaluate(() => machine.sync());
      await sees(tab, /All saved/);
      await arrive(tab, site.url);
      await enter(tab, 'echo disk: $(cat note)');
      await sees(tab, /^disk: kept$/m);
    },
  },
  {
    name: 'the Back button leads to a running machine',
    async run(tab, site) {
      await tab.evaluate(() => machine.sync());
      await tab.goto(`${site.url}blank.html`);
      await tab.back();
      await atPrompt(tab);
      await enter(tab, 'echo back: $(cat note)');
      await sees(tab, /^back: kept$/m);
    },
  },
  {
    name: 'a dropped archive is imported and runs, and a dropped CD is mounted',
    async run(tab) {
      desk.put('kit/lib/libgreeting.sl', compile('greeting.c', 'libgreeting.sl', '-shared', '-fPIC'));
      desk.put('kit/bin/greet', compile('greet.c', 'greet', '-L.', '-lgreeting'), 0o755);
      await drop(tab, 'kit.tar.gz', desk.tar('kit'));
      await sees(tab, /Installed 2 files/);
      await tab.click('#imported li.ready button');
      await sees(tab, /^greetings from a library/m);
      await drop(tab, 'cd.iso', readFileSync(burn(writeTree(desk.at('cd'), { label: 'on the disc\n' }))));
      await eventually(() => tab.evaluate(() => machine.media.length > 0 && machine.stat('/cdrom/label').then(Boolean, () => false)), () => 'the CD was not mounted');
      await enter(tab, 'cat /cdrom/label');
      await sees(tab, /^on the disc$/m);
    },
  },
  {
    name: 'an X program opens a window, which takes a click',
    ...needsPorts(...X_PORTS),
    async run(tab, site) {
      buildCounter(desk.at('counter'));
      await tab.evaluate(() => machine.sync());
      await arrive(tab, site.url);
      await drop(tab, 'counter', readFileSync(desk.at('counter')));
      const windows = () => tab.evaluate(async () => (await machine.display?.windows()) ?? []);
      const hasTitle = (/** @type {string} */ wanted) => eventually(async () => (await windows()).some(({ title }) => title === wanted), async () => JSON.stringify(await windows()));
      const colour = () =>
        tab.evaluate(async () => {
          const [{ x = 0, y = 0 } = {}] = (await machine.display?.windows()) ?? [];
          const [stage, canvas] = [document.querySelector('div.x-stage'), document.querySelector('canvas.x-screen')];
          if (!(stage instanceof HTMLElement && canvas instanceof HTMLCanvasElement) || stage.offsetWidth === 0) return '';
          // A mark for the click, on the same pixel.
          const mark = document.getElementById('mark') ?? stage.appendChild(Object.assign(document.createElement('i'), { id: 'mark' }));
          mark.style.cssText = `left: ${x + 150}px; top: ${y + 100}px; width: 1px; height: 1px`;
          const scale = canvas.width / stage.offsetWidth;
          return canvas.getContext('2d')?.getImageData((x + 150) * scale, (y + 100) * scale, 1, 1).data.join();
        });
      await hasTitle('0 clicks');
      await eventually(async () => (await colour()) === '255,128,0,255', async () => `the window is painted ${await colour()}`);
      await tab.click('#mark');
      await hasTitle('1 clicks in Times');
    },
  },
  {
    name: 'a snapshot of a frame goes on in an element',
    async run(tab, site) {
      await tab.evaluate(() => machine.sync());
      await tab.goto(`${site.url}blank.html`);
      const screen = await tab.evaluate(async (url) => {
        /** @type {typeof import('../../web/quadrant')} */
        const { connectFrame } = await import(`${url}quadrant.js`);
        const patience = { timeout: 120_000 };
        const page = await connectFrame(document.body.appendChild(Object.assign(document.createElement('iframe'), { src: url, width: '900', height: '300' })), patience);
        await page.waitFor('$ ', patience);
        await page.type('word=carried; echo $((6*7))\n');
        await page.waitFor(/^42$/m, patience);
        const element = document.body.appendChild(document.createElement('hpux-machine'));
        await element.restore(await page.snapshot());
        await element.type('echo "$word, $(cat note)."\n');
        return element.waitFor('kept.', patience);
      }, site.url);
      assert.match(screen, /^carried, kept\.$/m);
    },
  },
  {
    name: 'hot code is translated, and the browser takes every module',
    async run(tab, site) {
      await tab.goto(`${site.url}blank.html`);
      const { printed, modules, complaints } = await tab.evaluate(countTranslations, `${site.url}quadrant.js`);
      assert.deepEqual({ printed: printed.trim(), complaints }, { printed: execSync('seq 0 19999 | cksum', { encoding: 'utf8' }).trim(), complaints: [] });
      // Two are there before any translation.
      assert.ok(modules > 2, `${modules} modules`);
    },
  },
  {
    name: 'the page opens with its server gone',
    async run(tab, site) {
      await arrive(tab, site.url);
      await eventually(() => tab.evaluate(() => document.documentElement.dataset.offline === 'ready'), () => 'the page never became ready for use offline');
      await site.close();
      await arrive(tab, site.url);
      await enter(tab, 'echo offline: $(tr e E < note)');
      await sees(tab, /^offline: kEpt$/m);
    },
  },
];

for (const [browser, open] of Object.entries(OTHER_BROWSERS)) {
  test(`in ${browser}`, fullOnly, async (t) => {
    const site = await serveSite();
    t.after(() => site.close());
    const tab = await open(t);
    for (const [index, { name, skip, run }] of FLOWS.entries()) {
      await t.test(name, { skip }, () => run(tab, site).finally(() => tab.photograph(`${browser}-${index + 1}`)));
    }
  });
}
