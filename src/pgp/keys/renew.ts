import { type AnySecretKeyPacket, type Key, SignaturePacket } from 'openpgp';
import { ANY_TIME, CONFIG } from '../config.ts';
import { pgpError } from '../errors.ts';
import {
  createdAt,
  internals,
  newestSelfSignature,
  type Subject,
  signSubject,
  subjectOf,
} from './signatures.ts';
import { isRevoked, isUserValid, presentFor } from './status.ts';

const SECOND_MS = 1000;
/** OpenPGP counts seconds in 32 bits. */
const END_OF_TIME_MS = (2 ** 32 - 1) * SECOND_MS;

/** A copy of the signature with everything that it states, ready to be changed and signed again. */
function unsignedCopy(signature: SignaturePacket): SignaturePacket {
  return Object.assign(new SignaturePacket(), signature, {
    salt: null,
    rawNotations: signature.rawNotations.filter(({ name }) => !name.startsWith('salt@')),
    signatureExpirationTime: null,
  });
}

/**
 * Adds self-signatures with the new expiry to the key, its user IDs and its subkeys, unless they are revoked.
 * OpenPGP.js's `reformatKey` would replace the key's flags and preferences and drop its revocations.
 */
export async function renew(key: Key, primary: AnySecretKeyPacket, expires: number | null): Promise<void> {
  const now = presentFor(key).getTime();
  if (expires !== null && !(expires >= now + SECOND_MS && expires <= END_OF_TIME_MS)) {
    throw pgpError('invalid-expiry');
  }
  if (await isRevoked(key)) throw pgpError('key-revoked');

  async function renewIn(
    signatures: SignaturePacket[],
    subject: Subject,
    isPrimaryUser?: boolean,
  ): Promise<void> {
    const current = await newestSelfSignature(signatures, subject);
    if (!current) return;
    const next = unsignedCopy(current);
    const born = (subject.bind ?? subject.key).created.getTime();
    next.keyExpirationTime = expires === null ? null : Math.max(1, Math.floor((expires - born) / SECOND_MS));
    // Without the flag the newest signature decides, and all of these are about equally new.
    if (isPrimaryUser !== undefined) next.isPrimaryUserID = isPrimaryUser || null;
    // Only a strictly newer signature replaces the old one in other programs.
    signatures.push(
      await signSubject(next, subject, primary, new Date(Math.max(now, createdAt(current) + SECOND_MS))),
    );
  }

  const primaryUser = await key.getPrimaryUser(ANY_TIME, undefined, CONFIG).catch(() => undefined);
  await renewIn(internals(key).directSignatures, subjectOf(key));
  for (const user of key.users) {
    if (await isUserValid(user))
      await renewIn(user.selfCertifications, subjectOf(key, user), user === primaryUser?.user);
  }
  for (const subkey of key.subkeys) {
    if (!(await isRevoked(subkey))) await renewIn(subkey.bindingSignatures, subjectOf(key, subkey));
  }
}
