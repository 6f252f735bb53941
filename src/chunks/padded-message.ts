import { stringify } from 'uuid';
import type { Bytes } from '../common/index.ts';
import { type Block, shardSize } from './block.ts';

/** A message laid out once for both cutting and hashing, so that neither has to copy it. */
export interface PaddedMessage {
  message: Bytes;
  /** A view of the padded message: writing to it changes `message`. */
  shard(number: number): Bytes;
  /** The UUID that the present content hashes to. */
  id(): Promise<string>;
}

/** It starts as all zeros. */
export function createPaddedMessage(extent: Pick<Block, 'size' | 'total'>): PaddedMessage {
  const length = shardSize(extent);
  const bytes = new Uint8Array(2 + length * extent.total);
  new DataView(bytes.buffer).setUint16(0, extent.total);
  const hashed = bytes.subarray(0, 2 + extent.size);
  return {
    message: hashed.subarray(2),
    shard: (number) => bytes.subarray(2 + (number - 1) * length, 2 + number * length),
    async id() {
      const hash = new DataView(await crypto.subtle.digest('SHA-256', hashed));
      // RFC 9562, section 5.8: version 8 and variant 0b10.
      hash.setUint8(6, (hash.getUint8(6) & 0x0f) | 0x80);
      hash.setUint8(8, (hash.getUint8(8) & 0x3f) | 0x80);
      return stringify(new Uint8Array(hash.buffer));
    },
  };
}
