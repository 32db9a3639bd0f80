// The build puts this into the page's head. It starts the worker and the downloads at once, while the
// page's other scripts are on their way. The library takes them over, and deals with whatever fails.

import { page } from '../lib/head-start';
import { startWorker } from '../lib/start-worker';

const addressOf = ({ file }: BuiltFile) => new URL(file, document.baseURI).href;

function handled<Result>(begun: Promise<Result>): Promise<Result> {
  begun.catch(() => undefined);
  return begun;
}

function begin(address: string) {
  const control = new AbortController();
  // The scripts come first, since they show the progress.
  return [address, { response: handled(fetch(address, { signal: control.signal, priority: 'low' })), control }] as const;
}

if (location.protocol.startsWith('http')) {
  page.quadrantHeadStart = {
    workers: new Map([[addressOf(BUILD.worker), handled(startWorker(addressOf(BUILD.worker)))]]),
    fetches: new Map([BUILD.wasm, BUILD.image].map(addressOf).map(begin)),
  };
}
