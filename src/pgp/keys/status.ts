import { enums, type Key, type SignaturePacket, type Subkey, type User } from 'openpgp';
import { CLOCK_SKEW_MS } from '../../common/index.ts';
import { ANY_TIME, hasUnknownAlgorithm, primarySignature } from '../adapter/index.ts';
import { CONFIG } from '../config.ts';
import { hasSecret } from './secrets.ts';
import { createdAt, newestSelfSignature, signatureLists, subjectOf, succeeds } from './signatures.ts';

export type CannotEncrypt = 'expired' | 'revoked' | 'sign-only' | 'unsupported' | 'invalid';

const ENCRYPTION_FLAGS = enums.keyFlags.encryptCommunication | enums.keyFlags.encryptStorage;

/**
 * The time at which to judge the key: now, or a few minutes on if it was made or changed by a faster clock.
 * OpenPGP.js allows no skew of its own.
 */
export function presentFor(key: Key): Date {
  const now = Date.now();
  const times = [
    ...key.getKeys().map((part) => part.getCreationTime().getTime()),
    ...signatureLists(key).flatMap(({ signatures }) => signatures.map(createdAt)),
  ];
  return new Date(Math.max(now, ...times.filter((time) => time <= now + CLOCK_SKEW_MS)));
}

function bindingOf(subkey: Subkey): Promise<SignaturePacket | undefined> {
  return newestSelfSignature(subkey.bindingSignatures, subjectOf(subkey.mainKey, subkey));
}

/** Of this key or subkey alone. A revocation counts from the moment it is known, whatever its date. */
export async function isRevoked(part: Key | Subkey): Promise<boolean> {
  const subject = 'mainKey' in part ? subjectOf(part.mainKey, part) : subjectOf(part);
  return (await newestSelfSignature(part.revocationSignatures, subject)) !== undefined;
}

/** Anyone can append a user ID to a key: it counts once the key has signed it, until the key revokes it. */
export async function isUserValid(user: User): Promise<boolean> {
  const subject = subjectOf(user.mainKey, user);
  const certification = await newestSelfSignature(user.selfCertifications, subject);
  const revocation = await newestSelfSignature(user.revocationSignatures, subject);
  return !!certification && (!revocation || createdAt(revocation) < createdAt(certification));
}

/** Of this key or subkey alone, in epoch milliseconds. Null for never. */
export async function expiryOf(part: Key | Subkey): Promise<number | null> {
  const expiry = await ('mainKey' in part
    ? part.getExpirationTime(ANY_TIME, CONFIG)
    : part.getExpirationTime(undefined, CONFIG));
  return expiry instanceof Date ? expiry.getTime() : null;
}

export async function isExpired(part: Key | Subkey): Promise<boolean> {
  return ((await expiryOf(part)) ?? Infinity) <= Date.now();
}

function allowsEncryption(signature: SignaturePacket): boolean {
  return ((signature.keyFlags?.[0] ?? ENCRYPTION_FLAGS) & ENCRYPTION_FLAGS) !== 0;
}

/** Null when a message can be encrypted to the key now. */
export async function whyCannotEncrypt(key: Key): Promise<CannotEncrypt | null> {
  if (await isRevoked(key)) return 'revoked';
  if (await succeeds(key.getEncryptionKey(undefined, presentFor(key), undefined, CONFIG))) return null;
  if (await isExpired(key)) return 'expired';
  const primary = await primarySignature(key);
  if (!primary) return 'invalid';

  const reasons = new Set<CannotEncrypt>(allowsEncryption(primary) ? ['invalid'] : []);
  for (const subkey of key.subkeys) {
    const binding = await bindingOf(subkey);
    if (binding && !allowsEncryption(binding)) continue;
    if (await isRevoked(subkey)) reasons.add('revoked');
    else if (hasUnknownAlgorithm(subkey.keyPacket)) reasons.add('unsupported');
    else reasons.add((await isExpired(subkey)) ? 'expired' : 'invalid');
  }
  // An expired subkey beside a revoked one is its successor, and the one to renew.
  return (
    (['expired', 'unsupported', 'revoked', 'invalid'] as const).find((reason) => reasons.has(reason)) ??
    'sign-only'
  );
}

/** The newest part that may sign now and whose secret is here. OpenPGP.js alone would also pick a stub. */
export async function findSigningKey(key: Key): Promise<Key | Subkey | undefined> {
  if (!key.isPrivate() || (await isRevoked(key))) return undefined;
  const date = presentFor(key);
  const subkeys = key.subkeys.toSorted((a, b) => Number(b.getCreationTime()) - Number(a.getCreationTime()));
  for (const part of [...subkeys, key]) {
    if (!hasSecret(part.keyPacket)) continue;
    if (await succeeds(key.getSigningKey(part.getKeyID(), date, undefined, CONFIG))) return part;
  }
  return undefined;
}
