// The library's reader of manifests, which needs no browser, on the cases that quadrant pack's is tested on.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { ROOT } from './harness.js';
import { Desk } from './packing.js';

/** @type {typeof import('../../web/quadrant')} */
const { loadExhibit } = await import(pathToFileURL(join(ROOT, 'dist/node.js')).href);
const TESTDATA = join(ROOT, 'internal/exhibit/testdata');

const desk = new Desk();
after(() => desk.clear());

const load = (/** @type {string | Uint8Array} */ contents) => loadExhibit(pathToFileURL(desk.put('exhibit.json', contents)));

/** A text as editors save it. */
function savings(/** @type {string} */ text) {
  const marked = `\ufeff${text.replaceAll('\n', '\r\n')}`;
  const wide = [marked, text].flatMap((form) => [Buffer.from(form, 'utf16le'), Buffer.from(form, 'utf16le').swap16()]);
  return [text, marked, text.replaceAll('\n', '\r'), ...wide];
}

test('a manifest is read in any encoding that says what it is', async () => {
  for (const contents of savings('{\n"version": 1,\n"title": "Grüße 🖥"\n}')) assert.equal((await load(contents)).manifest.title, 'Grüße 🖥');
  await assert.rejects(load(Buffer.from('{\n"version": 1,\n"title": "Grüße"\n}', 'latin1')), /line 3: .*save the file as UTF-8/);
});

test('a mistake is named with its line', async () => {
  /** @type {{ text: string, line: number, says: string }[]} */
  const cases = JSON.parse(readFileSync(join(TESTDATA, 'mistakes.json'), 'utf8'));
  for (const { text, line, says } of cases) {
    for (const contents of savings(text)) {
      const { code, message } = await load(contents).catch((error) => error);
      assert.ok(code === 'manifest' && message.startsWith(`exhibit.json, line ${line}: `) && message.includes(says), `${text} gave ${message}`);
    }
  }
  await assert.rejects(loadExhibit(pathToFileURL(join(TESTDATA, 'source/exhibit.json'))), /line 7: files have to be packed first/);
  await assert.rejects(load('{"version": 1,\n"media": ["cd.iso"]}'), /line 2: media have to be packed first/);
});

test('a date is in UTC unless it has an offset', async () => {
  const dates = { '1997-11-01': '1997-11-01T00:00', '1997-11-01 09:30': '1997-11-01T09:30', '1997-11-01T20:00:00-08:00': '1997-11-02T04:00' };
  for (const [date, moment] of Object.entries(dates)) {
    assert.equal((await load(JSON.stringify({ version: 1, date }))).options.date?.toISOString(), `${moment}:00.000Z`);
  }
});

test('an exhibit of version 1 runs', async (t) => {
  const exhibit = await loadExhibit(pathToFileURL(join(TESTDATA, 'version-1/exhibit.json')));
  const { placard, credits, command = [] } = exhibit.manifest;
  assert.equal(placard, 'A script that says where and when it runs.\n\nIt has two paragraphs.');
  assert.deepEqual(credits, ['The Quadrant project']);
  assert.equal(exhibit.options.disk, 'greetings');
  const machine = await exhibit.start();
  t.after(() => machine.close());
  assert.equal(Buffer.from((await machine.run(command)).stdout).toString(), 'Hello, visitor: guest in Gallery 4 on 1997-11-01\n');
});
