// Hands the library what the page has begun before the library was there; see web/page/head-start.ts.

export interface HeadStart {
  workers: Map<string, Promise<Worker>>;
  fetches: Map<string, { response: Promise<Response>; control: AbortController }>;
}

export const page = globalThis as { quadrantHeadStart?: HeadStart };

function take<Begun>(begun: Map<string, Begun> | undefined, url: URL): Begun | undefined {
  const taken = begun?.get(url.href);
  begun?.delete(url.href);
  return taken;
}

export function takeWorker(url: URL): Promise<Worker> | undefined {
  return take(page.quadrantHeadStart?.workers, url);
}

export function takeResponse(url: URL, signal?: AbortSignal | null): Promise<Response> | undefined {
  const taken = take(page.quadrantHeadStart?.fetches, url);
  signal?.addEventListener('abort', () => taken?.control.abort());
  return taken?.response;
}
