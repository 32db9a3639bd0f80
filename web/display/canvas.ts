// Display.attach: the whole screen on an embedder's canvas.

import type { Display } from '../lib/display';
import { feedOf } from './feed';
import { Keyboard } from './keyboard';
import { Mouse } from './mouse';
import { Painter } from './painter';
import { Touches } from './touch';

export function attachCanvas(display: Display, canvas: HTMLCanvasElement, signal: AbortSignal): void {
  const feed = feedOf(display);
  const painter = new Painter(feed, canvas);
  const keyboard = new Keyboard(feed, signal);
  new Touches(canvas, new Mouse(feed, canvas, canvas, keyboard, signal), keyboard, signal);

  // The canvas may be put in a document, or moved, at any time.
  const placeField = () => {
    if (canvas.nextSibling !== keyboard.field) canvas.after(keyboard.field);
  };
  const focus = () => {
    placeField();
    keyboard.focus();
  };
  canvas.addEventListener('pointerdown', placeField, { capture: true, signal });
  canvas.addEventListener('focus', focus, { signal });
  if (canvas.matches(':focus')) focus();
  else placeField();

  const { touchAction, imageRendering, cursor } = canvas.style;
  canvas.style.touchAction = 'pinch-zoom';
  const sharpen = () => {
    const scale = (canvas.clientWidth * devicePixelRatio) / canvas.width;
    // Shrinking by the nearest pixel would lose whole lines.
    canvas.style.imageRendering = imageRendering || (scale >= 1 ? 'pixelated' : '');
    painter.scaleCursor(Math.max(1, Math.round(scale)));
  };
  const observer = new ResizeObserver(sharpen);
  observer.observe(canvas);
  feed.watch((frame) => {
    const { width } = canvas;
    painter.paint(frame);
    if (canvas.width !== width) sharpen();
  }, signal);
  signal.addEventListener('abort', () => {
    observer.disconnect();
    keyboard.field.remove();
    Object.assign(canvas.style, { touchAction, imageRendering, cursor });
  });
}
