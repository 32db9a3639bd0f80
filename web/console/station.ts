// An exhibit at work: a screen, and the machines that follow one another behind it.
// The page and the element are both built around one. Its controls are documented in element.d.ts.

import type { Desktop } from '../display/desktop';
import { codeOf, messageOf, QuadrantError } from '../lib/errors';
import { toBlob } from '../lib/streams';
import type { Closing, ConsoleControls, ConsoleEvents, Data, DemoStep, Machine, MachineOptions, Manifest, WaitOptions } from '../quadrant';
import { type Desk, displayOf, openDesktop, screenFor } from './desk';
import { Kiosk } from './kiosk';
import type { Screen } from './screen';
import { Session, type SessionListener } from './session';

export const CONSOLE_EVENTS = ['ready', 'output', 'exit', 'pause', 'resume', 'idle', 'problem'] as const satisfies (keyof ConsoleEvents)[];
export const DEFAULT_WAIT_MS = 30_000;

const OUTPUT_EVENT_MS = 50;
const LONGEST_TIMEOUT = 2 ** 31 - 1;
/** How long a kiosk shows that something has ended before it starts afresh. */
const KIOSK_RECOVERY_MS = 5000;

/** What a station needs from the page or element around it. */
export interface Housing extends Omit<SessionListener, 'exited'> {
  /** Where a kiosk looks for a visitor's touch. */
  surface: EventTarget;
  desk: Desk;
  /** Creates the exhibit's machine, showing the progress. */
  powerOn(overrides: MachineOptions): Promise<Machine>;
  /** Creates it with no disk, network or show, to find out whether a snapshot is good. */
  tryOut(overrides: MachineOptions): Promise<Machine>;
  running(session: Session): void;
  /** The machine has stopped, and not because the station is replacing it. */
  stopped(closing: Closing): void;
  /** A start has failed. */
  failed(error: unknown): void;
  showDemo(playing: boolean): void;
}

export class Station extends EventTarget implements Omit<ConsoleControls, 'addEventListener'> {
  readonly #manifest: Manifest;
  readonly #housing: Housing;
  readonly #kiosk: Kiosk | undefined;
  readonly #disposed = new AbortController();
  readonly #screenWatchers = new Set<() => void>();
  /** The latest start, which waits for those before it. */
  #starting: Promise<Session>;
  #running: { session: Session; over: Promise<void>; desktop?: Desktop } | undefined;
  #speed: number | undefined;
  #outputDue = false;

  constructor(
    readonly screen: Promise<Screen>,
    manifest: Manifest,
    housing: Housing,
  ) {
    super();
    this.#manifest = manifest;
    this.#housing = housing;
    this.#speed = manifest.speed;
    if (manifest.kiosk) this.#kiosk = this.#openKiosk(manifest.kiosk);
    this.#starting = this.#announce(this.#start({}));
    // A machine with a disk stops when its page is left.
    const comeBack = ({ persisted }: PageTransitionEvent) => {
      if (persisted && !this.#running) void this.#restart({});
    };
    addEventListener('pageshow', comeBack, { signal: this.#disposed.signal });
  }

  get machine(): Machine | undefined {
    return this.#running?.session.machine;
  }

  /** There is none until an X program has run. */
  get desktop(): Desktop | undefined {
    return this.#running?.desktop;
  }

  /** Waits for the running session, through any restarts that begin meanwhile. */
  async session(): Promise<Session> {
    for (;;) {
      const starting = this.#starting;
      const session = await starting;
      if (starting === this.#starting) return session;
    }
  }

  async type(keys: string): Promise<void> {
    if (typeof keys !== 'string') throw new TypeError('keys must be a string');
    await this.#liveMachine();
    this.#kiosk?.touch();
    await this.#press(keys);
  }

  async readScreen(): Promise<string> {
    await this.session();
    return (await this.screen).read();
  }

  async waitFor(text: string | RegExp, { timeout = DEFAULT_WAIT_MS }: WaitOptions = {}): Promise<string> {
    await this.session();
    return this.#expect(text, timeout, this.#disposed.signal);
  }

  async pause(): Promise<void> {
    await (await this.#liveMachine()).pause();
  }

  async resume(): Promise<void> {
    await (await this.#liveMachine()).resume();
  }

  async setSpeed(speed: number): Promise<void> {
    await (await this.#liveMachine()).setSpeed(speed);
    this.#speed = speed;
  }

  async snapshot(): Promise<Blob> {
    const machine = await this.#liveMachine();
    const wasPaused = machine.paused;
    await machine.pause();
    try {
      return await machine.snapshot({ screen: await (await this.screen).save() });
    } finally {
      if (!wasPaused) await machine.resume();
    }
  }

  async restore(data: Data): Promise<void> {
    const snapshot = await toBlob(data);
    this.#kiosk?.touch();
    // The images that are in the machine now are the ones that the snapshot can find.
    const media = (this.machine?.media ?? []).flatMap(({ image, name }) => (image === undefined ? [] : [{ image, name }]));
    await (await this.#housing.tryOut({ snapshot, media, paused: true, disk: undefined, relay: undefined })).close();
    await this.#restart({ snapshot, media });
  }

  async reset(): Promise<void> {
    await this.#restart({});
  }

  async dispose(): Promise<void> {
    this.#disposed.abort(new QuadrantError('closed', 'the machine is closed'));
    await this.#starting.catch(() => undefined);
    await this.#stop().finally(async () => {
      (await this.screen.catch(() => undefined))?.dispose();
    });
  }

  async #liveMachine(): Promise<Machine> {
    const { machine } = await this.session();
    if (machine !== this.machine) throw new QuadrantError('closed', 'the machine is closed');
    return machine;
  }

  #restart(overrides: MachineOptions): Promise<Session> {
    const previous = this.#starting.catch(() => undefined);
    // The disk's own status has told of a failure to save.
    const stopped = previous.then(() => this.#stop().catch(() => undefined));
    return (this.#starting = this.#announce(stopped.then(() => this.#start(overrides))));
  }

  #announce(starting: Promise<Session>): Promise<Session> {
    starting.then(
      () => {
        this.#emit('ready', null);
      },
      (error: unknown) => {
        if (this.#disposed.signal.aborted) return;
        this.#housing.failed(error);
        this.#emit('problem', { code: codeOf(error) ?? 'failed', message: messageOf(error) });
        this.#recoverKiosk();
      },
    );
    return starting;
  }

  async #start(overrides: MachineOptions): Promise<Session> {
    this.#disposed.signal.throwIfAborted();
    const { desk } = this.#housing;
    const { display } = this.#manifest;
    const fitted = display && { ...display, ...screenFor(display, desk.host(display.frameless ?? false).getBoundingClientRect()) };
    const machine = await this.#housing.powerOn({ speed: this.#speed, display: fitted, ...overrides });
    let screen: Screen;
    try {
      screen = await this.screen;
      await screen.redraw(machine.restored?.screen);
      this.#disposed.signal.throwIfAborted();
    } catch (error) {
      await machine.close();
      throw error;
    }
    screen.onOutput = this.#noteOutput.bind(this);
    for (const type of ['pause', 'resume'] as const) machine.addEventListener(type, this.#emit.bind(this, type, null));
    machine.addEventListener('close', ({ detail }) => {
      if (machine !== this.machine) return;
      this.#running = undefined;
      this.#kiosk?.stopDemo();
      this.#housing.stopped(detail);
      this.#emit('problem', { code: 'closed', message: detail.message });
      if (!['closed', 'taken-over'].includes(detail.reason)) this.#recoverKiosk();
    });
    const session = new Session(machine, screen, this.#manifest);
    const over = session.run({
      exited: this.#emit.bind(this, 'exit'),
      restarting: this.#housing.restarting.bind(this.#housing),
      ended: (text, label) => {
        const asked = this.#housing.ended(text, label);
        return this.#kiosk ? Promise.race([asked, new Promise<void>((resolve) => setTimeout(resolve, KIOSK_RECOVERY_MS))]) : asked;
      },
    });
    const running = (this.#running = { session, over });
    void openDesktop(machine, desk, display ?? {}).then((desktop) => Object.assign(running, { desktop }));
    this.#housing.running(session);
    await session.started();
    this.#kiosk?.begin();
    return session;
  }

  async #stop(): Promise<void> {
    const running = this.#running;
    this.#running = undefined;
    this.#kiosk?.stopDemo();
    try {
      await running?.session.machine.close();
    } finally {
      await running?.over;
    }
  }

  #openKiosk(setting: NonNullable<Manifest['kiosk']>): Kiosk {
    const attraction = {
      press: (keys: string) => void this.#press(keys),
      expect: this.#expect.bind(this),
      playOnDisplay: async (step: DemoStep, rest: (milliseconds: number) => Promise<void>) => {
        const display = displayOf(this.machine);
        if (display) await (await display.loadViews()).playStep(display, step, rest);
      },
      restart: (visited: boolean) => {
        this.#speed = this.#manifest.speed;
        if (visited) this.#emit('idle', null);
        void this.#restart({});
      },
      showDemo: this.#housing.showDemo.bind(this.#housing),
    };
    return new Kiosk(setting, attraction, this.#housing.surface, this.#disposed.signal);
  }

  /** Nobody is there to press a button. */
  #recoverKiosk(): void {
    const failed = this.#starting;
    if (!this.#kiosk) return;
    setTimeout(() => {
      if (failed === this.#starting) void this.#restart({});
    }, KIOSK_RECOVERY_MS);
  }

  async #press(keys: string): Promise<void> {
    (await this.screen).type(keys.replace(/\r?\n/g, '\r'));
  }

  async #expect(text: string | RegExp, timeout: number, signal: AbortSignal): Promise<string> {
    const screen = await this.screen;
    signal.throwIfAborted();
    // A prompt is usually written with its blank, which reading drops.
    const isIn = (shown: string) => (typeof text === 'string' ? `${shown.replaceAll('\n', ' \n')} `.includes(text) || shown.includes(text) : shown.search(text) >= 0);
    const over = new AbortController();
    return new Promise<string>((resolve, reject) => {
      const look = () => {
        const shown = screen.read();
        if (isIn(shown)) resolve(shown);
      };
      const late = new QuadrantError('timeout', `the screen did not show ${String(text)} within ${timeout} ms`);
      const timer = setTimeout(reject, Math.min(timeout, LONGEST_TIMEOUT), late);
      const abort = () => {
        reject(signal.reason as Error);
      };
      signal.addEventListener('abort', abort, { signal: over.signal });
      over.signal.onabort = () => {
        clearTimeout(timer);
        this.#screenWatchers.delete(look);
      };
      this.#screenWatchers.add(look);
      look();
    }).finally(() => {
      over.abort();
    });
  }

  #noteOutput(): void {
    for (const look of this.#screenWatchers) look();
    if (this.#outputDue) return;
    this.#outputDue = true;
    setTimeout(() => {
      this.#outputDue = false;
      this.#emit('output', null);
    }, OUTPUT_EVENT_MS);
  }

  #emit<Type extends keyof ConsoleEvents>(type: Type, detail: ConsoleEvents[Type]['detail']): void {
    this.dispatchEvent(new CustomEvent(type, { detail }));
  }
}
