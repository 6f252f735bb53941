import { enums, readMessage } from 'openpgp';
import { type Bytes, equalBytes } from '../bytes.ts';
import { CONFIG } from './config.ts';
import { pgpError } from './errors.ts';
import { MAX_MESSAGE_PACKETS } from './limits.ts';
import { type Packet, TAG, writePackets } from './packets.ts';
import { handingOver } from './raw-packets.ts';
import type { SessionKey } from './session-keys.ts';
import { type Checkpoint, pacedIfLarge, readAll } from './work.ts';

const INNER_TAGS = [TAG.literal, TAG.compressed, TAG.onePassSignature, TAG.signature];
const AES: (number | null)[] = [enums.symmetric.aes128, enums.symmetric.aes192, enums.symmetric.aes256];
const AES_BLOCK_BYTES = 16;

function usesCfb({ tag, body }: Packet): boolean {
  return tag === TAG.protectedData && body[0] === 1;
}

/** The block cipher on one block, which is what CBC does to the first under a zero IV. */
async function encryptBlock(key: CryptoKey, block: Bytes): Promise<Bytes> {
  const iv = new Uint8Array(AES_BLOCK_BYTES);
  return new Uint8Array(await crypto.subtle.encrypt({ name: 'AES-CBC', iv }, key, block));
}

/**
 * Whether a key that came of a passphrase fits the data; undefined when that cannot be told.
 * RFC 9580 section 5.13.1: the data starts with a random block and its last two bytes again. OpenPGP.js does
 * not look at them, and so reports a wrong key and a changed message alike.
 */
export async function keyFits(data: Packet, { bytes, cipher }: SessionKey): Promise<boolean | undefined> {
  if (!usesCfb(data) || !AES.includes(cipher)) return undefined;
  // Chromium has no AES-192.
  const key = await crypto.subtle
    .importKey('raw', bytes, 'AES-CBC', false, ['encrypt'])
    .catch(() => undefined);
  if (!key) return undefined;
  const ciphertext = data.body.subarray(1);
  const decryptPair = async (previous: Bytes, offset: number): Promise<Bytes> => {
    const stream = await encryptBlock(key, previous);
    return ciphertext
      .slice(offset, offset + 2)
      .map((byte, i) => byte ^ (stream[(offset + i) % AES_BLOCK_BYTES] ?? 0));
  };
  return equalBytes(
    await decryptPair(new Uint8Array(AES_BLOCK_BYTES), AES_BLOCK_BYTES - 2),
    await decryptPair(ciphertext.subarray(0, AES_BLOCK_BYTES), AES_BLOCK_BYTES),
  );
}

/** The packets inside, given only once all of the data has proved unchanged. Throws otherwise. */
export async function decryptData(
  data: Packet,
  { bytes, cipher }: SessionKey,
  checkpoint: Checkpoint,
): Promise<Packet[]> {
  const packets: Packet[] = [];
  const config = handingOver(INNER_TAGS, async (tag, body) => {
    if (packets.length === MAX_MESSAGE_PACKETS)
      throw pgpError('too-many-packets', { limit: MAX_MESSAGE_PACKETS });
    packets.push({ tag, body: await readAll(body) });
  });
  const binaryMessage = pacedIfLarge(writePackets([data]), checkpoint) as Uint8Array;
  const message = await readMessage({ binaryMessage, config: CONFIG });
  const algorithm = enums.read(enums.symmetric, cipher ?? (data.body[1] as enums.symmetric));
  try {
    const sessionKeys = [{ data: bytes, algorithm }] as Parameters<typeof message.decrypt>[2];
    const inner = await message.decrypt(undefined, undefined, sessionKeys, undefined, config);
    // The last authentication tag is checked, and a closing signature read, only when this stream is drained.
    const rest = (inner.packets as { stream?: ReadableStream | null }).stream?.getReader();
    while (rest && !(await rest.read()).done);
  } catch (error) {
    if (packets.length === MAX_MESSAGE_PACKETS)
      throw pgpError('too-many-packets', { limit: MAX_MESSAGE_PACKETS });
    throw error;
  }
  return packets;
}
