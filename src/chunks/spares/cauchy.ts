/**
 * Many sums of the shape `sum over j of shard(j) / (n XOR j)` at once.
 *
 * Taken one by one, 32 of them cost 32 multiplications for each element of the message; this takes about 4.5.
 * It is the additive FFT of Lin, Chung and Han (2014), and rests on one identity. With q(t) = t * t + t,
 *
 *     a / (n + j) + b / (n + j + 1)  =  ((a + b) * n + ((a + b) * j + a)) / (q(n) + q(j))
 *
 * so two terms become one, whose numerator is a polynomial in n. Since q is linear, the step repeats until a
 * run of 2^k shards is one fraction. Its denominator is the same for a whole run of n, so the numerators of all
 * runs can be added up first and evaluated once.
 */
import { divide, multiply, productOfDistances } from './field.ts';
import { add, addMultiple, combine, type Vector } from './vector.ts';

/** Shards by their link's number. */
export type Shards = ReadonlyMap<number, Vector>;

const MAX_LEVELS = 8;
const q = (value: number): number => multiply(value, value) ^ value;

/** Each level divides by its scale, so that the numbers which it is to pair next again differ by 1. */
const SCALES: number[] = [];
for (let level = 0; level < MAX_LEVELS; level++) SCALES.push(q(pointAt(level, 2 << level)));

/** What a link's number has become after so many levels. */
function pointAt(level: number, number: number): number {
  let point = number;
  for (let i = 0; i < level; i++) point = divide(q(point), SCALES[i] as number);
  return point;
}

/** Calls `step` for each pair that one level joins in the run that starts at the number `start`. */
function eachPair(
  run: Vector[],
  start: number,
  level: number,
  step: (a: Vector, b: Vector, point: number) => void,
): void {
  const half = 1 << level;
  for (let group = 0; group < run.length; group += 2 * half) {
    const point = pointAt(level, start + group);
    for (let i = group; i < group + half; i++) step(run[i] as Vector, run[i + half] as Vector, point);
  }
}

function toNumerator(a: Vector, b: Vector, point: number): void {
  addMultiple(a, point, add(b, a));
}

function toValues(a: Vector, b: Vector, point: number): void {
  addMultiple(a, point, b);
  add(b, a);
}

/** The first numbers of the runs of 2^levels that these numbers fall in. */
const runStarts = (numbers: readonly number[], levels: number): number[] => [
  ...new Set(numbers.map((number) => (number >> levels) << levels)),
];

/** The run length that takes the fewest multiplications. With 0 levels, this is the plain sum. */
function bestLevels(targets: readonly number[], sources: readonly number[]): number {
  const costs = Array.from({ length: MAX_LEVELS + 1 }, (_, levels) => {
    const [from, to] = [runStarts(sources, levels).length, runStarts(targets, levels).length];
    return 2 ** levels * ((from + to) * 0.7 * levels + from * to + 2 ** levels / 4);
  });
  return costs.indexOf(Math.min(...costs));
}

/** For each target n, the sum of `shard / (n XOR number)`. No target may be among the shards' numbers. */
export function cauchySums(targets: readonly number[], shards: Shards, length: number): Shards {
  if (targets.length === 0) return new Map();
  const sources = [...shards.keys()];
  const levels = targets.length > 1 ? bestLevels(targets, sources) : 0;
  const newRun = (): Vector[] => Array.from({ length: 1 << levels }, () => new Uint16Array(length));
  const scale = SCALES.slice(0, levels).reduce(multiply, 1);
  const sums = new Map(runStarts(targets, levels).map((start) => [start, newRun()]));

  const run = newRun();
  for (const start of runStarts(sources, levels)) {
    for (const [i, slot] of run.entries()) {
      const shard = shards.get(start + i);
      if (shard) slot.set(shard);
      else slot.fill(0);
    }
    for (let level = 0; level < levels; level++) eachPair(run, start, level, toNumerator);
    for (const [target, sum] of sums) {
      if (target === start) continue;
      const factor = divide(1, multiply(scale, pointAt(levels, target ^ start)));
      for (const [i, slot] of run.entries()) addMultiple(sum[i] as Vector, factor, slot);
    }
  }
  for (const [start, sum] of sums) {
    for (let level = levels - 1; level >= 0; level--) eachPair(sum, start, level, toValues);
  }

  return new Map(
    targets.map((target) => {
      const start = (target >> levels) << levels;
      const sum = sums.get(start)?.[target - start] as Vector;
      // In the target's own run the denominator is 0, so those few terms are added one by one.
      for (let number = start; number < start + run.length; number++) {
        const shard = shards.get(number);
        if (shard) addMultiple(sum, divide(1, target ^ number), shard);
      }
      return [target, sum];
    }),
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
