import { enums } from 'openpgp';
import { type Bytes, equalBytes } from '../../common/index.ts';
import { type Packet, TAG, writePackets } from '../../packets/index.ts';
import { pacedStream, readAll } from '../progress.ts';
import { handingOver } from '../raw-packets.ts';
import { INNER_TAGS, runDecryption, type SessionKey } from './encrypted-data.ts';

// With the older data packet, OpenPGP.js reports a wrong passphrase and a changed message alike. These
// checks tell them apart. They only choose the words of an error: nothing is trusted because of them.

const AES: number[] = [enums.symmetric.aes128, enums.symmetric.aes192, enums.symmetric.aes256];
const AES_BLOCK_BYTES = 16;
const PEEK_BYTES = 256;
const ENCRYPTED_TAGS = [TAG.unprotectedData, TAG.protectedData, TAG.ocbData];

/** How the body of a message's first packet starts in practice. */
const USUAL_FIRST_BYTES: Partial<Record<number, number[]>> = {
  [TAG.compressed]: [enums.compression.zip, enums.compression.zlib, enums.compression.bzip2],
  [TAG.literal]: [enums.literal.binary, enums.literal.text, enums.literal.utf8],
  [TAG.onePassSignature]: [3],
};

/** RFC 9580 section 5.13.1: the data starts with a random block, and then that block's last two bytes again. */
async function repeatsItsPrefix(ciphertext: Bytes, key: CryptoKey): Promise<boolean> {
  const zeros = new Uint8Array(AES_BLOCK_BYTES);
  const decryptPair = async (previousBlock: Bytes, offset: number): Promise<Bytes> => {
    // CBC with a zero IV applies the bare cipher to the first block, which gives CFB's key stream.
    const stream = new Uint8Array(
      await crypto.subtle.encrypt({ name: 'AES-CBC', iv: zeros }, key, previousBlock),
    );
    return ciphertext
      .slice(offset, offset + 2)
      .map((byte, i) => byte ^ (stream[(offset + i) % AES_BLOCK_BYTES] ?? 0));
  };
  return equalBytes(
    await decryptPair(zeros, AES_BLOCK_BYTES - 2),
    await decryptPair(ciphertext.subarray(0, AES_BLOCK_BYTES), AES_BLOCK_BYTES),
  );
}

/** For ciphers that Web Crypto lacks. A wrong key passes about once in 2,000 tries. */
async function startsLikeAMessage(
  { tag, body }: Packet,
  key: Bytes,
  cipher: enums.symmetric,
): Promise<boolean> {
  let usual: boolean | undefined;
  // OpenPGP.js waits for ever on a streamed packet that nobody reads, so all that a wrong key can suggest are read.
  const config = handingOver([...INNER_TAGS, ...ENCRYPTED_TAGS], async (innerTag, inner) => {
    const judge = async ([first = -1]: Uint8Array): Promise<void> => {
      usual ??= USUAL_FIRST_BYTES[innerTag]?.includes(first) ?? false;
    };
    await judge(await readAll(inner, judge));
  });
  const start = pacedStream(writePackets([{ tag, body: body.subarray(0, PEEK_BYTES) }]), async () => {});
  const peeking = { ...config, allowUnauthenticatedStream: true, enforceGrammar: false };
  await runDecryption(start, key, cipher, peeking).catch(() => {});
  return usual ?? false;
}

/** Whether a key that came of a passphrase fits the data. Undefined when that cannot be told. */
export async function keyFits(data: Packet, { bytes, cipher }: SessionKey): Promise<boolean | undefined> {
  if (data.tag !== TAG.protectedData || data.body[0] !== 1 || cipher === null) return undefined;
  // Chromium has no AES-192.
  const key = AES.includes(cipher)
    ? await crypto.subtle.importKey('raw', bytes, 'AES-CBC', false, ['encrypt']).catch(() => undefined)
    : undefined;
  if (key) return repeatsItsPrefix(data.body.subarray(1), key);
  return (await startsLikeAMessage(data, bytes, cipher)) || undefined;
}
