// The host's side of a guest terminal.

import type { Terminal, TerminalSize } from '../quadrant';
import type { Connection } from './connection';
import { follow, toCommand } from './process';
import type { Handle } from './protocol';
import { readable, releaseHandle, toBytes } from './streams';

const LARGEST_SIDE = 0xffff;

function checked({ rows, columns }: TerminalSize): TerminalSize {
  if (![rows, columns].every((side) => Number.isInteger(side) && side >= 1 && side <= LARGEST_SIDE)) {
    throw new RangeError(`rows and columns must be whole numbers from 1 to ${LARGEST_SIDE}`);
  }
  return { rows, columns };
}

export async function openTerminal(connection: Connection, size: TerminalSize): Promise<Terminal> {
  return terminalOf(connection, await connection.call('openTerminal', checked(size)));
}

export function terminalOf(connection: Connection, handle: Handle): Terminal {
  return {
    output: readable(connection, handle),
    async spawn(argv, options = {}) {
      return follow(connection, await connection.call('spawnOnTerminal', { ...toCommand(argv, options), handle }));
    },
    async type(keys) {
      await connection.call('write', { handle, bytes: toBytes(keys) });
    },
    async setUtf8(on) {
      await connection.call('setUtf8', { handle, on });
    },
    async emulateHp() {
      await connection.call('emulateHp', { handle });
    },
    async resize(newSize) {
      await connection.call('resize', { ...checked(newSize), handle });
    },
    foreground: () => connection.call('foreground', { handle }),
    close: () => releaseHandle(connection, handle),
  };
}
