// A link, `?open=ADDRESS`: it fetches the files that it names, and opens them on a machine with no disk and no relay.

import { messageOf } from '../lib/errors';
import { sentence } from '../page/format';
import type { Controls, Mode, PageParts } from '../page/modes';
import { isSnapshot } from '../page/snapshots';
import { addressOf, Declined, fetchFile, LARGEST_LINK } from './fetch-file';

const MOST_FILES = 16;
const WITHOUT = 'Start without it';

function addresses(): URL[] {
  const given = new URLSearchParams(location.search).getAll('open');
  if (given.length > MOST_FILES) throw new Error(`a link names at most ${MOST_FILES} files`);
  return given.map(addressOf);
}

async function fetchAll(urls: URL[], files: File[], page: PageParts): Promise<void> {
  const ask = async (title: string, text: string) => {
    if ((await page.offer(title, text, { yes: 'Fetch it', no: WITHOUT })) === 'no') throw new Declined();
  };
  const missing = urls.slice(files.length);
  const foreign = missing.filter(({ origin }) => origin !== location.origin);
  if (foreign.length > 0) {
    const terms = "That site will see your address. What it sends runs with no network, and cannot reach your own disk.";
    await ask(`Fetch from ${[...new Set(foreign.map(({ host }) => host))].join(' and ')}?`, `This link opens ${foreign.join(' and ')}. ${terms}`);
  }
  for (const url of missing) {
    const showWaiting = page.showWaiting.bind(null, `Fetching from ${url.host}`);
    const mayFollow = () => ask('Follow it to another address?', `${url.href} leads on to an address that may be another site's. The browser does not say which beforehand.`).then(showWaiting);
    showWaiting();
    files.push(await fetchFile(url, { limit: files.reduce((left, { size }) => left - size, LARGEST_LINK), mayFollow, onProgress: page.showProgress }));
  }
}

/** Returns all of the link's files, or none if the visitor does without. */
async function obtain(page: PageParts): Promise<File[]> {
  for (const files: File[] = []; ; ) {
    try {
      await fetchAll(addresses(), files, page);
      return files;
    } catch (error) {
      if (error instanceof Declined) return [];
      if ((await page.offer('The link could not be opened', sentence(messageOf(error)), { retry: 'Try again', no: WITHOUT })) === 'no') return [];
    }
  }
}

async function openAll(files: File[], { station, receive }: Controls): Promise<void> {
  const kinds = await Promise.all(files.map(isSnapshot));
  const [snapshot, another] = files.filter((_, index) => kinds[index]);
  if (another) throw new Error('it names more than one snapshot');
  // Images come first, since the snapshot may need them.
  await receive(files.filter((file) => file !== snapshot).map((file) => ({ name: file.name, file })));
  if (snapshot) await station.restore(snapshot);
}

export async function openMode(page: PageParts): Promise<Mode> {
  const files = await obtain(page);
  return {
    options: () => ({}),
    attach(controls) {
      const action = { label: 'Go to my own disk', run: () => void controls.leave(''), optional: true };
      page.notify('link', { tone: 'info', text: 'This machine is for the link alone: it keeps nothing, and has no network.', action });
      openAll(files, controls).catch((error: unknown) => {
        page.notify('files', { tone: 'warning', text: `Could not open the link: ${messageOf(error)}.` });
      });
    },
  };
}
