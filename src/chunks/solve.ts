import type { Shards } from './cauchy.ts';
import { divide, multiply, productOfDistances } from './field.ts';
import { combine } from './vector.ts';

/**
 * Finds the shards of the `unknown` data links. `residues` holds, for at least as many spares, what is left
 * of the spare once the known links' share is taken out. A Cauchy matrix has an inverse in closed form
 * (Schechter, 1959), so there is no elimination.
 */
export function solve(unknown: readonly number[], residues: Shards): Shards {
  const spares = [...residues.keys()].slice(0, unknown.length);
  const vectors = [...residues.values()].slice(0, unknown.length);
  const weights = spares.map((n) => divide(productOfDistances(n, unknown), productOfDistances(n, spares)));
  return new Map(
    unknown.map((j) => {
      const scale = divide(productOfDistances(j, spares), productOfDistances(j, unknown));
      const factors = spares.map((n, i) => divide(multiply(scale, weights[i] as number), n ^ j));
      return [j, combine(vectors, factors)];
    }),
  );
}
