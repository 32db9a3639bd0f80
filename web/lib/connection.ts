// Starts a worker and makes calls to it.

import type { Closing, DiskStatus, NetworkStatus } from '../quadrant';
import { QuadrantError } from './errors';
import type { SentMedia } from './media';
import type { Calls, ChunkRequest, RangeRequest, Report } from './protocol';
import { resourceAddress } from './resources';

interface Waiting {
  resolve: (result: unknown) => void;
  reject: (error: Error) => void;
}

export class Connection {
  onDisk: (status: DiskStatus) => void = () => undefined;
  onNetwork: (status: NetworkStatus) => void = () => undefined;
  onChunk: (request: ChunkRequest) => void = () => undefined;
  onRange: (request: RangeRequest) => void = () => undefined;
  onMedia: (status: SentMedia) => void = () => undefined;
  onMediumProblem: (message: string) => void = () => undefined;
  onLate: () => void = () => undefined;
  onBoot: () => void = () => undefined;
  onStop: (closing: Closing) => void = () => undefined;

  readonly #worker = new Worker(resourceAddress(new URL(BUILD.worker.file, import.meta.url)), { name: 'quadrant' });
  readonly #waiting = new Map<number, Waiting>();
  #lastId = 0;
  #closing: Closing | undefined;

  constructor() {
    this.#worker.onmessage = (event: MessageEvent<Report>) => {
      this.#receive(event.data);
    };
    this.#worker.onerror = (event) => {
      const cause = event.message || `cannot load ${BUILD.worker.file}`;
      this.stop({ reason: 'crashed', message: `the emulator failed: ${cause}` });
    };
  }

  get stopped(): boolean {
    return this.#closing !== undefined;
  }

  call<Method extends keyof Calls>(method: Method, params: Calls[Method][0]): Promise<Calls[Method][1]> {
    return new Promise((resolve, reject) => {
      if (this.#closing) throw new QuadrantError('closed', this.#closing.message);
      const id = ++this.#lastId;
      this.#worker.postMessage({ id, method, params });
      this.#waiting.set(id, { resolve: resolve as Waiting['resolve'], reject });
    });
  }

  /** Ends the worker, which also frees its disk, and fails every call that is still waiting. */
  stop(closing: Closing = { reason: 'closed', message: 'the machine is closed' }): void {
    if (this.#closing) return;
    this.#closing = closing;
    this.#worker.terminate();
    for (const { reject } of this.#waiting.values()) reject(new QuadrantError('closed', closing.message));
    this.#waiting.clear();
    this.onStop(closing);
  }

  #receive(report: Report): void {
    switch (report.type) {
      case 'result':
        this.#waiting.get(report.id)?.resolve(report.result);
        this.#waiting.delete(report.id);
        break;
      case 'error':
        this.#waiting.get(report.id)?.reject(new QuadrantError(report.code, report.message));
        this.#waiting.delete(report.id);
        break;
      case 'disk':
        this.onDisk(report.status);
        break;
      case 'network':
        this.onNetwork(report.status);
        break;
      case 'chunk':
        this.onChunk(report.request);
        break;
      case 'range':
        this.onRange(report.request);
        break;
      case 'media':
        this.onMedia(report.status);
        break;
      case 'mediumProblem':
        this.onMediumProblem(report.message);
        break;
      case 'late':
        this.onLate();
        break;
      case 'stopped':
        this.stop(report.closing);
    }
  }
}
