// What a visitor does before the late parts have come. The build runs this, and ships early whatever it makes the emulator run.

import type { Display } from '../lib/display';
import { Machine } from '../lib/machine';
import type * as api from '../quadrant';

/** Typed at the prompt: the shell's own commands, the commonest programs, one of the ports, a pause for the timers, and a long loop. */
const COMMANDS = [
  'echo one two\x7f > note; echo more >> note; cd /tmp; cd; pwd; echo * $((6 * 7)) $(< note) "$(echo x)"; read line < note',
  'uname -a; ls -l / /usr/bin | sort | wc; cat note missing; date; id; env; no-such-program; sample',
  'mkdir d; cp note d/a; mv d/a d/b; ln d/b d/c; ln -s b d/e; chmod 600 d/b; cat /usr/bin/sh > big; sync; rm -r d; sleep 1 & wait',
  'i=0; while [ $i -lt 500 ]; do i=$((i + 1)); done',
];

const SIGKILL = 9;

async function awaitPrompt({ output }: api.Terminal): Promise<void> {
  const reader = output.getReader();
  for (let shown = ''; !shown.includes('$ '); ) {
    const { value } = await reader.read();
    if (!value) throw new Error(`the shell has shown no prompt, only ${shown}`);
    shown += new TextDecoder().decode(value);
  }
  reader.releaseLock();
}

async function logIn(machine: api.Machine, commands: string[]): Promise<void> {
  const terminal = await machine.openTerminal();
  await Promise.all([terminal.emulateHp(), terminal.setUtf8(false), terminal.resize({ rows: 30, columns: 100 })]);
  const shell = await terminal.spawn(['-sh'], { path: machine.user.shell });
  await awaitPrompt(terminal);
  const shown = terminal.output.pipeTo(new WritableStream());
  await terminal.foreground();
  await terminal.resize({ rows: 24, columns: 80 });
  // Typed ahead, so that nothing else depends on what the shell prints, or when.
  for (const command of [...commands, 'exit']) await terminal.type(`${command}\r`);
  await shell.exited;
  await terminal.close();
  await shown;
}

/** Types to a program that has no line editor. */
async function interrupt(machine: api.Machine): Promise<void> {
  const terminal = await machine.openTerminal();
  const program = await terminal.spawn(['sh', '-c', 'for turn in 1 2; do printf "$ "; read line; done']);
  await awaitPrompt(terminal);
  await terminal.type('text\r');
  await awaitPrompt(terminal);
  await terminal.type('\x03');
  await program.kill(SIGKILL).catch(() => undefined);
  await terminal.close();
  await program.exited;
}

async function visit(commands: string[], options: api.MachineOptions): Promise<void> {
  const machine = await Machine.create({ disk: 'rehearsal', ...options });
  // As the page does.
  const display = machine.display as Display;
  display.resize({ width: 800, height: 600 });
  display.connection.call('awaitDisplay', null).catch(() => undefined);
  await machine.readDir(machine.user.home);
  await logIn(machine, commands);
  await interrupt(machine);
  await machine.run(['cat', 'big', '-'], { stdin: 'text' });
  await machine.pause();
  await machine.mkdir('given');
  await machine.writeFile('given/file', 'text');
  await machine.readFile('given/file');
  await machine.stat('missing').catch(() => undefined);
  await machine.remove('given');
  await machine.sync();
  await machine.setSpeed(Infinity);
  await machine.resume();
  // A machine is usually closed with its programs running.
  const left = [await machine.spawn(['cat']), await (await machine.openTerminal()).spawn(['sh'])];
  await Promise.all([machine.close(), Promise.allSettled(left.map(({ exited }) => exited))]);
}

/** `image` is the index of the sample that web/internal/siteimage writes, which also stands for the ports. */
export async function rehearse(image: URL): Promise<void> {
  await visit(COMMANDS, { display: { frameless: true }, ports: true });
  // An exhibit, on a disk that has files.
  await visit(['cat note; rm note; sample'], { display: true, images: [image], env: { LANG: 'C' }, date: new Date(1e12), user: 'guest', speed: 200 });
}
