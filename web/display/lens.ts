// Chooses how large the screen is shown, and which part of it.

import type { Box } from '../lib/protocol';
import type { DisplaySize } from '../quadrant';
import { clamp, type Point } from './geometry';

/** In CSS pixels for each of the screen's. */
const LARGEST_SCALE = 6;
/** A picture is shrunk to a whole number of device pixels a pixel if it keeps this much of its size. */
const WORTH_SNAPPING = 0.9;

/** A point of the screen is shown at `x` and `y`, plus its own times `scale`. */
export interface Placement extends Point {
  scale: number;
}

function snap(scale: number): number {
  const whole = Math.floor(scale * devicePixelRatio + 0.001) / devicePixelRatio;
  return whole >= scale * WORTH_SNAPPING ? whole : scale;
}

/** As large as fits, in the middle. */
export function centred(box: Box, view: DisplaySize): Placement {
  const scale = snap(Math.min(view.width / box.width, view.height / box.height));
  return { scale, x: (view.width - box.width * scale) / 2 - box.x * scale, y: (view.height - box.height * scale) / 2 - box.y * scale };
}

/** From the top left corner, at the `natural` scale unless the box would then be cut off. */
export function cornered(box: Box, view: DisplaySize, natural: number): Placement {
  return { scale: snap(Math.min(natural, view.width / (box.x + box.width), view.height / (box.y + box.height))), x: 0, y: 0 };
}

/** Returns nothing once the visitor has zoomed all the way out, to `fitted`. */
export function pinched(now: Placement, fitted: Placement, from: Point, to: Point, ratio: number): Placement | undefined {
  const scale = clamp(now.scale * ratio, fitted.scale, Math.max(LARGEST_SCALE, fitted.scale));
  if (scale === fitted.scale) return undefined;
  const along = (axis: 'x' | 'y') => to[axis] - ((from[axis] - now[axis]) * scale) / now.scale;
  return { scale, x: along('x'), y: along('y') };
}

/** Keeps a zoomed screen from being pushed out of sight. */
export function confined({ scale, x, y }: Placement, screen: DisplaySize, view: DisplaySize): Placement {
  const along = (offset: number, room: number) => clamp(offset, Math.min(room, 0), Math.max(room, 0));
  return { scale, x: along(x, view.width - screen.width * scale), y: along(y, view.height - screen.height * scale) };
}
