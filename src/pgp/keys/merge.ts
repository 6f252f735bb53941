import {
  type AnyKeyPacket,
  type AnyPacket,
  enums,
  type Key,
  SignaturePacket,
  type Subkey,
  type User,
} from 'openpgp';
import { type Bytes, MAX_KEY_SIGNATURES } from '../../common/index.ts';
import { TAG } from '../../packets/index.ts';
import { directSignaturesOf, readInto } from '../adapter/index.ts';
import { failingAs, isPgpError, pgpError } from '../errors.ts';
import { readPackets, upperHex } from '../packets.ts';
import { fingerprintOf } from './info.ts';
import { assembleKey, parseKey, writeKey } from './parse.ts';
import { isProtected, secretsOf } from './secrets.ts';
import { dropForgedSignatures, isReadable, isSelfSigned, subjectOf } from './signatures.ts';

/** By what is signed: the rest of a signature can be varied by anyone. */
function identity({ signatureData, signedHashValue }: SignaturePacket): string {
  return `${signatureData?.join()}/${signedHashValue?.join()}`;
}

function addSignatures(target: SignaturePacket[], source: SignaturePacket[]): void {
  const known = new Set(target.map(identity));
  for (const signature of source) {
    if (!known.has(identity(signature))) target.push(signature);
    known.add(identity(signature));
  }
}

function userIdentity({ userID, userAttribute }: User): string {
  return upperHex((userID ?? userAttribute)?.write() ?? new Uint8Array());
}

/** OpenPGP.js's `update` throws when the subkeys differ, and skips signatures from a faster clock. */
function addPublicParts(target: Key, source: Key): void {
  addSignatures(target.revocationSignatures, source.revocationSignatures);
  addSignatures(directSignaturesOf(target), directSignaturesOf(source));

  const users = new Map(target.users.map((user) => [userIdentity(user), user]));
  for (const user of source.users) {
    const known = users.get(userIdentity(user));
    if (known) {
      addSignatures(known.revocationSignatures, user.revocationSignatures);
      addSignatures(known.selfCertifications, user.selfCertifications);
      addSignatures(known.otherCertifications, user.otherCertifications);
    } else target.users.push(user);
  }

  const subkeys = new Map(
    target.subkeys.map((subkey): [string, Subkey] => [subkey.getFingerprint(), subkey]),
  );
  for (const subkey of source.subkeys) {
    const known = subkeys.get(subkey.getFingerprint());
    if (known) {
      addSignatures(known.revocationSignatures, subkey.revocationSignatures);
      addSignatures(known.bindingSignatures, subkey.bindingSignatures);
    } else target.subkeys.push(subkey);
  }
}

/**
 * The secrets to keep, by fingerprint. Nothing shows whether two locked copies share a passphrase,
 * so all must come from one copy: the stored one, unless the other has them all and more.
 */
function chooseSecrets(stored: Key, incoming: Key): Map<string, AnyKeyPacket> {
  const byFingerprint = (key: Key) =>
    new Map(secretsOf(key).map((packet) => [packet.getFingerprint(), packet]));
  const [ours, theirs] = [byFingerprint(stored), byFingerprint(incoming)];
  if ([...theirs.keys()].every((fingerprint) => ours.has(fingerprint))) return ours;
  if (ours.size === 0) return theirs;
  if ([...ours.values(), ...theirs.values()].every((packet) => packet.isDecrypted()))
    return new Map([...theirs, ...ours]);
  if (isProtected(incoming) && [...ours.keys()].every((fingerprint) => theirs.has(fingerprint)))
    return theirs;
  throw pgpError('key-merge-conflict');
}

/** Other people's certifications give way at the limits, so that a flood of them cannot keep a revocation out. */
async function writeWithinLimits(key: Key): Promise<Bytes> {
  try {
    return writeKey(await parseKey(writeKey(key)));
  } catch (error) {
    if (!isPgpError(error)) throw error;
    for (const user of key.users) user.otherCertifications = [];
    return writeKey(await parseKey(writeKey(key)));
  }
}

/**
 * One key with all that both copies hold, public or secret. Merging what is known changes no byte.
 * Throws `key-merge-conflict` rather than lose a secret or mix passphrases.
 */
export function mergeKeys(stored: Bytes, incoming: Bytes): Promise<Bytes> {
  return failingAs('key-damaged', async () => {
    const [target, source] = [await parseKey(stored), await parseKey(incoming)];
    if (fingerprintOf(target) !== fingerprintOf(source)) throw pgpError('different-keys');
    await dropForgedSignatures(target);
    await dropForgedSignatures(source);
    // Anyone can append a subkey or a user ID to a public key. Only those that the key has signed may enter.
    source.users = source.users.filter(
      (it) =>
        it.selfCertifications.length + it.revocationSignatures.length > 0 ||
        !it.otherCertifications.every(isReadable),
    );
    source.subkeys = source.subkeys.filter(
      (it) => it.bindingSignatures.length + it.revocationSignatures.length > 0,
    );
    const secrets = chooseSecrets(target, source);
    addPublicParts(target, source);
    const chosen = new Map<AnyPacket, AnyKeyPacket | undefined>(
      target.getKeys().map(({ keyPacket }) => [keyPacket, secrets.get(keyPacket.getFingerprint())]),
    );
    return writeWithinLimits(
      assembleKey(Array.from(target.toPacketList(), (packet) => chosen.get(packet) ?? packet)),
    );
  });
}

/** Whether `mergeKeys` would put the incoming secrets, which nobody has checked, in the place of stored ones. */
export function replacesSecrets(stored: Bytes, incoming: Bytes): Promise<boolean> {
  return failingAs('key-damaged', async () => {
    const ours = await parseKey(stored);
    const chosen = new Set(chooseSecrets(ours, await parseKey(incoming)).values());
    return secretsOf(ours).some((packet) => !chosen.has(packet));
  });
}

/** The key revoked by a certificate from `readKeys`, or undefined if this key did not make the certificate. */
export function applyRevocation(key: Bytes, certificate: Bytes): Promise<Bytes | undefined> {
  return failingAs('key-damaged', async () => {
    const target = await parseKey(key);
    for (const { tag, body } of readPackets(certificate, MAX_KEY_SIGNATURES).packets) {
      if (tag !== TAG.signature) continue;
      const signature = await readInto(new SignaturePacket(), body).catch(() => undefined);
      if (signature?.signatureType !== enums.signature.keyRevocation) continue;
      if (!(await isSelfSigned(signature, subjectOf(target)))) continue;
      addSignatures(target.revocationSignatures, [signature]);
      return writeWithinLimits(target);
    }
    return undefined;
  });
}
