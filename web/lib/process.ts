// Starts guest programs and follows them to their end.

import type { Exit, PipedProcess, Process, RunOptions, RunResult, SpawnOptions } from '../quadrant';
import type { Connection } from './connection';
import { codeOf } from './errors';
import { encodeName } from './names';
import type { Command, Started } from './protocol';
import { collect, readable, toStream, writable } from './streams';

const SIGKILL = 9;
const SIGTERM = 15;
const DEFAULT_MAX_OUTPUT = 256 << 20;

export function toCommand(argv: readonly string[], options: SpawnOptions): Command {
  if (!Array.isArray(argv) || argv.length === 0) throw new TypeError('argv must be an array that starts with a program');
  const optional = (name: string | undefined) => (name === undefined ? undefined : encodeName(name));
  return {
    argv: argv.map(encodeName),
    env: Object.entries(options.env ?? {}).map(([name, value]) => encodeName(`${name}=${value}`)),
    path: optional(options.path),
    cwd: optional(options.cwd),
    user: optional(options.user),
    init: options.init ?? false,
  };
}

export function follow(connection: Connection, { handle, pid }: Started): Process {
  const exited: Promise<Exit> = connection.call('wait', { handle });
  // Closing the machine rejects this, which is no fault of a caller who never asked.
  exited.catch(() => undefined);
  return {
    pid,
    exited,
    async kill(signal = SIGTERM) {
      if (!Number.isInteger(signal)) throw new TypeError('a signal must be given by its number');
      await connection.call('kill', { handle, signal });
    },
  };
}

export async function spawn(connection: Connection, argv: readonly string[], options: SpawnOptions): Promise<PipedProcess> {
  const started = await connection.call('spawn', toCommand(argv, options));
  return {
    ...follow(connection, started),
    stdin: writable(connection, started.stdin),
    stdout: readable(connection, started.stdout),
    stderr: readable(connection, started.stderr),
  };
}

export async function run(connection: Connection, argv: readonly string[], options: RunOptions): Promise<RunResult> {
  const { signal, maxOutput = DEFAULT_MAX_OUTPUT } = options;
  signal?.throwIfAborted();
  const input = toStream(options.stdin ?? '');
  const process = await spawn(connection, argv, options);

  const over = new AbortController();
  const interrupted = new Promise<never>((_, reject) => {
    const abort = () => {
      reject(signal?.reason as Error);
    };
    if (signal?.aborted) abort();
    signal?.addEventListener('abort', abort, { signal: over.signal });
    input.pipeTo(process.stdin, { signal: over.signal }).catch((error: unknown) => {
      // A program is free to leave its input unread.
      if (codeOf(error) !== 'EPIPE') reject(error instanceof Error ? error : new Error(String(error)));
    });
  });
  try {
    const gather = (output: ReadableStream<Uint8Array>) => collect(output, maxOutput, over.signal);
    const ended = Promise.all([process.exited, gather(process.stdout), gather(process.stderr)]);
    const [exit, stdout, stderr] = await Promise.race([ended, interrupted]);
    return { ...exit, stdout, stderr };
  } catch (error) {
    if (!connection.stopped) await process.kill(SIGKILL);
    throw error;
  } finally {
    over.abort();
  }
}
