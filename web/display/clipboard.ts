// Passes text between the browser's clipboard and X's.

import type { Feed } from './feed';

export class SharedClipboard {
  readonly #feed: Feed;
  /** What the browser's held when last seen. While that stays the same, X's own is the newer. */
  #outside: string | undefined;

  constructor(feed: Feed) {
    this.#feed = feed;
  }

  bringIn(text: string): void {
    const lines = text.replaceAll('\r\n', '\n');
    if (lines === '' || lines === this.#outside) return;
    this.#outside = lines;
    this.#feed.send({ kind: 'clipboard', text: lines });
  }

  /** Lets a program's own Paste command work, where the visitor has allowed the page to read the clipboard. It never asks. */
  async look(): Promise<void> {
    try {
      const { state } = await navigator.permissions.query({ name: 'clipboard-read' as PermissionName });
      if (state === 'granted') this.bringIn(await navigator.clipboard.readText());
    } catch {
      // Only Chromium has this permission.
    }
  }

  async sendOut(text: string): Promise<void> {
    try {
      await navigator.clipboard.writeText(text);
      this.#outside = text;
    } catch {
      this.#copyByCommand(text);
    }
  }

  /** Plain HTTP pages, and frames without the permission, have no other way. */
  #copyByCommand(text: string): void {
    const supply = (event: ClipboardEvent) => {
      event.clipboardData?.setData('text/plain', text);
      event.preventDefault();
      this.#outside = text;
    };
    document.addEventListener('copy', supply);
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- see above
    document.execCommand('copy');
    document.removeEventListener('copy', supply);
  }
}
