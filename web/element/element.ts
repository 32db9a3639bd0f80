// <hpux-machine>. Its members are documented in element.d.ts.

import type { Desk } from '../console/desk';
import { fillKeyBar } from '../console/keybar';
import { loadPlacard, translateControls } from '../console/presenting';
import { Screen, type ScreenOptions } from '../console/screen';
import { CONSOLE_EVENTS, type Housing, Station } from '../console/station';
import { type ThemeName, themes } from '../console/themes';
import { loadXterm } from '../console/xterm-loader';
import { engineFile } from '../lib/addresses';
import { codeOf, messageOf, QuadrantError } from '../lib/errors';
import { loadExhibit } from '../lib/exhibit';
import { Machine } from '../lib/machine';
import type * as api from '../quadrant';
import { awaitCue } from './poster';
import { View } from './view';

const TAG = 'hpux-machine';

/** Importing the library must also work where there is no document. */
const Base = (globalThis as Partial<typeof globalThis>).HTMLElement ?? (Object as unknown as typeof HTMLElement);

type Source = Pick<api.Exhibit, 'manifest' | 'start'> & { url?: URL };

const BASE_SYSTEM: Source = { manifest: { version: 1 }, start: (options) => Machine.create(options) };

class MachineElement extends Base implements Omit<api.ConsoleControls, 'addEventListener'> {
  static readonly observedAttributes = ['src', 'theme', 'speed', 'screen-reader', 'start', 'placard', 'controls'];

  readonly #root = this.attachShadow({ mode: 'open' });
  #opening: Promise<Station> | undefined;
  #open: { station: Station; manifest: api.Manifest } | undefined;
  /** Another exhibit may want the same disk, so it waits for this. */
  #closing = Promise.resolve();
  #hadFocus = false;
  /** Ends the wait behind the poster. */
  #waiting = new AbortController();
  /** Adds the placard and the controls, if the attributes now ask for either. */
  #surround: (() => void) | undefined;

  connectedCallback(): void {
    this.#opening ??= this.#openExhibit();
  }

  disconnectedCallback(): void {
    // An element that is only being moved is back by then.
    queueMicrotask(() => {
      if (!this.isConnected) this.dispose().catch(console.error);
    });
  }

  attributeChangedCallback(name: string, old: string | null, value: string | null): void {
    if (!this.#opening || old === value) return;
    if (name === 'src') this.#reopen();
    else if (name === 'start' && value === null) this.#waiting.abort();
    else if (name === 'placard' || name === 'controls') this.#surround?.();
    else if (name === 'speed') this.setSpeed(value === null ? (this.manifest?.speed ?? Infinity) : Number(value)).catch(console.error);
    else this.#restyle().catch(() => undefined);
  }

  get src(): string {
    return this.getAttribute('src') ?? '';
  }

  set src(address: string) {
    this.setAttribute('src', address);
  }

  get ready(): Promise<api.Machine> {
    return this.#station().then(async (station) => (await station.session()).machine);
  }

  get machine(): api.Machine | undefined {
    return this.#open?.station.machine;
  }

  get manifest(): api.Manifest | undefined {
    return this.#open?.manifest;
  }

  async type(keys: string): Promise<void> {
    await (await this.#station()).type(keys);
  }

  async readScreen(): Promise<string> {
    return (await this.#station()).readScreen();
  }

  async waitFor(text: string | RegExp, options?: api.WaitOptions): Promise<string> {
    return (await this.#station()).waitFor(text, options);
  }

  async pause(): Promise<void> {
    await (await this.#station()).pause();
  }

  async resume(): Promise<void> {
    await (await this.#station()).resume();
  }

  async setSpeed(speed: number): Promise<void> {
    await (await this.#station()).setSpeed(speed);
  }

  async snapshot(): Promise<Blob> {
    return (await this.#station()).snapshot();
  }

  async restore(snapshot: api.Data): Promise<void> {
    await (await this.#station()).restore(snapshot);
  }

  async reset(): Promise<void> {
    await (await this.#station()).reset();
  }

  override focus(options?: FocusOptions): void {
    if (!this.#open?.station.desktop?.focus()) this.#root.querySelector('textarea')?.focus(options);
  }

  dispose(): Promise<void> {
    const opening = this.#opening;
    if (!opening) return this.#closing;
    this.#opening = this.#open = this.#surround = undefined;
    this.#waiting.abort();
    new View(this.#root).showStopped('The machine is off');
    const closed = opening.then(
      (station) => station.dispose(),
      () => undefined,
    );
    this.#closing = closed.catch(() => undefined);
    return closed;
  }

  #station(): Promise<Station> {
    return this.#opening ?? Promise.reject(new QuadrantError('closed', `this <${TAG}> is not in a document, or has been disposed of`));
  }

  #reopen(asked = false): void {
    this.dispose().catch(console.error);
    this.#opening = this.#openExhibit(asked);
  }

  /** If the visitor has `asked`, there is no poster. */
  #openExhibit(asked = false): Promise<Station> {
    const view = new View(this.#root);
    const { signal } = (this.#waiting = new AbortController());
    // Attributes that a script sets just after adding the element still count.
    const opening = this.#closing.then(async () => {
      if (!asked && (await awaitCue(this, view, signal)) === 'click') this.#hadFocus = true;
      if (opening !== this.#opening) throw new QuadrantError('closed', 'the machine is closed');
      const terminal = loadXterm(engineFile);
      terminal.catch(() => undefined);
      const source = this.src ? await loadExhibit(this.src) : BASE_SYSTEM;
      if (opening !== this.#opening) throw new QuadrantError('closed', 'the machine is closed');
      this.#present(source, view);
      const manifest = this.hasAttribute('speed') ? { ...source.manifest, speed: Number(this.getAttribute('speed')) } : source.manifest;
      const screen = terminal.then((bundle) => new Screen(bundle, view.screen, this.#screenOptions(manifest)));
      screen.then(fillKeyBar.bind(null, view.keys), () => undefined);
      const station: Station = new Station(screen, manifest, this.#housing(source, view));
      for (const type of CONSOLE_EVENTS) {
        station.addEventListener(type, (event) => this.dispatchEvent(new CustomEvent(type, { detail: (event as CustomEvent<unknown>).detail })));
      }
      this.#open = { station, manifest: source.manifest };
      return station;
    });
    opening.catch((error: unknown) => {
      if (opening !== this.#opening) return;
      view.showStopped(`The exhibit could not start: ${messageOf(error)}.`, { label: 'Try again', run: this.#reopen.bind(this, true) });
      this.dispatchEvent(new CustomEvent('problem', { detail: { code: codeOf(error) ?? 'failed', message: messageOf(error) } }));
    });
    view.reader.hidden = this.hasAttribute('screen-reader');
    view.reader.onclick = () => {
      this.toggleAttribute('screen-reader', true);
      this.focus();
      view.reader.hidden = true;
    };
    this.#hadFocus = this.autofocus;
    return opening;
  }

  #present({ manifest, url = new URL(document.baseURI) }: Source, view: View): void {
    const tell = (error: unknown) => void view.notify(`Could not present the exhibit: ${messageOf(error)}.`, 'Dismiss');
    // The curator's own texts are in the manifest's language.
    const setting = this.lang && this.lang !== manifest.language ? { language: this.lang } : manifest;
    translateControls(engineFile, view.frame, setting, view.footnote).catch(tell);
    this.#surround = () => {
      if (!this.hasAttribute('placard') && !this.hasAttribute('controls')) return;
      this.#surround = undefined;
      loadPlacard(engineFile).then(({ surround }) => {
        if (view.frame.isConnected) surround(this, view.frame, manifest, url);
      }, tell);
    };
    this.#surround();
  }

  #housing(source: Source, view: View): Housing {
    let takeOver = false;
    const offerRestart = (text: string, busy: boolean) => {
      const run = () => {
        takeOver = busy;
        // The curtain tells of a failure.
        this.reset().catch(() => undefined);
      };
      view.showStopped(text, { label: busy ? 'Take over' : 'Start again', run });
    };
    return {
      surface: this,
      desk: this.#desk(view),
      powerOn: (overrides) => {
        this.#hadFocus ||= this.#root.activeElement !== null;
        view.showWaiting();
        const onImageProblem = (message: string) => void view.notify(message, 'Dismiss');
        const starting = source.start({ ...overrides, takeOver, onProgress: view.showProgress.bind(view), onImageProblem });
        takeOver = false;
        return starting;
      },
      tryOut: (overrides) => source.start(overrides),
      running: () => {
        view.showScreen();
        if (this.#hadFocus) this.focus({ preventScroll: true });
        this.#hadFocus = false;
      },
      ended: async (text, label) => {
        await view.notify(text, label);
        this.focus();
      },
      restarting: view.dismiss.bind(view),
      stopped: ({ reason, message }) => {
        offerRestart(`The machine has stopped: ${message}.`, reason === 'taken-over');
      },
      failed: (error) => {
        offerRestart(`The machine could not start: ${messageOf(error)}.`, codeOf(error) === 'disk-busy');
      },
      showDemo: (playing) => {
        view.demo.hidden = !playing;
      },
    };
  }

  #desk(view: View): Desk {
    let alone = false;
    // Whichever was touched last lies in front.
    view.glass.addEventListener('focusin', ({ target }) => view.screen.classList.toggle('raised', view.screen.contains(target as Node)));
    return {
      host(frameless) {
        alone = frameless;
        return view.glass;
      },
      mayFocus: () => this.#root.activeElement !== null,
      sceneChanged: ({ region }) => {
        const hasWindows = region.length > 0;
        view.glass.classList.toggle(alone ? 'covered' : 'shared', hasWindows);
        if (!hasWindows && this.#root.activeElement?.closest('.x-layer')) view.screen.querySelector('textarea')?.focus({ preventScroll: true });
      },
      problem: (message) => void view.notify(message, 'Dismiss'),
    };
  }

  #screenOptions({ terminal }: api.Manifest): ScreenOptions {
    const theme = this.getAttribute('theme') ?? '';
    return {
      encoding: 'roman8',
      theme: 'workstation',
      fontSize: 15,
      ...terminal,
      ...(Object.hasOwn(themes, theme) && { theme: theme as ThemeName }),
      screenReader: this.hasAttribute('screen-reader'),
    };
  }

  async #restyle(): Promise<void> {
    const screen = await (await this.#station()).screen;
    if (this.manifest) screen.configure(this.#screenOptions(this.manifest));
  }
}

export function defineElement(): void {
  if (typeof customElements !== 'undefined' && !customElements.get(TAG)) customElements.define(TAG, MachineElement);
}
