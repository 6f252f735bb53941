/** One GET request that tells the server nothing but the link. */
import { redirectTarget } from './redirect.ts';

export type FailureReason = 'network' | 'timeout' | 'too-long' | 'redirect' | 'status' | 'cancelled';

export interface Refusal {
  reason: FailureReason;
  status?: number;
  /** From the `Retry-After` header. */
  retryAfterMs?: number;
}

const MAX_REDIRECTS = 5;
/** A timer set for longer fires at once. */
const MAX_TIMER_MS = 2 ** 31 - 1;

const ENDS_IN_ZONE = /(?:GMT|UTC?|Z|[ECMP][SD]T|[+-]\d\d:?\d\d)(?: \(.*\))?$/i;

/** An HTTP date is in GMT even where it does not say so (RFC 9110 section 5.6.7). `Date.parse` would take local time. */
function parseHttpDate(value: string): number {
  return Date.parse(ENDS_IN_ZONE.test(value) ? value : `${value.replace(/(?<=\d)T/, ' ')} GMT`);
}

function retryAfterMs(response: Response): number {
  const value = response.headers.get('retry-after')?.trim() ?? '';
  const wait = /^\d+$/.test(value) ? Number(value) * 1000 : parseHttpDate(value) - Date.now();
  return Math.max(0, wait || 0);
}

async function follow(link: string, signal: AbortSignal): Promise<Refusal | undefined> {
  let url = new URL(link);
  for (let redirects = 0; ; redirects++) {
    const response = await fetch(url, {
      signal,
      credentials: 'omit',
      referrerPolicy: 'no-referrer',
      cache: 'no-store',
      redirect: 'manual',
    });
    // The status is the whole answer, and a body could be endless.
    response.body?.cancel().catch(() => undefined);
    const { status } = response;
    if (response.ok) return undefined;
    // A browser hides where a redirect leads, so there none is followed.
    if (response.type === 'opaqueredirect') return { reason: 'redirect' };
    if (status === 414 || status === 431) return { reason: 'too-long', status };
    if (status < 300 || status >= 400)
      return { reason: 'status', status, retryAfterMs: retryAfterMs(response) };

    const next = redirectTarget(url, response.headers.get('location'));
    if (!next || redirects === MAX_REDIRECTS) return { reason: 'redirect', status };
    url = next;
  }
}

/** Undefined if the server accepted the link. */
export async function request(
  link: string,
  timeoutMs: number,
  cancel?: AbortSignal,
): Promise<Refusal | undefined> {
  if (cancel?.aborted) return { reason: 'cancelled' };
  const controller = new AbortController();
  const abort = (): void => controller.abort();
  const timer = setTimeout(abort, Math.min(timeoutMs, MAX_TIMER_MS));
  cancel?.addEventListener('abort', abort);
  try {
    return await follow(link, controller.signal);
  } catch {
    if (cancel?.aborted) return { reason: 'cancelled' };
    return { reason: controller.signal.aborted ? 'timeout' : 'network' };
  } finally {
    clearTimeout(timer);
    cancel?.removeEventListener('abort', abort);
  }
}
