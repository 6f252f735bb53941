import { type AnySecretKeyPacket, enums, type Key, SignaturePacket } from 'openpgp';
import type { Bytes } from '../../common/index.ts';
import { CONFIG } from '../config.ts';
import { failingAs, isPgpError, pgpError } from '../errors.ts';
import { lock, parseUnlocked } from './lock.ts';
import { parseKey, parseSecretKey, writeKey } from './parse.ts';
import { renew } from './renew.ts';
import { hasSecret } from './secrets.ts';
import { signSubject, subjectOf } from './signatures.ts';
import { isRevoked, presentFor } from './status.ts';

/** The key with no passphrase on it: for memory only, never for a disk. */
export function unlockKey(key: Bytes, passphrase: string): Promise<Bytes> {
  return failingAs('key-damaged', async () => writeKey(await parseUnlocked(key, passphrase)));
}

export function changePassphrase(key: Bytes, passphrase: string, next: string): Promise<Bytes> {
  return failingAs('key-damaged', async () => {
    const unlocked = await parseUnlocked(key, passphrase);
    await lock(unlocked, next);
    return writeKey(unlocked);
  });
}

/** The key with all its secrets under the passphrase. A part that already has one must have the same. */
export async function protectKey(unlocked: Bytes, passphrase: string): Promise<Bytes> {
  try {
    return await changePassphrase(unlocked, passphrase, passphrase);
  } catch (error) {
    throw isPgpError(error) && error.code === 'wrong-passphrase' ? pgpError('key-mixed-passphrases') : error;
  }
}

export function publicPart(key: Bytes): Promise<Bytes> {
  return failingAs('key-damaged', async () => writeKey((await parseKey(key)).toPublic()));
}

/** A public or a private key block, as the key is. */
export function armorKey(key: Bytes): Promise<string> {
  return failingAs('key-damaged', async () => (await parseKey(key)).armor(CONFIG));
}

/** Lets `change` sign with the unlocked primary key, while the key that is returned stays locked as it was. */
function withPrimary(
  bytes: Bytes,
  passphrase: string,
  change: (key: Key, primary: AnySecretKeyPacket) => Promise<void>,
): Promise<Bytes> {
  return failingAs('key-damaged', async () => {
    const key = await parseSecretKey(bytes);
    if (!hasSecret(key.keyPacket)) throw pgpError('primary-key-offline');
    const { keyPacket } = await parseUnlocked(bytes, passphrase);
    await change(key, keyPacket as AnySecretKeyPacket);
    return writeKey(key);
  });
}

/** Sets when the key and its subkeys expire, in epoch milliseconds or null for never. An expired key revives. */
export function setExpiry(key: Bytes, passphrase: string, expires: number | null): Promise<Bytes> {
  return withPrimary(key, passphrase, (locked, primary) => renew(locked, primary, expires));
}

/** Revokes the whole key for good. It still opens old messages. */
export function revokeKey(key: Bytes, passphrase: string): Promise<Bytes> {
  return withPrimary(key, passphrase, async (locked, primary) => {
    if (await isRevoked(locked)) return;
    const revocation = Object.assign(new SignaturePacket(), {
      signatureType: enums.signature.keyRevocation,
      reasonForRevocationFlag: enums.reasonForRevocation.noReason,
      reasonForRevocationString: '',
    });
    locked.revocationSignatures.push(
      await signSubject(revocation, subjectOf(locked), primary, presentFor(locked)),
    );
  });
}
