// Rectangles of the screen, in its own pixels.

import type { Box } from '../lib/protocol';

export interface Point {
  x: number;
  y: number;
}

export function clamp(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(value, most));
}

export function contains(box: Box, { x, y }: Point): boolean {
  return x >= box.x && x < box.x + box.width && y >= box.y && y < box.y + box.height;
}

/** The smallest box around some others, of which there must be one. */
export function around(boxes: Box[]): Box {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { x, y, width, height } of boxes) {
    [left, top, right, bottom] = [Math.min(left, x), Math.min(top, y), Math.max(right, x + width), Math.max(bottom, y + height)];
  }
  return { x: left, y: top, width: right - left, height: bottom - top };
}

/** As a value of clip-path. */
export function toPath(boxes: Box[]): string {
  return `path("M0 0${boxes.map(({ x, y, width, height }) => `M${x} ${y}h${width}v${height}h${-width}z`).join('')}")`;
}

/** The pixel of a screen of `size` that a canvas shows at a point of the viewport, whatever its CSS. */
export function pixelAt(canvas: HTMLElement, size: { width: number; height: number }, { x, y }: Point): Point {
  const outer = canvas.getBoundingClientRect();
  const style = getComputedStyle(canvas);
  const edge = (side: string) => parseFloat(style.getPropertyValue(`border-${side}-width`)) + parseFloat(style.getPropertyValue(`padding-${side}`));
  const along = (offset: number, shown: number, before: number, after: number, pixels: number) =>
    clamp(Math.floor(((offset - before) / (shown - before - after)) * pixels), 0, pixels - 1) || 0;
  return {
    x: along(x - outer.x, outer.width, edge('left'), edge('right'), size.width),
    y: along(y - outer.y, outer.height, edge('top'), edge('bottom'), size.height),
  };
}
