import {
  type AnyKeyPacket,
  type DecryptedSessionKey,
  decryptSessionKeys,
  type PrivateKey,
  readMessage,
} from 'openpgp';
import type { Bytes } from '../../common/index.ts';
import { TAG, writePackets } from '../../packets/index.ts';
import { ANY_TIME, decryptRecipientPacket, hasUnknownAlgorithm, isCausedBy } from '../adapter/index.ts';
import { CONFIG } from '../config.ts';
import { parseSecretKey } from '../keys/parse.ts';
import { hasSecret, secretsOf } from '../keys/secrets.ts';
import { rethrowArgon2Failure, spellings } from '../passphrase.ts';
import type { Checkpoint } from '../progress.ts';
import { type EncryptedEnvelope, HIDDEN_KEY_ID, stringToKeyIn } from './envelope.ts';

/** One try at a session key packet: the key that it gave, or why it gave none. */
export type Attempt =
  | {
      sessionKey: DecryptedSessionKey;
      /** The packet's own check passed. Otherwise any passphrase would have given some key. */
      proven: boolean;
    }
  | { failure: 'wrong-passphrase' | 'key-locked' | 'message-altered' | 'unsupported-algorithm' };

const FIRST_AUTHENTICATED_VERSION = 5;

/** Expired and revoked parts too, so that old messages still open. */
async function decryptionPackets(key: PrivateKey): Promise<AnyKeyPacket[]> {
  // OpenPGP.js gives up on the whole key when its user IDs are all revoked.
  const parts = await key.getDecryptionKeys(undefined, ANY_TIME, undefined, CONFIG).catch(() => key.subkeys);
  return parts
    .map(({ keyPacket }): AnyKeyPacket => keyPacket)
    .filter(hasSecret)
    .filter((packet) => !hasUnknownAlgorithm(packet));
}

async function tryKey(body: Bytes, secret: AnyKeyPacket): Promise<Attempt | undefined> {
  try {
    return { sessionKey: await decryptRecipientPacket(body, secret), proven: true };
  } catch (error) {
    // The cipher is looked at only once the session key's checksum has passed.
    return isCausedBy(error, 'unknown-cipher') ? { failure: 'unsupported-algorithm' } : undefined;
  }
}

export async function* attemptsWithKeys(
  { recipients }: EncryptedEnvelope,
  secretKeys: Bytes[],
  checkpoint: Checkpoint,
): AsyncGenerator<Attempt> {
  if (recipients.length === 0) return;
  const packetFor = (secret: AnyKeyPacket) =>
    recipients.find(({ keyId }) => keyId === secret.getKeyID().toHex().toUpperCase());
  for (const bytes of secretKeys) {
    const key = await parseSecretKey(bytes);
    if (secretsOf(key).filter(hasUnknownAlgorithm).some(packetFor))
      yield { failure: 'unsupported-algorithm' };
    for (const secret of await decryptionPackets(key)) {
      const named = packetFor(secret);
      for (const { body } of named ? [named] : recipients.filter(({ keyId }) => keyId === HIDDEN_KEY_ID)) {
        await checkpoint(0);
        const attempt = secret.isDecrypted()
          ? await tryKey(body, secret)
          : ({ failure: 'key-locked' } as const);
        if (attempt) yield attempt;
        else if (named) yield { failure: 'message-altered' };
      }
    }
  }
}

async function tryPassphrase(body: Bytes, passphrase: string): Promise<Attempt> {
  const stringToKey = stringToKeyIn(body);
  if (!stringToKey) return { failure: 'unsupported-algorithm' };
  try {
    // Each packet by itself, and read anew for each try, because a failed one leaves it changed.
    const binaryMessage = writePackets([{ tag: TAG.passphraseSessionKey, body }]);
    const message = await readMessage({ binaryMessage, config: CONFIG });
    const [sessionKey] = await decryptSessionKeys({ message, passwords: passphrase, config: CONFIG });
    if (sessionKey) return { sessionKey, proven: (body[0] ?? 0) >= FIRST_AUTHENTICATED_VERSION };
  } catch (error) {
    if (stringToKey.type === 'argon2') await rethrowArgon2Failure(error);
  }
  return { failure: 'wrong-passphrase' };
}

export async function* attemptsWithPassphrase(
  { passphrases }: EncryptedEnvelope,
  passphrase: string,
  checkpoint: Checkpoint,
): AsyncGenerator<Attempt> {
  for (const spelling of spellings(passphrase)) {
    for (const body of passphrases) {
      await checkpoint(0);
      yield tryPassphrase(body, spelling);
    }
  }
}
