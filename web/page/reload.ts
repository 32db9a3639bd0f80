// Notes that this tab leaves for itself across a reload. They are a courtesy, so a browser may refuse to keep them.

const keyOf = (topic: string) => `quadrant:${location.pathname}${location.search}:${topic}`;

export function remember(topic: string, note: unknown): void {
  try {
    sessionStorage.setItem(keyOf(topic), JSON.stringify(note));
  } catch {
    return;
  }
}

export function recall(topic: string): unknown {
  try {
    return JSON.parse(sessionStorage.getItem(keyOf(topic)) ?? 'null');
  } catch {
    return null;
  }
}
