// With the older data packet, OpenPGP.js reports a wrong passphrase and a changed message alike. The format can
// tell them apart: the data starts with a random block, and then that block's last two bytes again (RFC 9580
// section 5.13.1). The answer only chooses the words of an error. Nothing is trusted because of it.
//
// OpenPGP.js drops those bytes, so they are set into the middle of a message of our own, and come out as its text.

import {
  createMessage,
  type DecryptedSessionKey,
  decrypt,
  encrypt,
  readMessage,
  type SessionKey,
} from 'openpgp';
import { type Bytes, concatBytes, equalBytes } from '../../common/index.ts';
import { framesOf, type Packet, TAG } from '../../packets/index.ts';
import { CONFIG } from '../config.ts';
import { BLOCK_BYTES } from './encrypted-data.ts';

/** Enough that the text around the inserted bytes is given out before the stream ends. */
const CARRIER_BYTES = 160;
/** Where in the carrier's ciphertext they go: on the edge of a block, past the headers. */
const INSERT_AT = 64;
/** The two repeated bytes, and the headers of a short literal packet without a name. */
const BYTES_BEFORE_TEXT = 2 + 8;

/** The plaintext of the first block and the two bytes after it. */
async function decryptPrefix(ciphertext: Bytes, sessionKey: SessionKey, blockBytes: number): Promise<Bytes> {
  const message = await createMessage({ binary: new Uint8Array(CARRIER_BYTES) });
  const carrier = await encrypt({ message, sessionKey, format: 'binary', config: CONFIG });
  const [frame] = framesOf(carrier);
  // A block decrypts by the one before it, which for the first is all zeros. The 1 is the packet's version.
  const inserted = concatBytes([new Uint8Array(blockBytes), ciphertext.subarray(0, blockBytes + 2)]);
  carrier.set(inserted, (frame?.start ?? 0) + 1 + INSERT_AT);

  // The stream is left open, since at its end the changed carrier would be refused.
  const binaryMessage = new ReadableStream<Uint8Array>({ start: (stream) => stream.enqueue(carrier) });
  const config = { ...CONFIG, allowUnauthenticatedStream: true };
  const changed = await readMessage({ binaryMessage, config });
  const { data } = await decrypt({ message: changed, sessionKeys: sessionKey, format: 'binary', config });
  const start = INSERT_AT - BYTES_BEFORE_TEXT;
  const end = start + blockBytes + 2;
  const reader = (data as ReadableStream<Uint8Array>).getReader();
  let text = new Uint8Array();
  while (text.length < end) {
    const { value } = await reader.read();
    if (!value) throw new Error('The carrier ended early');
    text = concatBytes([text, value]);
  }
  return text.subarray(start, end);
}

/** Whether a key that came of a passphrase fits the data. Undefined when that cannot be told. */
export async function keyFits(
  { tag, body }: Packet,
  { data, algorithm }: DecryptedSessionKey,
): Promise<boolean | undefined> {
  const blockBytes = algorithm && BLOCK_BYTES[algorithm];
  if (tag !== TAG.protectedData || body[0] !== 1 || !blockBytes) return undefined;
  const prefix = await decryptPrefix(body.subarray(1), { data, algorithm }, blockBytes).catch(
    () => undefined,
  );
  return prefix && equalBytes(prefix.subarray(-4, -2), prefix.subarray(-2));
}
