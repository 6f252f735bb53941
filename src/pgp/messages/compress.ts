import { enums } from 'openpgp';
import { type Bytes, concatBytes } from '../../common/index.ts';
import { TAG, writePackets } from '../../packets/index.ts';
import { type Checkpoint, pacedStream, readAll } from '../progress.ts';

const FORMATS = [
  { algorithm: enums.compression.zip, name: 'deflate-raw' },
  { algorithm: enums.compression.zlib, name: 'deflate' },
] as const;

const SAMPLES = 32;
const SAMPLE_BYTES = 1024;
/** Up to this size, trying costs no more than a few samples would. */
const ALWAYS_TRY_BYTES = 256 * 1024;
/** A sample must shrink by more than the packet headers in it can account for. */
const PROMISING_RATIO = 0.99;

function deflate(bytes: Bytes, format: CompressionFormat, checkpoint: Checkpoint): Promise<Bytes> {
  return readAll(pacedStream(bytes, checkpoint).pipeThrough(new CompressionStream(format)));
}

/** Spares photos, videos and archives a pass that would gain nothing. */
async function looksCompressible(bytes: Bytes): Promise<boolean> {
  if (bytes.length <= ALWAYS_TRY_BYTES) return true;
  const step = Math.floor(bytes.length / SAMPLES);
  const sample = concatBytes(
    Array.from({ length: SAMPLES }, (_, i) => bytes.subarray(i * step, i * step + SAMPLE_BYTES)),
  );
  const deflated = await deflate(sample, 'deflate', async () => {});
  return deflated.length < sample.length * PROMISING_RATIO;
}

/**
 * The packets inside a compressed packet if that is smaller, and as they are otherwise.
 * `preferences` has the list of each recipient who states one.
 */
export async function compressIfSmaller(
  packets: Bytes,
  preferences: enums.compression[][],
  checkpoint: Checkpoint,
): Promise<Bytes> {
  const format = FORMATS.find(({ algorithm }) => preferences.every((list) => list.includes(algorithm)));
  if (!format || !(await looksCompressible(packets))) return packets;
  const deflated = await deflate(packets, format.name, checkpoint);
  const body = concatBytes([Uint8Array.of(format.algorithm), deflated]);
  const compressed = writePackets([{ tag: TAG.compressed, body }]);
  return compressed.length < packets.length ? compressed : packets;
}
