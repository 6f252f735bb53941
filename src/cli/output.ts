import { once } from 'node:events';

/** Work that ends sooner than this shows no progress at all. */
const PROGRESS_DELAY_MS = 300;
const PROGRESS_INTERVAL_MS = 100;
const CLEAR_LINE = '\r\x1b[K';

let nextProgressAt = 0;
let showsProgress = false;

/** Writes to standard output, and waits if the reader is behind. */
export async function print(data: string | Uint8Array): Promise<void> {
  if (process.stdout.isTTY) clearProgress();
  if (!process.stdout.write(data)) await once(process.stdout, 'drain');
}

/** Writes a line to standard error. */
export function say(line: string): void {
  clearProgress();
  process.stderr.write(`${line}\n`);
}

/** Shows how long work is going, on one line that rewrites itself, if standard error is a terminal. */
export function showProgress(label: string, done: number, total?: number): void {
  if (!process.stderr.isTTY || process.env.TERM === 'dumb') return;
  const now = performance.now();
  nextProgressAt ||= now + PROGRESS_DELAY_MS;
  if (now < nextProgressAt) return;
  nextProgressAt = now + PROGRESS_INTERVAL_MS;
  showsProgress = true;
  const amount = total ? `${Math.floor((100 * done) / total)}%` : `${(done / 1e6).toFixed(1)} MB`;
  process.stderr.write(`${CLEAR_LINE}${label}: ${amount}`);
}

export function clearProgress(): void {
  if (showsProgress) process.stderr.write(CLEAR_LINE);
  showsProgress = false;
}
