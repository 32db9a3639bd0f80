// Makes the page's own windows and the X windows into one desktop.

import type { Desk } from '../console/desk';
import type { Station } from '../console/station';
import { EMPTY_SCENE, type Scene } from '../lib/protocol';
import { byId } from './dom';
import { attempt, notify } from './notices';
import { sidePanel, uncoverTerminal } from './side-panel';

const desktop = byId('desktop', HTMLElement);
const consoleWindow = byId('console', HTMLElement);

let scene = EMPTY_SCENE;
let showInPanel: ((scene: Scene) => void) | undefined;

/** Puts the window that holds `target` in front of the X windows, or these in front of all. */
function raise({ target }: Event): void {
  const touched = target instanceof Element ? target.closest('.desktop > *') : null;
  if (!touched) return;
  const isX = !touched.matches('.window');
  for (const other of desktop.children) other.classList.toggle('raised', other === touched && !isX);
  consoleWindow.classList.toggle('active', !isX);
}

export function createDesk(focusConsole: () => void): Desk {
  desktop.addEventListener('pointerdown', raise);
  desktop.addEventListener('focusin', raise);
  let alone = false;
  return {
    host(frameless) {
      alone = frameless;
      return frameless ? byId('glass', HTMLElement) : desktop;
    },
    // In a frame, taking the focus unasked would take it from the page around it.
    mayFocus: () => (window.top === window || document.hasFocus()) && !document.querySelector('dialog[open]'),
    sceneChanged(next) {
      const hasWindows = next.region.length > 0;
      if (!hasWindows && document.activeElement?.closest('.x-layer')) focusConsole();
      if (!hasWindows) consoleWindow.classList.add('active');
      if (next.windows.length > scene.windows.length && !alone) uncoverTerminal();
      scene = next;
      desktop.classList.toggle('shared', hasWindows && !alone);
      const title = alone ? scene.windows[0]?.title : undefined;
      byId('terminal-title', HTMLElement).textContent = title ?? 'Console';
      byId('screen-size', HTMLElement).hidden = title !== undefined;
      if (!byId('windows', HTMLElement).hidden) showInPanel?.(scene);
    },
    problem(text) {
      notify('display', { tone: 'warning', text });
    },
  };
}

export function connectWindowsPanel(station: Station): void {
  const show = sidePanel('windows', () => {
    attempt('list the windows', async () => {
      const { fillWindowsPanel } = await import('./windows-panel');
      showInPanel = await fillWindowsPanel(station, show.bind(null, false));
      showInPanel(scene);
    });
  });
  station.addEventListener('ready', () => {
    byId('windows-toggle', HTMLElement).hidden = !station.machine?.display;
    show(false);
  });
}
