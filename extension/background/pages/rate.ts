export interface Rate {
  burst: number;
  perSecond: number;
}

/** Sources beyond this many start again with a full allowance; the quotas still hold them. */
const MAX_SOURCES = 1000;

/**
 * Token buckets, one of each measure for each source. The function says whether a source may spend
 * these amounts now, and spends them if so. Memory is enough: a flood keeps the worker running.
 */
export function createRateLimit<Measure extends string>(
  rates: Record<Measure, Rate>,
): (source: string, amounts: Record<Measure, number>, now?: number) => boolean {
  const measures = Object.keys(rates) as Measure[];
  const spending = new Map<string, { at: number; spent: number[] }>();

  return (source, amounts, now = Date.now()) => {
    const before = spending.get(source);
    const seconds = before ? Math.max(0, now - before.at) / 1000 : 0;
    const spent = measures.map(
      (measure, index) =>
        Math.max(0, (before?.spent[index] ?? 0) - seconds * rates[measure].perSecond) + amounts[measure],
    );
    if (measures.some((measure, index) => (spent[index] ?? 0) > rates[measure].burst)) return false;
    if (!before && spending.size >= MAX_SOURCES) spending.clear();
    spending.set(source, { at: now, spent });
    return true;
  };
}
