import { type Config, enums, readMessage } from 'openpgp';
import { type Bytes, MAX_MESSAGE_PACKETS } from '../../common/index.ts';
import { type Packet, TAG, writePackets } from '../../packets/index.ts';
import { CONFIG } from '../config.ts';
import { pgpError } from '../errors.ts';
import { type ByteSource, type Checkpoint, pacedIfLarge, readAll } from '../progress.ts';
import { handingOver } from '../raw-packets.ts';

export interface SessionKey {
  bytes: Bytes;
  /** Null when the encrypted data names the cipher. */
  cipher: enums.symmetric | null;
}

export const INNER_TAGS = [TAG.literal, TAG.compressed, TAG.onePassSignature, TAG.signature];

/** Decrypts a data packet to its end. What is inside goes to the receiver in `config`. */
export async function runDecryption(
  packet: ByteSource,
  key: Bytes,
  cipher: enums.symmetric,
  config: Config,
): Promise<void> {
  const message = await readMessage({ binaryMessage: packet as Uint8Array, config: CONFIG });
  const sessionKeys = [{ data: key, algorithm: enums.read(enums.symmetric, cipher) }] as Parameters<
    typeof message.decrypt
  >[2];
  const inner = await message.decrypt(undefined, undefined, sessionKeys, undefined, config);
  // The last authentication tag is checked, and a closing signature read, only when this stream is drained.
  const rest = (inner.packets as { stream?: ReadableStream | null }).stream?.getReader();
  while (rest && !(await rest.read()).done);
}

const CIPHERS: number[] = [
  enums.symmetric.tripledes,
  enums.symmetric.cast5,
  enums.symmetric.blowfish,
  enums.symmetric.aes128,
  enums.symmetric.aes192,
  enums.symmetric.aes256,
  enums.symmetric.twofish,
];

/** OpenPGP.js has neither Camellia nor IDEA. */
export function isSupportedCipher(cipher = 0): cipher is enums.symmetric {
  return CIPHERS.includes(cipher);
}

/** The packets inside, given only once all of the data has proved unchanged. Throws otherwise. */
export async function decryptData(
  data: Packet,
  sessionKey: SessionKey,
  checkpoint: Checkpoint,
): Promise<Packet[]> {
  const cipher = sessionKey.cipher ?? data.body[1];
  if (!isSupportedCipher(cipher)) throw pgpError('unsupported-algorithm');
  const packets: Packet[] = [];
  const tooMany = pgpError('too-many-packets', { limit: MAX_MESSAGE_PACKETS });
  const config = handingOver(INNER_TAGS, async (tag, body) => {
    if (packets.push({ tag, body: await readAll(body) }) > MAX_MESSAGE_PACKETS) throw tooMany;
  });
  try {
    await runDecryption(pacedIfLarge(writePackets([data]), checkpoint), sessionKey.bytes, cipher, config);
    return packets;
  } catch (error) {
    // OpenPGP.js rewords what the receiver throws.
    throw packets.length > MAX_MESSAGE_PACKETS ? tooMany : error;
  }
}
