import { sendError } from './errors.ts';
import { type FailureReason, type Refusal, request } from './request.ts';

export interface DeliverOptions {
  /** Stops at once. The links not yet delivered fail as `cancelled`. */
  signal?: AbortSignal;
  /** Called after each link. `done` counts the delivered ones only. */
  onProgress?(progress: { done: number; failed: number; total: number }): void;
  /** Requests under way at once; 4 by default. */
  concurrency?: number;
  /** Further tries for a link after a network error, a time-out, 408, 429 or 5xx; 4 by default. */
  retries?: number;
  /** For one request; 20,000 by default. */
  timeoutMs?: number;
  /** The wait before the first retry, which then doubles; 500 by default. */
  backoffMs?: number;
}

export interface Delivery {
  /** Indexes into the links, ascending. */
  delivered: number[];
  failed: { index: number; reason: FailureReason; status?: number }[];
}

/** The longest wait. A server that asks for a longer one is not tried again sooner: the links fail. */
const MAX_WAIT_MS = 120_000;
/** So many links in a row that use up their retries mean that the server is down, and the rest are spared. */
const MAX_FAILURES_IN_A_ROW = 12;

function isTransient({ reason, status = 0 }: Refusal): boolean {
  return reason === 'network' || reason === 'timeout' || status === 408 || status === 429 || status >= 500;
}

function sleep(ms: number, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const wake = (): void => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', wake);
      resolve();
    };
    const timer = setTimeout(wake, ms);
    signal?.addEventListener('abort', wake);
  });
}

/**
 * Requests each link with GET: no cookies, no referrer, no cache, and no redirect that leaves the origin or
 * drops the token. It resolves whatever the server does, and also when cancelled.
 *
 * @throws `not-deliverable`, before any request, if a link is not an http or https URL.
 */
export async function deliver(links: readonly string[], options: DeliverOptions = {}): Promise<Delivery> {
  const { signal, concurrency = 4, retries = 4, timeoutMs = 20_000, backoffMs = 500 } = options;
  if (!links.every((link) => /^\s*https?:/i.test(link) && URL.canParse(link)))
    throw sendError('not-deliverable');

  const { delivered, failed }: Delivery = { delivered: [], failed: [] };
  let pausedUntil = 0;
  let failuresInARow = 0;
  /** Once set, the answer for every link that is at least this long. */
  let verdict: { refusal: Refusal; fromLength: number } | undefined;

  async function send(link: string): Promise<Refusal | undefined> {
    let notBefore = 0;
    let deliveredBefore = delivered.length;
    for (let retry = 0; ; retry++) {
      const wait = (): number => Math.max(notBefore, pausedUntil) - Date.now();
      while (wait() > 0 && !signal?.aborted) await sleep(wait(), signal);
      if (verdict && link.length >= verdict.fromLength && !signal?.aborted) return verdict.refusal;

      const refusal = await request(link, timeoutMs, signal);
      if (!refusal || !isTransient(refusal)) return refusal;
      // While a rate limit lets others through, this link only lost its turn.
      if (refusal.status === 429 && retry > 0 && delivered.length > deliveredBefore) retry = 0;
      deliveredBefore = delivered.length;

      const asked = refusal.retryAfterMs ?? 0;
      if (asked > MAX_WAIT_MS) verdict = { refusal, fromLength: 0 };
      else pausedUntil = Math.max(pausedUntil, Date.now() + asked);
      if (retry >= retries || asked > MAX_WAIT_MS) return refusal;
      notBefore = Date.now() + Math.min(MAX_WAIT_MS, backoffMs * 2 ** retry * (0.75 + Math.random() / 2));
    }
  }

  const queue = links.entries();
  async function work(): Promise<void> {
    for (const [index, link] of queue) {
      const refusal = await send(link);
      failuresInARow = refusal && isTransient(refusal) ? failuresInARow + 1 : 0;
      if (refusal) {
        const { reason, status } = refusal;
        failed.push(status === undefined ? { index, reason } : { index, reason, status });
        if (reason === 'too-long') verdict ??= { refusal, fromLength: link.length };
        if (failuresInARow >= MAX_FAILURES_IN_A_ROW) verdict = { refusal, fromLength: 0 };
      } else delivered.push(index);
      options.onProgress?.({ done: delivered.length, failed: failed.length, total: links.length });
    }
  }
  await Promise.all(Array.from({ length: Math.max(1, Math.min(concurrency || 1, links.length)) }, work));
  return { delivered: delivered.sort((a, b) => a - b), failed: failed.sort((a, b) => a.index - b.index) };
}

/** IIS and AWS WAF refuse a longer query, with 404 and 403, which say nothing of length. */
export const SAFE_QUERY_CHARS = 2048;

/** Whether the long links, and only they, were all refused in that way. Shorter ones are then worth a try. */
export function mayBeTooLong(links: readonly string[], { failed }: Delivery): boolean {
  const statuses = new Map(failed.map(({ index, reason, status }) => [index, status ?? reason]));
  const tried = links
    .map((link, index) => ({ link, status: statuses.get(index) }))
    .filter(({ status }) => status !== 'cancelled');
  const isLong = (link: string): boolean => new URL(link).search.length - 1 > SAFE_QUERY_CHARS;
  return (
    tried.some(({ link }) => isLong(link)) &&
    tried.every(({ link, status }) => isLong(link) === (status === 403 || status === 404))
  );
}
