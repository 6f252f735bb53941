import type { Bytes } from '../bytes.ts';
import type { Block } from './block.ts';
import { chunkError } from './errors.ts';
import { MAX_SPARES } from './limits.ts';
import { shardSize } from './link-frame.ts';
import { createSheet } from './sheet.ts';
import { type Shards, shareOfSpare } from './spares.ts';
import { toShard, toVector } from './vector.ts';

export function checkSpares(spares: number): void {
  if (!Number.isInteger(spares) || spares < 0 || spares > MAX_SPARES) {
    throw chunkError('too-many-spares', { limit: MAX_SPARES });
  }
}

/** Cuts a copy of the message into `total` blocks of the link form. Spares are computed when asked for. */
export async function cutBlocks(
  message: Uint8Array,
  total: number,
): Promise<{ id: string; block(number: number): Block }> {
  const extent = { total, size: message.length };
  const sheet = createSheet(extent);
  sheet.message.set(message);
  const id = await sheet.id();

  let data: Shards | undefined;
  function spare(number: number): Bytes {
    checkSpares(number - total);
    data ??= new Map(Array.from({ length: total }, (_, i) => [i + 1, toVector(sheet.shard(i + 1))]));
    return toShard(shareOfSpare(number, data), shardSize(extent));
  }
  return {
    id,
    block: (number) => ({
      form: 'link',
      id,
      number,
      ...extent,
      shard: number > total ? spare(number) : sheet.shard(number),
    }),
  };
}
