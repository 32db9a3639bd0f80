// The parts of the emulator and of the base image that the first prompt does not need. The page
// sends them soon after the start, or when asked; web/split/split-wasm.js says how the code joins in.

import { QuadrantError } from '../lib/errors';
import type { Downloads } from '../lib/protocol';
import { unpack, unpackInSlices } from './unpack';

const LOADER_SLOT = 1;
/** Parts that are there from the start are left alone for this long, unless they are needed. */
const START_MS = 1000;
/** The parts come sooner than this, unless the network is slow or failing. */
const OVERDUE_MS = 2000;
const FIRST_PAUSE_MS = 300;
const LONGEST_PAUSE_MS = 5000;
const LONGEST_REQUEST_MS = 120_000;

/** A table holds only WebAssembly's own functions, so this module exports the `load` that it imports. */
const WRAPPER = Uint8Array.from([
  ...[0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
  ...[1, 4, 1, 0x60, 0, 0], // the type () -> ()
  ...[2, 7, 1, 1, 0x6d, 1, 0x66, 0, 0], // import m.f
  ...[7, 5, 1, 1, 0x66, 0, 0], // export f
]);

/** Stops the whole worker for a while. */
function sleep(milliseconds: number): void {
  try {
    // This is the one shared memory that a page has without special headers.
    Atomics.wait(new Int32Array(new WebAssembly.Memory({ initial: 1, maximum: 1, shared: true }).buffer), 0, 0, milliseconds);
  } catch {
    for (const end = performance.now() + milliseconds; performance.now() < end; );
  }
}

/** Returns the compiled code, or why it cannot be had. */
function fetchCode(address: string): WebAssembly.Module | string {
  const request = new XMLHttpRequest();
  try {
    request.open('GET', address, false);
    request.responseType = 'arraybuffer';
    request.timeout = LONGEST_REQUEST_MS;
    request.send();
    if (request.status !== 200) return `the server answered ${request.status}`;
    return new WebAssembly.Module(unpack(new Uint8Array(request.response as ArrayBuffer)));
  } catch {
    return request.status === 200 ? 'it arrived damaged' : 'the connection to the server failed';
  }
}

export class LateParts {
  /** Where to get the code if it is needed before it has come. It is empty if the page sends the parts at the start. */
  codeAddress = '';
  /** Resolves once the code is here, however long the page has to try. */
  readonly arrival: Promise<void>;

  readonly #ask: (problem?: string) => void;
  readonly #supplied: Promise<Downloads>;
  #deliver: (parts: Downloads) => void = () => undefined;
  #announce: () => void = () => undefined;
  #wanted = false;
  #arrived = false;
  #dueAt = Infinity;
  #first: WebAssembly.Exports | undefined;
  #compiling = false;
  #parts: Downloads | undefined;
  #waiting: { resolve: (parts: Downloads) => void; reject: (error: Error) => void }[] = [];

  constructor(ask: (problem?: string) => void) {
    this.#ask = ask;
    this.arrival = new Promise((resolve) => (this.#announce = resolve));
    this.#supplied = new Promise((resolve) => (this.#deliver = resolve));
  }

  /** Takes the page's answer: the parts, or why it cannot have them. */
  supply(answer: Downloads | string): void {
    if (typeof answer !== 'string') {
      this.#parts = answer;
      this.#deliver(answer);
      setTimeout(this.#compileAhead.bind(this), this.codeAddress === '' && !this.#wanted ? START_MS : 0);
    }
    for (const { resolve, reject } of this.#waiting.splice(0)) {
      if (typeof answer === 'string') reject(new QuadrantError('download', answer));
      else resolve(answer);
    }
  }

  /** Says whether a late function can be called without a wait. If not, whatever is missing is hurried. */
  hasCode(): boolean {
    if (this.#arrived) return true;
    if (this.#parts) queueMicrotask(this.#compileAhead.bind(this));
    else if (!this.#wanted) this.#ask();
    this.#wanted = true;
    return false;
  }

  /** Says that a call to a late function might now stop the worker for a long time. */
  isOverdue(): boolean {
    return !this.#arrived && !this.#parts && performance.now() > this.#dueAt;
  }

  /** Waits for as long as the page has to try. */
  async image(): Promise<Uint8Array> {
    if (!this.#parts) this.#ask();
    return unpackInSlices((await this.#supplied).image);
  }

  /** Fails if the page's next try does. */
  async get(): Promise<Downloads> {
    return (
      this.#parts ??
      new Promise((resolve, reject) => {
        if (this.#waiting.push({ resolve, reject }) === 1) this.#ask();
      })
    );
  }

  /** Has the first call to a late function bring them all in, unless they have come by then. */
  attach(first: WebAssembly.Exports): void {
    this.#first = first;
    this.#dueAt = performance.now() + OVERDUE_MS;
    const load = () => {
      this.#join(first, this.#parts ? new WebAssembly.Module(unpack(this.#parts.wasm)) : this.#fetchCodeNow());
    };
    const wrapper = new WebAssembly.Instance(new WebAssembly.Module(WRAPPER), { m: { f: load } });
    (first.table as WebAssembly.Table).set(LOADER_SLOT, wrapper.exports.f);
  }

  #join(first: WebAssembly.Exports, code: WebAssembly.Module): void {
    const incomplete = first.incomplete as WebAssembly.Global;
    if (incomplete.value) new WebAssembly.Instance(code, { first });
    incomplete.value = 0;
    this.#arrive();
  }

  #arrive(): void {
    this.#arrived = true;
    this.#announce();
  }

  /** Lets other threads check the code, while the machine goes on. */
  #compileAhead(): void {
    const [first, parts] = [this.#first, this.#parts];
    if (!first || !parts || this.#arrived || this.#compiling) return;
    this.#compiling = true;
    const compile = async () => {
      this.#join(first, await WebAssembly.compile(await unpackInSlices(parts.wasm)));
    };
    // The first call to a late function meets the same failure, and reports it.
    compile().catch(this.#arrive.bind(this));
  }

  /** Go is in the middle of a call, which can neither await anything nor fail, so the machine stands still until the code is here. */
  #fetchCodeNow(): WebAssembly.Module {
    for (let tries = 0; ; tries++) {
      // A cache may hold a bad copy.
      const code = fetchCode(tries === 0 ? this.codeAddress : `${this.codeAddress}?try=${Date.now()}`);
      if (typeof code !== 'string') return code;
      if (tries === 2) this.#ask(`the machine is waiting for a part of the emulator, ${this.codeAddress}: ${code}`);
      sleep(Math.min(FIRST_PAUSE_MS * 2 ** tries, LONGEST_PAUSE_MS));
    }
  }
}
