// Gives an element the whole screen, and takes it back.

/** Chromium's way to give a page in full screen the keys that it would keep for itself, such as Escape. */
type WithKeyboardLock = Navigator & { keyboard?: { lock(): Promise<void> } };

/** It does not fail: a frame may be allowed neither the screen nor the keys, and then goes on as it was. */
export async function toggleFullScreen(target: Element): Promise<void> {
  const leaving = target.matches(':fullscreen');
  await (leaving ? document.exitFullscreen() : target.requestFullscreen()).catch(() => undefined);
  if (!leaving) (navigator as WithKeyboardLock).keyboard?.lock().catch(() => undefined);
}
