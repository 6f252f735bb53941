// Each link that is opened is a page load of its own, so the links wait for each other in
// `localStorage`. They are ciphertext, and go after a few days. One entry a link lets tabs add at once.
import { scan } from '../../src/receive/index.ts';

const PREFIX = 'chunklink:';

export const KEEP_DAYS = 7;

function keptKeys(): string[] {
  try {
    return Object.keys(localStorage).filter((key) => key.startsWith(PREFIX));
  } catch {
    // The browser is set to keep nothing.
    return [];
  }
}

/** Oldest first. */
export function keptTokens(): string[] {
  const entries = keptKeys().map((key) => ({ key, at: Number(localStorage.getItem(key)) }));
  const isCurrent = ({ at }: { at: number }): boolean => at > Date.now() - KEEP_DAYS * 86_400_000;
  for (const entry of entries) if (!isCurrent(entry)) localStorage.removeItem(entry.key);
  return entries
    .filter(isCurrent)
    .sort((a, b) => a.at - b.at)
    .map(({ key }) => key.slice(PREFIX.length));
}

/** Says whether the browser had room for them. */
export function keepTokens(tokens: readonly string[]): boolean {
  try {
    for (const token of tokens) localStorage.setItem(PREFIX + token, String(Date.now()));
    return true;
  } catch {
    return false;
  }
}

export function forgetTokens(): void {
  for (const key of keptKeys()) localStorage.removeItem(key);
}

export function forgetTokensOf(id: string): void {
  for (const key of keptKeys()) if (scan(key).blocks[0]?.id === id) localStorage.removeItem(key);
}

export function onTokenFromOtherTab(listener: (token: string) => unknown): void {
  addEventListener('storage', ({ key, newValue }) => {
    if (key?.startsWith(PREFIX) && newValue) listener(key.slice(PREFIX.length));
  });
}
