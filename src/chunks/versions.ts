import { type Bytes, equalBytes, MAX_VERSIONS } from '../common/index.ts';
import type { Shard } from './block.ts';

/** The differing shards seen for each number. Both levels keep their order of arrival. */
export type Versions = ReadonlyMap<number, readonly Bytes[]>;

export interface AddedVersion {
  status: 'added' | 'repeated' | 'conflicting';
  /** The version that had to go, which is never the new one. */
  dropped?: Bytes;
}

/** The one rule for what is kept when a link arrives, wherever links are gathered. */
export function addVersion(
  versions: Map<number, Bytes[]>,
  { number, shard }: Shard,
  limit = MAX_VERSIONS,
): AddedVersion {
  const known = versions.get(number) ?? [];
  if (known.some((other) => equalBytes(other, shard))) return { status: 'repeated' };
  versions.set(number, known);
  known.push(shard);
  // Dropping from the middle means that a flood wins neither by coming first nor by coming last.
  const [dropped] = known.length > limit ? known.splice(limit / 2, 1) : [];
  return { status: known.length > 1 ? 'conflicting' : 'added', dropped };
}

export function groupVersions(shards: readonly Shard[]): Versions {
  const versions = new Map<number, Bytes[]>();
  for (const shard of shards) addVersion(versions, shard, Infinity);
  return versions;
}

/** The numbers that arrived in more than one version. */
export function contestedNumbers(versions: Versions): number[] {
  return [...versions].filter(([, shards]) => shards.length > 1).map(([number]) => number);
}

/** A message's total, 0 if it is not known, and the numbers at hand, ascending where there is no total. */
interface Tally {
  total: number;
  present: readonly number[];
}

/** Without a total, the highest number at hand is all that is known of it. */
const knownTotal = ({ total, present }: Tally): number => total || (present.at(-1) ?? 0);

/** The data numbers that did not arrive. */
export function missingLinks(tally: Tally): number[] {
  const present = new Set(tally.present);
  const missing: number[] = [];
  for (let number = 1; number <= knownTotal(tally); number++) if (!present.has(number)) missing.push(number);
  return missing;
}

/** At least how many more links it takes. */
export const linksNeeded = (tally: Tally): number => Math.max(1, knownTotal(tally) - tally.present.length);
