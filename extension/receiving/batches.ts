import { equalBytes } from '../../src/bytes.ts';
import { MAX_VERSIONS } from '../../src/chunks/limits.ts';
import type { Source } from '../model.ts';
import type { Shard } from './finds.ts';

/** The links of one message that came in together. */
export interface Batch {
  source: Source;
  /** False for whatever a page can bring about without the user, a followed link included. */
  byUser: boolean;
  shards: Shard[];
}

interface Sorting {
  /** What to store of the new batch. */
  fresh: Shard[];
  /** The link number of each version that was not known before. */
  numbers: number[];
  /** The versions, stored or new, that exceed the limit. */
  dropped: Set<Shard>;
}

/**
 * Sorts a new batch in with the stored ones. Excess versions go from the middle, so that a flood wins
 * neither by coming first nor by coming last. The user's own acts have an allowance apart from pages.
 */
export function sortIn(stored: readonly Batch[], batch: Batch): Sorting {
  const rivals = new Map<number, Shard[]>();
  const others = new Map<number, Shard[]>();
  const note = (versions: Map<number, Shard[]>, version: Shard): Shard[] => {
    const known = versions.get(version.number) ?? [];
    versions.set(version.number, known);
    known.push(version);
    return known;
  };
  for (const { shards, byUser } of stored) {
    for (const version of shards) note(byUser === batch.byUser ? rivals : others, version);
  }

  const fresh: Shard[] = [];
  const numbers: number[] = [];
  const dropped = new Set<Shard>();
  for (const { number, shard } of batch.shards) {
    const isSame = (version: Shard): boolean => equalBytes(version.shard, shard);
    const isKnown = others.get(number)?.some(isSame);
    // The user's copy is kept beside a page's, which can be pushed out or cleared.
    if (rivals.get(number)?.some(isSame) || (isKnown && !batch.byUser)) continue;
    if (!isKnown) numbers.push(number);
    // A view would drag its whole buffer onto the disk.
    const version = { number, shard: shard.slice() };
    fresh.push(version);
    const known = note(rivals, version);
    for (const excess of known.length > MAX_VERSIONS ? known.splice(MAX_VERSIONS / 2, 1) : [])
      dropped.add(excess);
  }
  return { fresh: fresh.filter((version) => !dropped.has(version)), numbers, dropped };
}

export function without(batches: readonly Batch[], dropped: Set<Shard>): Batch[] {
  return batches
    .map((batch) => ({ ...batch, shards: batch.shards.filter((version) => !dropped.has(version)) }))
    .filter(({ shards }) => shards.length > 0);
}
