// The MessageChannel that a worker gets under Node.js.

/**
 * The emulator posts to itself to let other events in between its slices. Node.js would deliver a
 * thousand such messages before any other.
 */
export class FairChannel {
  readonly port1 = { onmessage: (): void => undefined };
  readonly port2 = {
    postMessage: () =>
      setImmediate(() => {
        this.port1.onmessage();
      }),
  };
}
