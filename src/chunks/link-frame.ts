import crc32 from 'crc/calculators/crc32';
import { parse, stringify } from 'uuid';
import type { Bytes } from '../bytes.ts';
import type { Block, BlockHeader } from './block.ts';
import { MAX_MESSAGE_BYTES, MAX_SHARD_BYTES, MAX_SPARES, MAX_TOTAL } from './limits.ts';

// id (16) | number (2) | total (2) | size (4) | shard | CRC-32 (4), all big-endian
const HEADER_BYTES = 24;
const CHECKSUM_BYTES = 4;
export const FRAME_OVERHEAD = HEADER_BYTES + CHECKSUM_BYTES;
/** Makes the shortest frame one whole base 62 group, so that a header always reads the same way. */
export const MIN_SHARD_BYTES = 4;

type Extent = Pick<Block, 'size' | 'total'>;

/** The length of every shard of a message. It is even, because spares work on 16-bit elements. */
export function shardSize({ size, total }: Extent): number {
  return Math.max(MIN_SHARD_BYTES, 2 * Math.ceil(size / (2 * total)));
}

/** Whether a writer of the link form could have produced these numbers. */
export function isInRange(header: Extent & Pick<Block, 'number'>): boolean {
  const { number, total, size } = header;
  const shard = shardSize(header);
  return (
    total >= 1 &&
    total <= MAX_TOTAL &&
    number >= 1 &&
    number <= total + MAX_SPARES &&
    size <= MAX_MESSAGE_BYTES &&
    shard <= MAX_SHARD_BYTES &&
    (total - 1) * shard < size
  );
}

export function writeFrame({ id, number, total, size, shard }: Block): Bytes {
  const frame = new Uint8Array(FRAME_OVERHEAD + shard.length);
  const view = new DataView(frame.buffer);
  frame.set(parse(id));
  view.setUint16(16, number);
  view.setUint16(18, total);
  view.setUint32(20, size);
  frame.set(shard, HEADER_BYTES);
  view.setInt32(frame.length - CHECKSUM_BYTES, crc32(frame.subarray(0, -CHECKSUM_BYTES)));
  return frame;
}

/** The header at the start of a frame, if it is well formed. */
export function readHeader(frame: Bytes): BlockHeader | undefined {
  const view = new DataView(frame.buffer, frame.byteOffset, frame.length);
  const isVersion8 = view.getUint8(6) >> 4 === 8 && view.getUint8(8) >> 6 === 2;
  const fields = { number: view.getUint16(16), total: view.getUint16(18), size: view.getUint32(20) };
  return isVersion8 && isInRange(fields) ? { form: 'link', id: stringify(frame), ...fields } : undefined;
}

/** The block in a whole frame, if its header, length and checksum all hold. */
export function readFrame(frame: Bytes): Block | undefined {
  const header = frame.length > FRAME_OVERHEAD ? readHeader(frame) : undefined;
  if (!header || frame.length !== FRAME_OVERHEAD + shardSize(header)) return undefined;
  const checksum = new DataView(frame.buffer, frame.byteOffset).getInt32(frame.length - CHECKSUM_BYTES);
  if (checksum !== crc32(frame.subarray(0, -CHECKSUM_BYTES))) return undefined;
  return { ...header, shard: frame.subarray(HEADER_BYTES, -CHECKSUM_BYTES) };
}
