import { type Bytes, equalBytes } from '../bytes.ts';
import type { Block } from './block.ts';

/** The differing shards seen for each number. Both levels keep their order of arrival. */
export type Versions = ReadonlyMap<number, readonly Bytes[]>;

export function groupVersions(blocks: readonly Block[]): Versions {
  const versions = new Map<number, Bytes[]>();
  for (const { number, shard } of blocks) {
    const known = versions.get(number);
    if (!known) versions.set(number, [shard]);
    else if (!known.some((other) => equalBytes(other, shard))) known.push(shard);
  }
  return versions;
}

/** The numbers that arrived in more than one version. */
export function contestedNumbers(versions: Versions): number[] {
  return [...versions].filter(([, shards]) => shards.length > 1).map(([number]) => number);
}

/** The numbers from 1 to `total` that did not arrive. */
export function missingNumbers(present: { has(number: number): boolean }, total: number): number[] {
  const missing: number[] = [];
  for (let number = 1; number <= total; number++) if (!present.has(number)) missing.push(number);
  return missing;
}
