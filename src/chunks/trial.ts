import type { Bytes } from '../bytes.ts';
import type { BlockHeader } from './block.ts';
import type { Guess } from './guesses.ts';
import { shardSize } from './link-frame.ts';
import { locateFalseLinks } from './locate.ts';
import { createSheet } from './sheet.ts';
import { type Shards, shareOfSpare, solve } from './spares.ts';
import { addTo, toShard, toVector, type Vector } from './vector.ts';
import { missingNumbers, type Versions } from './versions.ts';

export interface Rebuilt {
  message: Bytes;
  /** The data numbers that were recovered from spares. */
  rebuilt: number[];
}

export interface Trials {
  /** Takes the guess as it is. */
  believe(guess: Guess): Promise<Rebuilt | undefined>;
  /** Lets the spares that the guess leaves over point out more false links first. */
  examine(guess: Guess): Promise<Rebuilt | undefined>;
  /** The work so far, in bytes hashed or the equivalent. */
  work(): number;
}

/** About how many bytes SHA-256 gets through while the field arithmetic handles one. */
const ARITHMETIC_COST = 8;

/**
 * Tests guesses against the message's id. The first version of every link is laid out once and its share of
 * the spares computed once; a guess then costs only its differences from that, and one hash.
 */
export function createTrials(header: BlockHeader, versions: Versions): Trials {
  const { total } = header;
  const length = shardSize(header);
  const lost = missingNumbers(versions, total);
  const numbers = [...versions.keys()];
  const data = numbers.filter((number) => number <= total);
  const spares = numbers.filter((number) => number > total);
  const shardOf = (number: number, pick = 0): Bytes => versions.get(number)?.[pick] ?? new Uint8Array(length);
  const sheet = createSheet(header);
  for (const number of data) sheet.shard(number).set(shardOf(number));

  let work = 0;
  let firstVersions: Shards | undefined;
  const shares = new Map<number, Vector>();
  function shareOfFirstVersions(spare: number): Vector[] {
    if (data.length === 0) return [];
    firstVersions ??= new Map(data.map((number) => [number, toVector(shardOf(number))]));
    const share = shares.get(spare) ?? shareOfSpare(spare, firstVersions);
    shares.set(spare, share);
    return [share];
  }

  /** The unknown data numbers, and the residues of one trusted spare for each plus up to `extra` more. */
  function equations({ picks, distrusted }: Guess, extra: number): [number[], Shards] {
    const unknown = [...lost, ...distrusted.filter((number) => number <= total)];
    const used = spares.filter((spare) => !distrusted.includes(spare)).slice(0, unknown.length + extra);
    const changes = new Map<number, Vector>();
    for (const number of used.length > 0 ? [...picks.keys(), ...distrusted] : []) {
      if (number > total) continue;
      const believed = distrusted.includes(number) ? [] : [toVector(shardOf(number, picks.get(number)))];
      changes.set(number, addTo(toVector(shardOf(number)).slice(), believed));
    }
    work += ARITHMETIC_COST * length * used.length * (changes.size + used.length);
    const residues = used.map((spare): [number, Vector] => {
      const terms = shareOfFirstVersions(spare);
      if (changes.size > 0) terms.push(shareOfSpare(spare, changes));
      return [spare, addTo(toVector(shardOf(spare, picks.get(spare))).slice(), terms)];
    });
    return [unknown, new Map(residues)];
  }

  async function believe(guess: Guess): Promise<Rebuilt | undefined> {
    const [unknown, residues] = equations(guess, 0);
    const picked = [...guess.picks.keys()].filter((number) => number <= total);
    for (const number of picked) sheet.shard(number).set(shardOf(number, guess.picks.get(number)));
    for (const [number, vector] of solve(unknown, residues)) sheet.shard(number).set(toShard(vector, length));
    work += header.size + picked.length * (length + 1024);
    if ((await sheet.id()) === header.id) {
      return { message: sheet.message.slice(), rebuilt: unknown.sort((a, b) => a - b) };
    }
    for (const number of [...picked, ...unknown]) sheet.shard(number).set(shardOf(number));
    return undefined;
  }

  async function examine(guess: Guess): Promise<Rebuilt | undefined> {
    const surplus = numbers.length - total - guess.distrusted.length;
    if (surplus === 0) return believe(guess);
    const trusted = numbers.filter((number) => !guess.distrusted.includes(number));
    work += ARITHMETIC_COST * (surplus + 2) * (numbers.length + surplus * length);
    const located = locateFalseLinks(trusted, ...equations(guess, surplus));
    return located && believe({ ...guess, distrusted: [...guess.distrusted, ...located] });
  }

  return { believe, examine, work: () => work };
}
