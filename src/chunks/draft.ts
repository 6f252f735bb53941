import { type Bytes, equalBytes } from '../bytes.ts';
import type { Block, BlockHeader } from './block.ts';
import { MAX_VERSIONS } from './limits.ts';
import { contestedNumbers, missingNumbers } from './versions.ts';

/** The blocks gathered so far for one message. */
export interface Draft {
  header: Omit<BlockHeader, 'number'>;
  versions: Map<number, Bytes[]>;
  /** About how much memory the blocks take. */
  bytes: number;
  /** Some link came in more versions than are kept. */
  overflowed: boolean;
}

/** How far a message has come. */
export interface Progress extends Omit<BlockHeader, 'number'> {
  /** The numbers at hand, spares included, ascending. */
  present: number[];
  /** The data numbers not at hand. Spares can stand in for them. */
  missing: number[];
  /** The numbers that came in differing versions. */
  conflicting: number[];
  /** At least how many more links it takes. */
  needed: number;
}

/** What holding a shard costs beyond its bytes. */
const BLOCK_OVERHEAD = 256;

export function createDraft({ form, id, total, size }: Omit<BlockHeader, 'number'>): Draft {
  return { header: { form, id, total, size }, versions: new Map(), bytes: 0, overflowed: false };
}

export function addToDraft(draft: Draft, { number, shard }: Block): 'added' | 'repeated' | 'conflicting' {
  const known = draft.versions.get(number) ?? [];
  if (known.some((other) => equalBytes(other, shard))) return 'repeated';
  draft.versions.set(number, known);
  known.push(shard);
  draft.bytes += shard.length + BLOCK_OVERHEAD;
  if (known.length > MAX_VERSIONS) {
    // Dropping from the middle means that a flood wins neither by coming first nor by coming last.
    const [dropped] = known.splice(MAX_VERSIONS / 2, 1);
    draft.bytes -= (dropped?.length ?? 0) + BLOCK_OVERHEAD;
    draft.overflowed = true;
  }
  return known.length > 1 ? 'conflicting' : 'added';
}

export function blocksOf({ header, versions }: Draft): Block[] {
  return [...versions].flatMap(([number, shards]) => shards.map((shard) => ({ ...header, number, shard })));
}

/** `missing` is made when it is read, because its length is only what a header claims. */
export function progressOf({ header, versions }: Draft): Progress {
  const present = [...versions.keys()].sort((a, b) => a - b);
  const total = header.total || (present.at(-1) ?? 0);
  return {
    ...header,
    present,
    get missing() {
      return missingNumbers(versions, total);
    },
    conflicting: contestedNumbers(versions).sort((a, b) => a - b),
    needed: Math.max(1, total - present.length),
  };
}
