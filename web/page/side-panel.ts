// The windows beside the terminal, of which one shows at a time.

import { byId, onClick } from './dom';

const panels = new Map<string, (open: boolean) => void>();

export function closeSidePanels(except?: string): void {
  for (const [id, show] of panels) if (id !== except) show(false);
}

/** On a narrow screen a window lies over the terminal. */
export function uncoverTerminal(): void {
  for (const [id, show] of panels) {
    const panel = byId(id, HTMLElement);
    if (panel.offsetTop === 0 && getComputedStyle(panel).position === 'absolute') show(false);
  }
}

/** Wires the window `id` to its buttons, `id-toggle` and `id-close`. The result opens or closes it. */
export function sidePanel(id: string, onOpen?: () => void): (open: boolean) => void {
  const panel = byId(id, HTMLElement);
  const toggle = byId(`${id}-toggle`, HTMLButtonElement);
  const show = (open: boolean) => {
    panel.hidden = !open;
    toggle.setAttribute('aria-expanded', String(open));
    if (!open) return;
    closeSidePanels(id);
    onOpen?.();
  };
  const flip = () => {
    show(panel.hidden);
    (panel.hidden ? toggle : panel.querySelector<HTMLElement>('[tabindex="0"]'))?.focus();
  };
  onClick(`${id}-toggle`, flip);
  onClick(`${id}-close`, flip);
  panels.set(id, show);
  return show;
}
