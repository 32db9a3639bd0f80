// The engine's files are named after the start of their SHA-256.

/** Returns nothing for any other file. */
export function fingerprintOf(path: string): string | undefined {
  return /(?:^|\/)engine\/(?:plain\/)?([\da-f]{12})\.[^/]+$/.exec(path)?.[1];
}

/** A page on plain HTTP has no way to tell, and trusts the file. */
export async function hasFingerprint(contents: BufferSource, fingerprint: string): Promise<boolean> {
  const { subtle } = crypto as Partial<Crypto>;
  if (!subtle) return true;
  const hash = new Uint8Array(await subtle.digest('SHA-256', contents));
  return Array.from(hash, (byte) => byte.toString(16).padStart(2, '0')).join('').startsWith(fingerprint);
}
