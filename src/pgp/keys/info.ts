import type { Key, UserIDPacket } from 'openpgp';
import type { Bytes } from '../../common/index.ts';
import { ANY_TIME, hasUnknownAlgorithm } from '../adapter/index.ts';
import { CONFIG } from '../config.ts';
import { failingAs } from '../errors.ts';
import { safeUserId } from '../names.ts';
import { parseKey } from './parse.ts';
import { hasSecret, isProtected } from './secrets.ts';
import {
  type CannotEncrypt,
  expiryOf,
  findSigningKey,
  isRevoked,
  isUserValid,
  whyCannotEncrypt,
} from './status.ts';

/** Safe for JSON. Times are epoch milliseconds, and hex is upper-case. */
export interface KeyInfo {
  fingerprint: string;
  /** Of the primary key, then of the subkeys. */
  keyIds: string[];
  /** Safe text, the primary one first. Only those that the key has signed and not revoked; there may be none. */
  userIds: string[];
  /** Lower-case. */
  emails: string[];
  version: number;
  algorithm: string;
  created: number;
  expires: number | null;
  revoked: boolean;
  secret: boolean;
  /** Every secret part is under a passphrase. */
  protected: boolean;
  /** Only subkeys have their secrets here, so the key cannot be renewed or revoked here. */
  primaryOffline: boolean;
  /** A secret that may sign now is here. Always false for a public key. */
  canSign: boolean;
  cannotEncrypt: CannotEncrypt | null;
  /** The key IDs of subkeys that are kept, but whose algorithm is not supported. Absent if there are none. */
  unknownSubkeys?: string[];
}

const ALGORITHM_NAMES: Partial<Record<string, string>> = {
  ed25519Legacy: 'Curve25519',
  ed25519: 'Curve25519',
  ed448: 'Curve448',
  nistP256: 'NIST P-256',
  nistP384: 'NIST P-384',
  nistP521: 'NIST P-521',
};

function algorithmName(key: Key): string {
  const { algorithm, bits, curve } = key.getAlgorithmInfo();
  if (bits) return `${algorithm.startsWith('rsa') ? 'RSA' : algorithm.toUpperCase()} ${bits}`;
  return ALGORITHM_NAMES[curve ?? algorithm] ?? curve ?? algorithm;
}

export function fingerprintOf(key: Key): string {
  return key.getFingerprint().toUpperCase();
}

async function validUserIds(key: Key): Promise<UserIDPacket[]> {
  const primary = await key.getPrimaryUser(ANY_TIME, undefined, CONFIG).catch(() => undefined);
  const valid: UserIDPacket[] = [];
  for (const user of new Set([...(primary ? [primary.user] : []), ...key.users])) {
    if (user.userID && (await isUserValid(user))) valid.push(user.userID);
  }
  return valid;
}

/** How a sentence names the key. */
export async function nameOf(key: Key): Promise<string> {
  const [primary] = await validUserIds(key);
  return safeUserId(primary?.userID ?? '') || fingerprintOf(key);
}

function distinctSafe(texts: string[]): string[] {
  return [...new Set(texts.map(safeUserId))].filter(Boolean);
}

/** Describes one binary key, public or secret, as of now. */
export function describeKey(bytes: Bytes): Promise<KeyInfo> {
  return failingAs('key-damaged', async () => {
    const key = await parseKey(bytes);
    const userIds = await validUserIds(key);
    const unknown = key.subkeys.filter(({ keyPacket }) => hasUnknownAlgorithm(keyPacket));
    return {
      fingerprint: fingerprintOf(key),
      keyIds: key.getKeyIDs().map((keyId) => keyId.toHex().toUpperCase()),
      userIds: distinctSafe(userIds.map(({ userID }) => userID)),
      emails: distinctSafe(userIds.map(({ email }) => email.toLowerCase())),
      version: key.keyPacket.version,
      algorithm: algorithmName(key),
      created: key.getCreationTime().getTime(),
      expires: await expiryOf(key),
      revoked: await isRevoked(key),
      secret: key.isPrivate(),
      protected: isProtected(key),
      primaryOffline: key.isPrivate() && !hasSecret(key.keyPacket),
      canSign: (await findSigningKey(key)) !== undefined,
      cannotEncrypt: await whyCannotEncrypt(key),
      ...(unknown.length > 0 && { unknownSubkeys: unknown.map((it) => it.getKeyID().toHex().toUpperCase()) }),
    };
  });
}
