import type { Bytes } from '../../common/index.ts';
import { type BlockHeader, shardSize } from '../block.ts';
import { createPaddedMessage } from '../padded-message.ts';
import { cauchySums, type Shards, solve } from '../spares/cauchy.ts';
import { add, toShard, toVector, type Vector } from '../spares/vector.ts';
import { missingLinks, type Versions } from '../versions.ts';
import type { Guess } from './guesses.ts';
import { locateFalseLinks } from './locate.ts';

export interface Rebuilt {
  message: Bytes;
  /** The data numbers that were recovered from spares. */
  rebuilt: number[];
}

export interface GuessChecker {
  /** Takes the guess as it is. */
  believe(guess: Guess): Promise<Rebuilt | undefined>;
  /** Lets the spares that the guess leaves over point out more false links first. */
  examine(guess: Guess): Promise<Rebuilt | undefined>;
  /** The work so far, in bytes hashed or the equivalent. */
  work(): number;
}

// Work is counted in the bytes that SHA-256 would get through in the same time.
const ARITHMETIC_COST = 4;
const LOCATING_COST = 32;
const SHARD_OVERHEAD = 1024;

/**
 * Tests guesses against the message's id. The first version of every link is laid out once and its share of
 * the spares computed once; a guess then costs only its differences from that, and one hash.
 */
export function createGuessChecker(header: BlockHeader, versions: Versions): GuessChecker {
  const { total } = header;
  const length = shardSize(header);
  const numbers = [...versions.keys()];
  const lost = missingLinks({ total, present: numbers });
  const data = numbers.filter((number) => number <= total);
  const spares = numbers.filter((number) => number > total);
  const shardOf = (number: number, pick = 0): Bytes => versions.get(number)?.[pick] ?? new Uint8Array(length);
  const padded = createPaddedMessage(header);
  for (const number of data) padded.shard(number).set(shardOf(number));

  let work = 0;
  const shares = new Map<number, Vector>();
  /** Makes sure that `shares` holds what the data links' first versions contribute to these spares. */
  function computeShares(wanted: readonly number[]): void {
    const fresh = wanted.filter((spare) => !shares.has(spare));
    if (fresh.length === 0) return;
    const firstVersions = new Map(data.map((number) => [number, toVector(shardOf(number))]));
    for (const [spare, share] of cauchySums(fresh, firstVersions, length / 2)) shares.set(spare, share);
  }

  /** The unknown data numbers, and the residues of one trusted spare for each plus up to `extra` more. */
  function equations({ picks, distrusted }: Guess, extra: number): [number[], Shards] {
    const unknown = [...lost, ...distrusted.filter((number) => number <= total)];
    const used = spares.filter((spare) => !distrusted.includes(spare)).slice(0, unknown.length + extra);
    const changes = new Map<number, Vector>();
    for (const number of used.length > 0 ? [...picks.keys(), ...distrusted] : []) {
      if (number > total) continue;
      const change = toVector(shardOf(number)).slice();
      if (!distrusted.includes(number)) add(change, toVector(shardOf(number, picks.get(number))));
      changes.set(number, change);
    }
    work += (ARITHMETIC_COST * length + SHARD_OVERHEAD) * used.length * (changes.size + used.length);
    computeShares(used);
    const residues = cauchySums(used, changes, length / 2);
    for (const [spare, residue] of residues) {
      add(add(residue, shares.get(spare) as Vector), toVector(shardOf(spare, picks.get(spare))));
    }
    return [unknown, residues];
  }

  async function believe(guess: Guess): Promise<Rebuilt | undefined> {
    const [unknown, residues] = equations(guess, 0);
    const picked = [...guess.picks.keys()].filter((number) => number <= total);
    for (const number of picked) padded.shard(number).set(shardOf(number, guess.picks.get(number)));
    for (const [number, vector] of solve(unknown, residues)) padded.shard(number).set(toShard(vector));
    work += header.size + picked.length * (length + SHARD_OVERHEAD);
    if ((await padded.id()) === header.id) {
      return { message: padded.message.slice(), rebuilt: unknown.sort((a, b) => a - b) };
    }
    for (const number of [...picked, ...unknown]) padded.shard(number).set(shardOf(number));
    return undefined;
  }

  async function examine(guess: Guess): Promise<Rebuilt | undefined> {
    const surplus = numbers.length - total - guess.distrusted.length;
    if (surplus === 0) return believe(guess);
    const trusted = numbers.filter((number) => !guess.distrusted.includes(number));
    work += LOCATING_COST * (surplus + 2) * (numbers.length + surplus * length);
    const located = locateFalseLinks(trusted, ...equations(guess, surplus));
    return located && believe({ ...guess, distrusted: [...guess.distrusted, ...located] });
  }

  return { believe, examine, work: () => work };
}
