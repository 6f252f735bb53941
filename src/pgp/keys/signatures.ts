import { enums, type Key, type SignaturePacket, type Subkey, type User } from 'openpgp';
import {
  ANY_TIME,
  directSignaturesOf,
  type Subject,
  setPrimarySignature,
  UnreadableSignaturePacket,
  withoutConditions,
} from '../adapter/index.ts';
import { ANY_STRENGTH_CONFIG, CONFIG } from '../config.ts';

export function subjectOf(key: Key, part?: User | Subkey): Subject {
  if (!part) return { key: key.keyPacket };
  if ('keyPacket' in part) return { key: key.keyPacket, bind: part.keyPacket };
  return { key: key.keyPacket, userID: part.userID, userAttribute: part.userAttribute };
}

/** Every list of signatures in the key, with what it covers. Changing a list changes the key. */
export function signatureLists(key: Key): { signatures: SignaturePacket[]; subject: Subject }[] {
  const about = (part: User | Subkey | undefined, ...lists: SignaturePacket[][]) =>
    lists.map((signatures) => ({ signatures, subject: subjectOf(key, part) }));
  return [
    ...about(undefined, key.revocationSignatures, directSignaturesOf(key)),
    ...key.users.flatMap((it) => about(it, it.revocationSignatures, it.selfCertifications)),
    ...key.subkeys.flatMap((it) => about(it, it.revocationSignatures, it.bindingSignatures)),
  ];
}

export function createdAt(signature: SignaturePacket): number {
  return signature.created?.getTime() ?? 0;
}

export function succeeds(work: Promise<unknown>): Promise<boolean> {
  return work.then(
    () => true,
    () => false,
  );
}

/** Whether the subject's own primary key made the signature. */
export function isSelfSigned(
  signature: SignaturePacket,
  subject: Subject,
  date = ANY_TIME,
  config = CONFIG,
): Promise<boolean> {
  const type = signature.signatureType ?? enums.signature.key;
  return succeeds(signature.verify(subject.key, type, subject, date, false, config));
}

export async function newestSelfSignature(
  signatures: SignaturePacket[],
  subject: Subject,
  date = ANY_TIME,
): Promise<SignaturePacket | undefined> {
  // Of two from the same second the later in the key wins, as in OpenPGP.js.
  for (const signature of signatures.toReversed().sort((a, b) => createdAt(b) - createdAt(a))) {
    if (await isSelfSigned(signature, subject, date)) return signature;
  }
  return undefined;
}

export function isReadable(signature: SignaturePacket): boolean {
  return !(signature instanceof UnreadableSignaturePacket);
}

/**
 * Removes what claims to be a self-signature and is not, so that it is never checked again. One that cannot be
 * read stays in a secret key, where it is the user's own to keep, and goes from a public one, which anyone can flood.
 */
export async function dropForgedSignatures(key: Key): Promise<void> {
  if (!key.isPrivate())
    for (const user of key.users) user.otherCertifications = user.otherCertifications.filter(isReadable);
  for (const { signatures, subject } of signatureLists(key)) {
    const genuine: SignaturePacket[] = [];
    for (const signature of signatures) {
      const checkable = withoutConditions(signature);
      const isKept = isReadable(signature)
        ? await isSelfSigned(checkable, subject, ANY_TIME, ANY_STRENGTH_CONFIG)
        : key.isPrivate();
      if (isKept) genuine.push(signature);
    }
    signatures.splice(0, Infinity, ...genuine);
  }
}

/**
 * Sequoia makes v4 keys without a user ID, which state their properties in a direct signature.
 * OpenPGP.js looks there only for v6 keys, so it is pointed there for these too.
 */
export function acceptWithoutUserId(key: Key): Key {
  if (key.users.length > 0) return key;
  setPrimarySignature(key, async (date) => {
    const signature = await newestSelfSignature(directSignaturesOf(key), subjectOf(key), date);
    if (!signature) throw new Error('The key has no valid direct signature');
    return signature;
  });
  return key;
}
