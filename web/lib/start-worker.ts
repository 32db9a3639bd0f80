// Starts a machine's worker.

/** Resolves once its script has run, which its first message says. */
export function startWorker(address: string): Promise<Worker> {
  return new Promise((resolve, reject) => {
    const worker = new Worker(address, { name: 'quadrant' });
    worker.onmessage = resolve.bind(null, worker);
    worker.onerror = (event) => {
      // It is not the page's error.
      if (event instanceof Event) event.preventDefault();
      worker.terminate();
      reject(new Error());
    };
  });
}
