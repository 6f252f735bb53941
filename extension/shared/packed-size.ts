import type { Bytes } from '../../src/common/index.ts';

const SAMPLES = 4;
const SAMPLE_BYTES = 64 * 1024;

/** About how many bytes these will take in a message. Large data is judged by a few samples. */
export async function estimatePackedSize(bytes: Bytes): Promise<number> {
  const stride = Math.max(SAMPLE_BYTES, Math.ceil(bytes.length / SAMPLES));
  const sample = new Blob(
    Array.from({ length: SAMPLES }, (_, index) =>
      bytes.subarray(index * stride, index * stride + SAMPLE_BYTES),
    ),
  );
  if (sample.size === 0) return 0;
  const packed = await new Response(
    sample.stream().pipeThrough(new CompressionStream('deflate')),
  ).arrayBuffer();
  return Math.ceil(bytes.length * Math.min(1, packed.byteLength / sample.size));
}
