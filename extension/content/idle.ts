const SLICE_MS = 8;
/** A busy page has no idle time, and its links are still wanted. */
const MAX_WAIT_MS = 200;

/** Runs a generator to its end, in short slices of the page's idle time. */
export async function inIdleTime<Result>(
  work: Generator<void, Result>,
  signal: AbortSignal,
): Promise<Result | undefined> {
  while (!signal.aborted) {
    await new Promise((resolve) => requestIdleCallback(resolve, { timeout: MAX_WAIT_MS }));
    const until = performance.now() + SLICE_MS;
    do {
      const step = work.next();
      if (step.done) return step.value;
    } while (performance.now() < until);
  }
  return undefined;
}

export function pause(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}
