// Takes the picture that other sites show with a link to the exhibit.

import type { Station } from '../console/station';
import { element } from '../page/dom';

/** The size that those sites ask for. */
const [WIDTH, HEIGHT] = [1200, 630];
const MARGIN = 40;
const [FEWEST_ROWS, FEWEST_COLUMNS] = [12, 50];
/** A character's width and a row's height, for a font of size 1. */
const [CELL, ROW] = [0.6, 1.25];

function drawText(canvas: HTMLCanvasElement, pen: CanvasRenderingContext2D, rows: string[]): void {
  Object.assign(canvas, { width: WIDTH, height: HEIGHT });
  const columns = Math.max(FEWEST_COLUMNS, ...rows.map(({ length }) => length));
  const size = Math.min((WIDTH - 2 * MARGIN) / columns / CELL, (HEIGHT - 2 * MARGIN) / Math.max(rows.length, FEWEST_ROWS) / ROW);
  pen.fillStyle = '#14202e';
  pen.fillRect(0, 0, WIDTH, HEIGHT);
  Object.assign(pen, { fillStyle: '#e9e4d6', font: `${size}px ${getComputedStyle(document.body).getPropertyValue('--mono')}`, textBaseline: 'top' });
  for (const [index, row] of rows.entries()) pen.fillText(row, MARGIN, MARGIN + index * size * ROW);
}

/** It shows the X windows if there are any, and otherwise the terminal's text. */
export async function takeScreenshot(station: Station): Promise<Blob> {
  const { display } = (await station.session()).machine;
  const canvas = element('canvas');
  const pen = canvas.getContext('2d');
  if (!pen) throw new Error('the browser does not let this page draw');
  if (display && (await display.windows()).length > 0) {
    const { data, width, height } = await display.screenshot();
    Object.assign(canvas, { width, height });
    pen.putImageData(new ImageData(data, width, height), 0, 0);
  } else {
    drawText(canvas, pen, (await station.readScreen()).split('\n'));
  }
  const picture = await new Promise<Blob | null>((resolve) => { canvas.toBlob(resolve); });
  if (!picture) throw new Error('the browser could not make a PNG of it');
  return picture;
}
