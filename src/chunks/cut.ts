import { type Bytes, MAX_SPARES } from '../common/index.ts';
import { type Block, shardSize } from './block.ts';
import { chunkError } from './errors.ts';
import { createPaddedMessage } from './padded-message.ts';
import { cauchySums, type Shards } from './spares/cauchy.ts';
import { toShard, toVector, type Vector } from './spares/vector.ts';

/** So many spares together cost little more than four alone. */
const SPARES_AT_ONCE = 32;

export function checkSpares(spares: number): void {
  if (!Number.isInteger(spares) || spares < 0 || spares > MAX_SPARES) {
    throw chunkError('too-many-spares', { limit: MAX_SPARES });
  }
}

/**
 * Cuts a copy of the message into `total` blocks of the link form. Spare n, made when asked for,
 * is the sum of `shard(j) / (n XOR j)` in GF(2^16): a Cauchy Reed-Solomon code.
 */
export async function cutBlocks(
  message: Uint8Array,
  total: number,
): Promise<{ id: string; block(number: number): Block }> {
  const extent = { total, size: message.length };
  const padded = createPaddedMessage(extent);
  padded.message.set(message);
  const id = await padded.id();

  let spares: Shards = new Map();
  function spare(number: number): Bytes {
    checkSpares(number - total);
    if (!spares.has(number)) {
      const data = new Map(Array.from({ length: total }, (_, i) => [i + 1, toVector(padded.shard(i + 1))]));
      const count = Math.min(SPARES_AT_ONCE, total + MAX_SPARES + 1 - number);
      const numbers = Array.from({ length: count }, (_, i) => number + i);
      spares = cauchySums(numbers, data, shardSize(extent) / 2);
    }
    return toShard(spares.get(number) as Vector);
  }
  return {
    id,
    block: (number) => ({
      form: 'link',
      id,
      number,
      ...extent,
      shard: number > total ? spare(number) : padded.shard(number),
    }),
  };
}
