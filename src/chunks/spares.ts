/** The Cauchy Reed-Solomon code of the link form: spare n is the sum of shard j / (n XOR j). */
import { divide, multiply, productOfDistances } from './field.ts';
import { combine, type Vector } from './vector.ts';

/** Shards by their link's number. */
export type Shards = ReadonlyMap<number, Vector>;

/** What these data shards contribute to a spare. Given all of them, that is the spare itself. */
export function shareOfSpare(spare: number, data: Shards): Vector {
  return combine(
    [...data.values()],
    [...data.keys()].map((number) => divide(1, spare ^ number)),
  );
}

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
