// Lets a finger drag the scrollback, which xterm.js moves only for a wheel.

import type { Terminal } from '@xterm/xterm';

export function followSwipes(glass: HTMLElement, xterm: Terminal): void {
  const follow = ({ target, touches }: TouchEvent) => {
    const [finger] = touches;
    if (!finger || touches.length > 1) return;
    const rowHeight = (glass.querySelector('.xterm-screen')?.clientHeight ?? 0) / xterm.rows;
    const startRow = xterm.buffer.active.viewportY;
    const lifted = new AbortController();
    const { signal } = lifted;
    let dragging = false;
    const move = (event: Event) => {
      const [moved, second] = (event as TouchEvent).touches;
      if (!moved || second || rowHeight === 0) return;
      const distance = finger.clientY - moved.clientY;
      // With nothing more to show that way, the swipe is for the page around.
      dragging ||= distance < 0 ? startRow > 0 : distance > 0 && startRow < xterm.buffer.active.baseY;
      if (!dragging) return;
      if (event.cancelable) event.preventDefault();
      xterm.scrollLines(startRow + Math.round(distance / rowHeight) - xterm.buffer.active.viewportY);
    };
    // A touch stays with the text where it began, even after scrolling has taken that out of the document.
    target?.addEventListener('touchmove', move, { passive: false, signal });
    for (const type of ['touchend', 'touchcancel']) target?.addEventListener(type, lifted.abort.bind(lifted), { signal });
  };
  // Not passive, or the browser would begin to scroll the page without waiting for the first move's answer.
  glass.addEventListener('touchstart', follow, { passive: false });
}
