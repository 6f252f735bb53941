import { enums, generateKey, UserIDPacket } from 'openpgp';
import { type Bytes, MAX_USER_ID_CHARACTERS } from '../../common/index.ts';
import { CONFIG } from '../config.ts';
import { failingAs, pgpError } from '../errors.ts';
import { safeUserId } from '../names.ts';
import { requirePassphrase } from '../passphrase.ts';

export interface NewKey {
  /** Binary, under the passphrase. */
  secretKey: Bytes;
  /** Armored. Whoever has it can revoke the key, without the passphrase. */
  revocationCertificate: string;
}

/** OpenPGP.js and others give up on a key from the future, so a slower clock must find this one in its past. */
const BACKDATE_MS = 60_000;

function checkedUserId(name: string, email: string): { name: string; email: string } {
  const userId = { name: safeUserId(name), email: email.trim() };
  let text: string;
  try {
    text = UserIDPacket.fromObject(userId).userID;
  } catch {
    throw pgpError('invalid-email');
  }
  if (!userId.name || /[<>]/.test(name) || [...text].length >= MAX_USER_ID_CHARACTERS) {
    throw pgpError('invalid-name', { limit: MAX_USER_ID_CHARACTERS - 1 });
  }
  return userId;
}

/** A v4 Curve25519 key that GnuPG 2.2 imports: a primary key that signs, a subkey that encrypts, no expiry. */
export function createKey(owner: { name: string; email?: string; passphrase: string }): Promise<NewKey> {
  return failingAs('key-creation-failed', async () => {
    const userIDs = checkedUserId(owner.name, owner.email ?? '');
    requirePassphrase(owner.passphrase);
    const { privateKey, revocationCertificate } = await generateKey({
      type: 'ecc',
      curve: 'curve25519Legacy',
      userIDs,
      passphrase: owner.passphrase,
      date: new Date(Date.now() - BACKDATE_MS),
      format: 'binary',
      // The key would otherwise ask senders not to compress, which costs links.
      config: { ...CONFIG, preferredCompressionAlgorithm: enums.compression.zlib },
    });
    return { secretKey: privateKey as Bytes, revocationCertificate };
  });
}
