import { type Bytes, concatBytes, MIB } from '../common/index.ts';
import { pgpError } from './errors.ts';

export interface WorkOptions {
  /** Ends the work with the error `cancelled`. */
  signal?: AbortSignal;
  /** Hears fractions that never fall, and 1 on success. */
  onProgress?(fraction: number): void;
}

/** Reports how far a step has come, lets other events run if they have waited, and throws once cancelled. */
export type Checkpoint = (fraction: number) => Promise<void>;

const MAX_BUSY_MS = 40;
const SLICE_BYTES = MIB / 4;
/** Below this, OpenPGP.js is faster on whole arrays and finishes before anyone could cancel. */
const STREAM_ABOVE_BYTES = 2 * MIB;

export function startWork({ signal, onProgress }: WorkOptions): Checkpoint {
  let lastPause = performance.now();
  let reported = -1;
  return async (fraction) => {
    if (performance.now() - lastPause > MAX_BUSY_MS) {
      await new Promise((resolve) => setTimeout(resolve));
      lastPause = performance.now();
    }
    if (signal?.aborted) throw pgpError('cancelled');
    if (fraction > reported) {
      reported = fraction;
      onProgress?.(fraction);
    }
  };
}

/** The checkpoint of a step that takes the whole from `from` to `to`. */
export function stage(checkpoint: Checkpoint, from: number, to: number): Checkpoint {
  return (fraction) => checkpoint(from + (to - from) * fraction);
}

/** Hands out the bytes in slices, passing the checkpoint before each. */
export function pacedStream(bytes: Bytes, checkpoint: Checkpoint): ReadableStream<Bytes> {
  let offset = 0;
  return new ReadableStream({
    async pull(controller) {
      if (offset >= bytes.length) return controller.close();
      await checkpoint(offset / bytes.length);
      controller.enqueue(bytes.subarray(offset, offset + SLICE_BYTES));
      offset += SLICE_BYTES;
    },
  });
}

export function pacedIfLarge(bytes: Bytes, checkpoint: Checkpoint): Bytes | ReadableStream<Bytes> {
  return bytes.length > STREAM_ABOVE_BYTES ? pacedStream(bytes, checkpoint) : bytes;
}

/** What OpenPGP.js calls a `MaybeStream`. Its own streams have a reader, but are not all `ReadableStream`s. */
export type ByteSource =
  Uint8Array | { getReader(): { read(): Promise<{ done: boolean; value?: Uint8Array }> } };

/** `onChunk` may throw to stop the reading. */
export async function readAll(
  source: ByteSource,
  onChunk?: (chunk: Uint8Array) => Promise<void>,
): Promise<Bytes> {
  if (!('getReader' in source)) return source as Bytes;
  const reader = source.getReader();
  const chunks: Uint8Array[] = [];
  for (let next = await reader.read(); next.value; next = await reader.read()) {
    await onChunk?.(next.value);
    chunks.push(next.value);
  }
  return concatBytes(chunks);
}
