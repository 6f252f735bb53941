import { Inflate } from 'fflate';
import { CompressedDataPacket, type Config, enums } from 'openpgp';
import { type Bytes, concatBytes, MAX_DECOMPRESSED_BYTES, MIB } from '../../common/index.ts';
import { TAG } from '../../packets/index.ts';
import { fromByteString } from '../../text/index.ts';
import { type PgpError, pgpError } from '../errors.ts';
import { type ByteSource, type Checkpoint, pacedStream, readAll } from '../progress.ts';
import { handingOver } from '../raw-packets.ts';

/** Deflate expands about a thousand times at most, so one step overshoots the limit by 16 MiB at most. */
const INFLATE_STEP_BYTES = 16 * 1024;
/** Twice the largest stored block. Input that gives no output for longer is not part of the stream. */
const MAX_SILENT_BYTES = 128 * 1024;
const ZLIB_HEADER_BYTES = 2;

/**
 * The byte 0xAF in BZip2: the header of a literal packet that runs to the end of its input.
 * OpenPGP.js offers its BZip2 decoder only with its packet parser behind it. With this stream in front,
 * the parser takes all that follows for one packet, and hands it over untouched.
 */
const BZIP2_PREFIX = fromByteString(atob('QlpoMTFBWSZTWXiXq/gAAAAAEAAAoAAhGEaC7kinChIPEvV/AA=='));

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

async function bunzip(compressed: Bytes, limit: number, checkpoint: Checkpoint): Promise<Bytes> {
  let output: ByteSource = new Uint8Array();
  const config = handingOver([TAG.literal], (_, body) => {
    output = body;
  });
  const body = concatBytes([Uint8Array.of(enums.compression.bzip2), BZIP2_PREFIX, compressed]);
  const packet = new CompressedDataPacket() as unknown as {
    read(body: ByteSource, config: Config): Promise<void>;
  };
  // The decoder's own limit ends the blocks that it reads ahead once this function has stopped reading.
  await packet.read(pacedStream(body, checkpoint), { ...config, maxDecompressedMessageSize: limit + 1 });
  try {
    return await readAll(output, () => checkpoint(0));
  } catch (error) {
    throw /Maximum decompressed/.test(String(error)) ? tooLargeUnpacked() : error;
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
      return bunzip(data, limit, checkpoint);
    default:
      throw pgpError('unsupported-algorithm');
  }
}
