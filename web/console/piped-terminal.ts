// Puts on the screen a restored program that has pipes and no terminal, as one saved by a script has.

import type { RestoredProgram, Terminal } from '../quadrant';

const NEWLINE = 0x0a;
const RETURN = 0x0d;
const CONTROL_C = 0x03;
const CONTROL_D = 0x04;
const SIGINT = 2;

const ignore = () => undefined;

export function pipedTerminal(program: RestoredProgram): Terminal {
  const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>();
  const screen = writable.getWriter();
  const input = program.stdin?.getWriter();
  const show = (bytes: Uint8Array) => screen.write(Uint8Array.from([...bytes].flatMap((byte) => (byte === NEWLINE ? [RETURN, byte] : byte))));
  for (const output of new Set([program.stdout, program.stderr])) output?.pipeTo(new WritableStream({ write: show })).catch(ignore);
  return {
    output: readable,
    spawn: () => Promise.reject(new Error('these are pipes, not a terminal')),
    async type(keys) {
      const bytes = (typeof keys === 'string' ? new TextEncoder().encode(keys) : keys).map((byte) => (byte === RETURN ? NEWLINE : byte));
      if (bytes.includes(CONTROL_C)) await program.kill(SIGINT);
      else if (bytes.includes(CONTROL_D)) await input?.close();
      else await Promise.all([show(bytes), input?.write(bytes)]);
    },
    setUtf8: () => Promise.resolve(),
    emulateHp: () => Promise.resolve(),
    resize: () => Promise.resolve(),
    foreground: () => Promise.resolve(program.pid),
    close: () => screen.close().catch(ignore),
  };
}
