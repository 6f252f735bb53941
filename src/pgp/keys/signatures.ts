import {
  type AnyKeyPacket,
  type AnySecretKeyPacket,
  type Config,
  enums,
  type Key,
  SignaturePacket,
  type Subkey,
  type User,
} from 'openpgp';
import { ANY_STRENGTH_CONFIG, ANY_TIME, CONFIG } from '../config.ts';

/** What a key's signature on itself covers, in the shape that OpenPGP.js hashes. */
export interface Subject {
  key: AnyKeyPacket;
  userID?: User['userID'];
  userAttribute?: User['userAttribute'];
  bind?: AnyKeyPacket;
}

/** The parts of a key that OpenPGP.js does not declare. */
interface KeyInternals {
  directSignatures: SignaturePacket[];
  getPrimarySelfSignature(date: Date, userId?: object, config?: Config): Promise<SignaturePacket>;
}

export function internals(key: Key): KeyInternals {
  return key as unknown as KeyInternals;
}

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
    ...about(undefined, key.revocationSignatures, internals(key).directSignatures),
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

/** Removes what claims to be a self-signature and is not, so that it is never checked again. */
export async function dropForgedSignatures(key: Key): Promise<void> {
  for (const { signatures, subject } of signatureLists(key)) {
    const genuine: SignaturePacket[] = [];
    for (const signature of signatures) {
      // OpenPGP.js rejects any signature that names a designated revoker, but other programs need it.
      const checkable = Object.assign(new SignaturePacket(), signature, { revocationKeyClass: null });
      if (await isSelfSigned(checkable, subject, ANY_TIME, ANY_STRENGTH_CONFIG)) genuine.push(signature);
    }
    signatures.splice(0, Infinity, ...genuine);
  }
}

/** Completes a signature whose type and subpackets are set. */
export async function signSubject(
  signature: SignaturePacket,
  subject: Subject,
  primary: AnySecretKeyPacket,
  date: Date,
): Promise<SignaturePacket> {
  signature.publicKeyAlgorithm = primary.algorithm;
  // Long enough for every curve.
  signature.hashAlgorithm = enums.hash.sha512;
  const unsigned = signature as unknown as {
    sign(
      key: AnySecretKeyPacket,
      subject: Subject,
      date: Date,
      detached: boolean,
      config: Config,
    ): Promise<void>;
  };
  await unsigned.sign(primary, subject, date, false, CONFIG);
  return signature;
}

/**
 * Sequoia makes v4 keys without a user ID, which state their properties in a direct signature.
 * OpenPGP.js looks there only for v6 keys, so it is pointed there for these too.
 */
export function acceptWithoutUserId(key: Key): Key {
  if (key.users.length > 0) return key;
  internals(key).getPrimarySelfSignature = async (date) => {
    const signature = await newestSelfSignature(internals(key).directSignatures, subjectOf(key), date);
    if (!signature) throw new Error('The key has no valid direct signature');
    return signature;
  };
  return key;
}
