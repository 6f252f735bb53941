import { Inflate } from 'fflate';
import { enums } from 'openpgp';
import { type Bytes, concatBytes, MAX_DECOMPRESSED_BYTES, MIB } from '../../common/index.ts';
import { bunzip, isCausedBy } from '../adapter/index.ts';
import { type PgpError, pgpError } from '../errors.ts';
import { type Checkpoint, readAll } from '../progress.ts';

/** Deflate expands about a thousand times at most, so one step overshoots the limit by 16 MiB at most. */
const INFLATE_STEP_BYTES = 16 * 1024;
/** Twice the largest stored block. Input that gives no output for longer is not part of the stream. */
const MAX_SILENT_BYTES = 128 * 1024;
const ZLIB_HEADER_BYTES = 2;

export function tooLargeUnpacked(): PgpError {
  return pgpError('decompressed-too-large', { limitMiB: MAX_DECOMPRESSED_BYTES / MIB });
}

/** Not `DecompressionStream`, which refuses the padding that Sequoia puts after the end of the stream. */
async function inflate(deflated: Bytes, limit: number, checkpoint: Checkpoint): Promise<Bytes> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  let silent = 0;
  const inflater = new Inflate((chunk) => {
    size += chunk.length;
    if (size > limit) throw tooLargeUnpacked();
    if (chunk.length > 0) silent = 0;
    chunks.push(chunk);
  });
  for (let offset = 0; offset < deflated.length && silent <= MAX_SILENT_BYTES; offset += INFLATE_STEP_BYTES) {
    await checkpoint(offset / deflated.length);
    silent += INFLATE_STEP_BYTES;
    inflater.push(deflated.subarray(offset, offset + INFLATE_STEP_BYTES));
  }
  inflater.push(new Uint8Array(), true);
  return concatBytes(chunks);
}

async function unpackBzip2(compressed: Bytes, limit: number, checkpoint: Checkpoint): Promise<Bytes> {
  try {
    return await readAll(await bunzip(compressed, limit, checkpoint), () => checkpoint(0));
  } catch (error) {
    throw isCausedBy(error, 'unpacked-too-large') ? tooLargeUnpacked() : error;
  }
}

/** The packets in the body of a compressed packet. Stops as soon as they outgrow `limit` bytes. */
export async function decompress(body: Bytes, limit: number, checkpoint: Checkpoint): Promise<Bytes> {
  const data = body.subarray(1);
  switch (body[0]) {
    case enums.compression.uncompressed:
      return data;
    case enums.compression.zip:
      return inflate(data, limit, checkpoint);
    case enums.compression.zlib:
      return inflate(data.subarray(ZLIB_HEADER_BYTES), limit, checkpoint);
    case enums.compression.bzip2:
      return unpackBzip2(data, limit, checkpoint);
    default:
      throw pgpError('unsupported-algorithm');
  }
}
