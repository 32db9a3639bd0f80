// The program on the screen, which starts again when it ends: an exhibit's command, or a login shell.

import { messageOf } from '../lib/errors';
import { encodeName } from '../lib/names';
import type { Exit, Machine, Manifest, Process, RestoredProgram, Terminal } from '../quadrant';
import { pipedTerminal } from './piped-terminal';
import type { Screen } from './screen';

/** A shell that ends sooner than this is taken to be broken, and is not restarted unasked. */
const SHORTEST_LOGIN_MS = 1500;
/** Lets the screen show the program's last words before the terminal is hung up. */
const DRAIN_MS = 100;
const KILL_LINE = '\x15';

export interface SessionListener {
  exited(exit: Exit): void;
  /** Says that the program is not running, and resolves when it should start again. */
  ended(text: string, label: string): Promise<void>;
  restarting(): void;
}

interface Login {
  terminal: Terminal;
  program: Process;
  isShell: boolean;
}

export class Session {
  readonly #screen: Screen;
  readonly #manifest: Manifest;
  #login: Promise<Login> | undefined;
  /** Hears each line that `enterCommand` has typed. */
  onCommand: ((line: string) => void) | undefined;

  constructor(
    readonly machine: Machine,
    screen: Screen,
    manifest: Manifest,
  ) {
    this.#screen = screen;
    this.#manifest = manifest;
  }

  /** Keeps a program on the screen until the machine closes. */
  async run(listener: SessionListener): Promise<void> {
    const closed = new AbortController();
    const whenClosed = new Promise<void>((resolve) => {
      this.machine.addEventListener('close', () => {
        closed.abort();
        resolve();
      });
    });
    const { command, init } = this.#manifest;
    const [subject, label] = command ?? init ? ['The program', 'Start again'] : ['The shell', 'Log in again'];
    // Others may have been started since, from the front panel.
    const { programs = [] } = this.machine.restored ?? {};
    for (let restored = programs.findLast(({ terminal }) => terminal) ?? programs.at(-1); ; restored = undefined) {
      let text: string | undefined;
      try {
        const started = performance.now();
        const exit = await this.#show(restored);
        listener.exited(exit);
        if (command !== undefined || init === true || performance.now() - started < SHORTEST_LOGIN_MS) {
          text = exit.status === 0 ? `${subject} has ended.` : `${subject} ended with status ${exit.status}.`;
        }
      } catch (error) {
        text = `${subject} could not start: ${messageOf(error)}.`;
      }
      if (text !== undefined && !closed.signal.aborted) await Promise.race([listener.ended(text, label), whenClosed]);
      if (closed.signal.aborted) return;
      listener.restarting();
    }
  }

  /** Resolves once keys have somewhere to go, if they will. */
  async started(): Promise<void> {
    await this.#login?.catch(() => undefined);
  }

  /**
   * Types a command line, unless another program would receive it. The program's name is sent
   * as the bytes that the disk has, and the arguments as if typed.
   */
  async enterCommand(program: string, argumentText: string): Promise<boolean> {
    // eslint-disable-next-line no-control-regex -- the line editor would act on these
    if (/[\x00-\x1f\x7f]/.test(program)) throw new Error('its name has a control character; rename it first');
    const login = await this.#login;
    if (!login?.isShell || !(await this.#atShell(login))) return false;
    await login.terminal.type(encodeName(KILL_LINE + program));
    this.#screen.type(argumentText ? ` ${argumentText}\r` : '\r');
    this.#screen.focus();
    this.onCommand?.(`${program} ${argumentText}`.trimEnd());
    return true;
  }

  async #atShell({ terminal, program }: Login): Promise<boolean> {
    const foreground = await terminal.foreground();
    if (!this.#manifest.init) return foreground === program.pid;
    // Under init the shell is the one that login has started, whose name begins with a hyphen.
    return (await this.machine.observe()).processes.some(({ pid, command }) => pid === foreground && command.startsWith('-'));
  }

  /** Shows one program to its end. */
  async #show(restored: RestoredProgram | undefined): Promise<Exit> {
    const opening = this.#openTerminal(restored);
    this.#login = opening.then(async (terminal) => ({
      terminal,
      program: restored ?? (await this.#spawn(terminal)),
      isShell: !this.#manifest.command && (!restored || restored.terminal !== undefined),
    }));
    // Whatever goes wrong is reported by the caller, once.
    this.#login.catch(() => undefined);
    const terminal = await opening;
    const shown = this.#screen.connect(terminal);
    try {
      return await (await this.#login).program.exited;
    } finally {
      this.#login = undefined;
      await new Promise((resolve) => setTimeout(resolve, DRAIN_MS));
      await terminal.close();
      await shown;
    }
  }

  async #openTerminal(restored: RestoredProgram | undefined): Promise<Terminal> {
    if (!restored) return this.machine.openTerminal(this.#screen.size);
    return restored.terminal ?? pipedTerminal(restored);
  }

  #spawn(terminal: Terminal): Promise<Process> {
    const { command, cwd, init } = this.#manifest;
    if (init) return terminal.spawn(command ?? ['/sbin/init'], { init });
    const path = this.machine.user.shell;
    return command ? terminal.spawn(command, { cwd }) : terminal.spawn([path.replace(/^(.*\/)?/, '-')], { path, cwd });
  }
}
