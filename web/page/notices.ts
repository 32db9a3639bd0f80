// Messages above the terminal, and questions that need an answer.

import { messageOf } from '../lib/errors';
import { button, byId, element } from './dom';

export interface Notice {
  tone: 'info' | 'warning';
  text: string;
  details?: string[];
  /** Takes the place of the Dismiss button, unless it is optional. */
  action?: { label: string; run: () => void; optional?: boolean };
}

const MOST_DETAILS = 8;

const shown = new Map<string, HTMLElement>();

/** Shows a notice, in place of the last one on the same topic. */
export function notify(topic: string, { tone, text, details = [], action }: Notice): void {
  const lines = details.slice(0, MOST_DETAILS);
  if (details.length > lines.length) lines.push(`and ${details.length - lines.length} more`);
  const body = element('div', {}, element('p', {}, text));
  if (lines.length > 0) body.append(element('ul', {}, ...lines.map((line) => element('li', {}, line))));

  const notice = element('div', { className: `notice ${tone}`, role: tone === 'warning' ? 'alert' : 'status' }, body);
  const close = () => {
    dismiss(topic);
  };
  if (action) notice.append(button(action.label, action.run));
  if (!action || action.optional) notice.append(button('Dismiss', close));
  dismiss(topic);
  shown.set(topic, notice);
  byId('notices', HTMLElement).append(notice);
}

export function dismiss(topic: string): void {
  shown.get(topic)?.remove();
  shown.delete(topic);
}

export function dismissAll(): void {
  for (const topic of shown.keys()) dismiss(topic);
}

/** Runs something that the visitor asked for, and tells them if it fails. */
export function attempt(what: string, action: () => Promise<unknown>): void {
  action().catch((error: unknown) => {
    notify('files', { tone: 'warning', text: `Could not ${what}: ${messageOf(error)}.` });
  });
}

/** Asks before something that cannot be undone. */
export function confirmAction(title: string, text: string, label: string): Promise<boolean> {
  const dialog = byId('confirm', HTMLDialogElement);
  byId('confirm-title', HTMLElement).textContent = title;
  byId('confirm-text', HTMLElement).textContent = text;
  byId('confirm-yes', HTMLButtonElement).textContent = label;
  dialog.returnValue = '';
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.onclose = () => {
      resolve(dialog.returnValue === 'yes');
    };
  });
}
