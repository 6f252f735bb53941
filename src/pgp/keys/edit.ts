import type { AnySecretKeyPacket, Key, PrivateKey } from 'openpgp';
import type { Bytes } from '../../common/index.ts';
import { CONFIG } from '../config.ts';
import { failingAs, isPgpError, pgpError } from '../errors.ts';
import { lock, parseUnlocked } from './lock.ts';
import { parseKey, parseSecretKey, writeKey } from './parse.ts';
import { renew } from './renew.ts';
import { hasSecret } from './secrets.ts';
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
  change: (key: Key, unlocked: PrivateKey) => Promise<void>,
): Promise<Bytes> {
  return failingAs('key-damaged', async () => {
    const key = await parseSecretKey(bytes);
    if (!hasSecret(key.keyPacket)) throw pgpError('primary-key-offline');
    await change(key, await parseUnlocked(bytes, passphrase));
    return writeKey(key);
  });
}

/** Sets when the key and its subkeys expire, in epoch milliseconds or null for never. An expired key revives. */
export function setExpiry(key: Bytes, passphrase: string, expires: number | null): Promise<Bytes> {
  return withPrimary(key, passphrase, (locked, { keyPacket }) =>
    renew(locked, keyPacket as AnySecretKeyPacket, expires),
  );
}

/** Revokes the whole key for good. It still opens old messages. */
export function revokeKey(key: Bytes, passphrase: string): Promise<Bytes> {
  return withPrimary(key, passphrase, async (locked, unlocked) => {
    if (await isRevoked(locked)) return;
    const revoked = await unlocked.revoke(undefined, presentFor(locked), CONFIG);
    locked.revocationSignatures.push(...revoked.revocationSignatures.slice(-1));
  });
}
