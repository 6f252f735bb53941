// A message to blocks and back, with spares and in spite of forgeries. It knows no text.

export {
  type Block,
  type BlockHeader,
  type Form,
  isInRange,
  type MessageHeader,
  MIN_SHARD_BYTES,
  messageKey,
  type Shard,
  shardSize,
} from './block.ts';
export { checkSpares, cutBlocks } from './cut.ts';
export { type ChunkErrorCode, chunkError } from './errors.ts';
export { type Rebuild, rebuild } from './rebuild.ts';
export { type AddedVersion, addVersion, contestedNumbers, linksNeeded, missingLinks } from './versions.ts';
