import type { AnySecretKeyPacket, Key, SignaturePacket } from 'openpgp';
import { ANY_TIME, directSignaturesOf, type Subject, signAgain } from '../adapter/index.ts';
import { CONFIG } from '../config.ts';
import { pgpError } from '../errors.ts';
import { createdAt, newestSelfSignature, subjectOf } from './signatures.ts';
import { isRevoked, isUserValid, presentFor } from './status.ts';

const SECOND_MS = 1000;
/** OpenPGP counts seconds in 32 bits. */
const END_OF_TIME_MS = (2 ** 32 - 1) * SECOND_MS;

/** Adds self-signatures with the new expiry to the key, its user IDs and its subkeys, unless they are revoked. */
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
    const born = (subject.bind ?? subject.key).created.getTime();
    const changes = {
      keyExpirationTime: expires === null ? null : Math.max(1, Math.floor((expires - born) / SECOND_MS)),
      // Without the flag the newest signature decides, and all of these are about equally new.
      ...(isPrimaryUser !== undefined && { isPrimaryUserID: isPrimaryUser || null }),
    };
    // Only a strictly newer signature replaces the old one in other programs.
    const date = new Date(Math.max(now, createdAt(current) + SECOND_MS));
    signatures.push(await signAgain(current, changes, { subject, primary, date }));
  }

  const primaryUser = await key.getPrimaryUser(ANY_TIME, undefined, CONFIG).catch(() => undefined);
  await renewIn(directSignaturesOf(key), subjectOf(key));
  for (const user of key.users) {
    if (await isUserValid(user))
      await renewIn(user.selfCertifications, subjectOf(key, user), user === primaryUser?.user);
  }
  for (const subkey of key.subkeys) {
    if (!(await isRevoked(subkey))) await renewIn(subkey.bindingSignatures, subjectOf(key, subkey));
  }
}
