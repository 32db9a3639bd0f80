// The strip above the studio's buttons, which follows one task at a time and says how it ended.

import { messageOf } from '../lib/errors';
import { button, byId, element } from '../page/dom';
import type { Watch } from './packer';

let busy = false;

function show(className: string, content: (Node | string)[], action: HTMLButtonElement): void {
  const lines = content.map((line) => (typeof line === 'string' ? element('p', {}, line) : line));
  byId('studio-status', HTMLElement).replaceChildren(element('div', { className }, element('div', {}, ...lines), action));
}

function clear(): void {
  byId('studio-status', HTMLElement).replaceChildren();
}

export function tell(tone: 'info' | 'warning', ...content: (Node | string)[]): void {
  show(`notice ${tone}`, content, button('Dismiss', clear));
}

function setBusy(isBusy: boolean): void {
  busy = isBusy;
  for (const id of ['preview', 'zip', 'page', 'reopen', 'new', 'bring']) byId(`studio-${id}`, HTMLButtonElement).disabled = isBusy;
}

/** Runs a task that the curator can cancel. `what` completes "Could not". */
export function follow(what: string, task: (watch: Watch) => Promise<void>): void {
  if (busy) return;
  const [cancel, line, bar] = [new AbortController(), element('p', {}, 'Starting…'), element('progress', { ariaLabel: 'Progress' })];
  const onProgress = (text: string, part = NaN) => {
    if (line.textContent !== `${text}…`) line.textContent = `${text}…`;
    if (Number.isFinite(part)) bar.value = part;
    else bar.removeAttribute('value');
  };
  const focused = document.activeElement;
  setBusy(true);
  show('notice info', [line, bar], button('Cancel', () => { cancel.abort(); }));
  void task({ signal: cancel.signal, onProgress })
    .catch((error: unknown) => {
      if (!cancel.signal.aborted) tell('warning', `Could not ${what}: ${messageOf(error)}.`);
    })
    .finally(() => {
      if (bar.isConnected) clear();
      setBusy(false);
      if (document.activeElement === document.body && focused instanceof HTMLElement) focused.focus();
    });
}
