// Starts a worker and makes calls to it.

import type { Closing, DiskStatus, NetworkStatus } from '../quadrant';
import { engineFile } from './addresses';
import { QuadrantError } from './errors';
import { takeWorker } from './head-start';
import type { SentMedia } from './media';
import type { Calls, ChunkRequest, RangeRequest, Report, Request } from './protocol';
import { isRemote, Refusal, resourceAddress, withRetries } from './resources';
import { startWorker } from './start-worker';

interface Waiting {
  resolve: (result: unknown) => void;
  reject: (error: Error) => void;
}

let relay: string | undefined;

/** A worker's script must be of the page's own origin, but may itself load one from any. */
function workerAddress(url: URL): string {
  if (!isRemote(url) || url.origin === location.origin) return resourceAddress(url);
  return (relay ??= URL.createObjectURL(new Blob([`importScripts(${JSON.stringify(url.href)})`], { type: 'text/javascript' })));
}

export class Connection {
  onDisk: (status: DiskStatus) => void = () => undefined;
  onNetwork: (status: NetworkStatus) => void = () => undefined;
  onChunk: (request: ChunkRequest) => void = () => undefined;
  onRange: (request: RangeRequest) => void = () => undefined;
  onMedia: (status: SentMedia) => void = () => undefined;
  onMediumProblem: (message: string) => void = () => undefined;
  /** `problem` says that the worker is stuck, and has failed to fetch the late code itself. */
  onLate: (problem?: string) => void = () => undefined;
  onBoot: () => void = () => undefined;
  onStop: (closing: Closing) => void = () => undefined;

  readonly #waiting = new Map<number, Waiting>();
  /** There is none until its script has loaded. */
  #worker: Worker | undefined;
  readonly #unsent: Request[] = [];
  readonly #stopped = new AbortController();
  #lastId = 0;
  #closing: Closing | undefined;
  #closingCode = 'closed';

  constructor() {
    const url = engineFile('worker');
    withRetries(() => this.#start(url)).catch(() => {
      if (!this.#closing) this.#closingCode = 'download';
      this.stop({ reason: 'crashed', message: `cannot load the emulator from ${url.href}` });
    });
  }

  async #start(url: URL): Promise<void> {
    if (this.#closing) throw new Refusal();
    const worker = (this.#worker = await (takeWorker(url) ?? startWorker(workerAddress(url))));
    worker.onerror = ({ message }) => {
      this.stop({ reason: 'crashed', message: `the emulator failed: ${message}` });
    };
    worker.onmessage = ({ data }: MessageEvent<Report>) => {
      if (!this.stopped) this.#receive(data);
    };
    if (this.stopped) worker.terminate();
    else for (const request of this.#unsent.splice(0)) this.#send(request);
  }

  #send(request: Request): void {
    try {
      if (this.#worker) this.#worker.postMessage(request);
      else this.#unsent.push(request);
    } catch (error) {
      this.#waiting.get(request.id)?.reject(error as Error);
      this.#waiting.delete(request.id);
    }
  }

  get stopped(): boolean {
    return this.#closing !== undefined;
  }

  call<Method extends keyof Calls>(method: Method, params: Calls[Method][0]): Promise<Calls[Method][1]> {
    return new Promise((resolve, reject) => {
      if (this.#closing) throw new QuadrantError(this.#closingCode, this.#closing.message);
      if (method === 'boot' && (params as Calls['boot'][0]).disk !== undefined) this.#stopWhenLeft();
      const id = ++this.#lastId;
      this.#waiting.set(id, { resolve: resolve as Waiting['resolve'], reject });
      this.#send({ id, method, params } as Request);
    });
  }

  /** Safari keeps a page for the Back button, with its worker frozen, and so its disk locked against the next visit. */
  #stopWhenLeft(): void {
    const leave = ({ persisted }: PageTransitionEvent) => {
      if (persisted) this.stop({ reason: 'closed', message: 'the page was left' });
    };
    if (typeof document !== 'undefined') addEventListener('pagehide', leave, { signal: this.#stopped.signal });
  }

  /** Ends the worker, which also frees its disk, and fails every call that is still waiting. */
  stop(closing: Closing = { reason: 'closed', message: 'the machine is closed' }): void {
    if (this.#closing) return;
    this.#closing = closing;
    this.#stopped.abort();
    this.#worker?.terminate();
    for (const { reject } of this.#waiting.values()) reject(new QuadrantError(this.#closingCode, closing.message));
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
        this.onLate(report.problem);
        break;
      case 'stopped':
        this.stop(report.closing);
    }
  }
}
