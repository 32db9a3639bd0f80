// Makes the page's own windows and the X windows into one desktop.

import type { Desk } from '../console/desk';
import type { Station } from '../console/station';
import { EMPTY_SCENE, type Scene } from '../lib/protocol';
import { byId } from './dom';
import { attempt, notify } from './notices';
import { sidePanel, uncoverTerminal } from './side-panel';
import { fillWindowsPanel } from './windows-panel';

const desktop = byId('desktop', HTMLElement);
const consoleWindow = byId('console', HTMLElement);
const title = byId('terminal-title', HTMLElement);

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

/** Among X windows the console can be moved as they can, within the desktop. */
function dragConsole(press: PointerEvent): void {
  if (!desktop.classList.contains('shared') || press.button !== 0) return;
  const [room, from] = [desktop.getBoundingClientRect(), consoleWindow.getBoundingClientRect()];
  const [x = 0, y = 0] = getComputedStyle(consoleWindow).translate.split(' ').map((length) => parseFloat(length) || 0);
  title.setPointerCapture(press.pointerId);
  title.onpointermove = ({ clientX, clientY }) => {
    const right = Math.max(room.left - from.left, Math.min(clientX - press.clientX, room.right - from.right));
    const down = Math.max(room.top - from.top, Math.min(clientY - press.clientY, room.bottom - from.bottom));
    consoleWindow.style.translate = `${Math.round(x + right)}px ${Math.round(y + down)}px`;
  };
  title.onlostpointercapture = () => (title.onpointermove = null);
}

export function createDesk(focusConsole: () => void): Desk {
  desktop.addEventListener('pointerdown', raise);
  desktop.addEventListener('focusin', raise);
  title.addEventListener('pointerdown', dragConsole);
  title.parentElement?.addEventListener('click', () => {
    if (desktop.classList.contains('shared')) focusConsole();
  });
  // Whatever changes the layout, such as a side panel, might carry a moved console out of sight.
  const layout = new ResizeObserver(() => (consoleWindow.style.translate = ''));
  for (const part of [desktop, ...desktop.children]) layout.observe(part);
  let alone = false;
  const [ownTitle, isOurs] = [title.textContent, title.translate];
  return {
    host(frameless) {
      alone = frameless;
      return frameless ? byId('glass', HTMLElement) : desktop;
    },
    // In a frame, taking the focus unasked would take it from the page around it.
    mayFocus: () => (window.top === window || document.hasFocus()) && !document.querySelector('dialog[open]'),
    sceneChanged(next) {
      const hasWindows = next.region.length > 0;
      desktop.classList.toggle(alone ? 'covered' : 'shared', hasWindows);
      if (!hasWindows && document.activeElement?.closest('.x-layer')) focusConsole();
      if (!hasWindows) consoleWindow.classList.add('active');
      if (next.windows.length > scene.windows.length && !alone) uncoverTerminal();
      scene = next;
      const program = alone ? scene.windows.at(-1) : undefined;
      title.translate = isOurs && !program;
      title.textContent = program?.title ?? ownTitle;
      byId('screen-size', HTMLElement).hidden = program !== undefined;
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
      showInPanel = await fillWindowsPanel(station, show.bind(null, false));
      showInPanel(scene);
    });
  });
  station.addEventListener('ready', () => {
    byId('windows-toggle', HTMLElement).hidden = !station.machine?.display;
    show(false);
  });
}
