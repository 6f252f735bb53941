/**
 * Finds false links from the redundancy of the spares, with no hashing.
 *
 * A Cauchy code is a generalised Reed-Solomon code whose evaluation points are the links' numbers, and each
 * 16-bit column of the shards is one word of it. With r more links than needed, that locates any r / 2 false
 * links, and up to r - 1 whose changes are unrelated, since all columns share the same false positions.
 */

import type { Shards } from '../spares/cauchy.ts';
import { divide, multiply, productOfDistances } from '../spares/field.ts';
import { combine, toElement, type Vector } from '../spares/vector.ts';

/** Coefficients from the constant term up, as many as the recurrence's length plus one. */
type Locator = number[];

/** For each column that is not a code word, its r syndromes. */
function syndromeColumns(unknown: readonly number[], residues: Shards): number[][] {
  const spares = [...residues.keys()];
  const vectors = [...residues.values()];
  let factors = spares.map((n) => divide(productOfDistances(n, unknown), productOfDistances(n, spares)));
  const rows: Vector[] = [];
  while (rows.length < spares.length - unknown.length) {
    rows.push(combine(vectors, factors));
    factors = factors.map((factor, i) => multiply(factor, spares[i] as number));
  }
  const columns: number[][] = [];
  for (let at = 0; at < (rows[0]?.length ?? 0); at++) {
    if (rows.some((row) => row[at])) columns.push(rows.map((row) => toElement(row[at] as number)));
  }
  return columns;
}

/** The shortest recurrence that all sequences obey: Berlekamp-Massey, as extended by Feng and Tzeng. */
function shortestRecurrence(sequences: readonly number[][]): Locator {
  let locator: Locator = [1];
  const earlier = sequences.map(() => ({ locator: [0], discrepancy: 1, step: -1 }));
  for (let step = 0; step < (sequences[0]?.length ?? 0); step++) {
    for (const [which, sequence] of sequences.entries()) {
      if (step < locator.length - 1) break;
      let discrepancy = 0;
      for (let i = 0; i < locator.length; i++) {
        discrepancy ^= multiply(locator[i] as number, sequence[step - i] as number);
      }
      if (!discrepancy) continue;

      const last = earlier[which] as (typeof earlier)[number];
      const shift = step - last.step;
      const scale = divide(discrepancy, last.discrepancy);
      const before = locator;
      locator = Array.from(
        { length: Math.max(before.length, last.locator.length + shift) },
        (_, i) => (before[i] ?? 0) ^ multiply(scale, last.locator[i - shift] ?? 0),
      );
      if (locator.length > before.length) earlier[which] = { locator: before, discrepancy, step };
    }
  }
  return locator;
}

/** The links that explain these columns, if fewer links than there are syndromes do. */
function explain(columns: readonly number[][], candidates: readonly number[]): number[] | undefined {
  const locator = shortestRecurrence(columns);
  const count = locator.length - 1;
  if (count >= (columns[0]?.length ?? 1)) return undefined;
  const roots = candidates.filter((n) => locator.reduce((sum, term) => multiply(sum, n) ^ term, 0) === 0);
  return roots.length === count ? roots : undefined;
}

/**
 * Which of the `candidates` to leave out so that the rest agree, or undefined if the spares cannot tell.
 * `unknown` and `residues` are as for `solve`. The answer is a lead, which only the message's id confirms.
 */
export function locateFalseLinks(
  candidates: readonly number[],
  unknown: readonly number[],
  residues: Shards,
): number[] | undefined {
  const columns = syndromeColumns(unknown, residues);
  const together = explain(columns, candidates);
  if (together) return together;

  // Forgeries that each touch other bytes show one at a time, even when there are as many as spares.
  const found = new Set<number>();
  for (const column of columns) {
    // Trying the links already found first keeps the searches through all candidates few.
    const roots = explain([column], [...found]) ?? explain([column], candidates);
    for (const root of roots ?? []) found.add(root);
    if (!roots || found.size > column.length) return undefined;
  }
  return [...found];
}
