// Fetches the page's style sheet again if it has not come, which a browser does not.

import { persistently } from '../lib/resources';
import { dismiss, notify } from './notices';

const isStyled = () => getComputedStyle(document.body).getPropertyValue('--paper') !== '';

/** A module runs only once the style sheet has loaded or failed. */
export function ensureStyleSheet(): void {
  const link = document.querySelector<HTMLLinkElement>('link[rel="stylesheet"]');
  if (!link || isStyled()) return;
  const { href } = link;
  notify('style', { tone: 'warning', text: 'The page cannot load its style sheet, and is trying again.' });
  const attempt = async () => {
    await new Promise((resolve) => Object.assign(link, { onload: resolve, onerror: resolve, href: `${href}?try=${Date.now()}` }));
    if (!isStyled()) throw new Error(`cannot load ${href}`);
    dismiss('style');
  };
  void persistently(attempt);
}
