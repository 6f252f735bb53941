import { enums, type Key, LiteralDataPacket, SignaturePacket, type Subkey } from 'openpgp';
import { type Bytes, CLOCK_SKEW_MS } from '../../common/index.ts';
import { ANY_TIME, readInto } from '../adapter/index.ts';
import { ANY_STRENGTH_CONFIG, CONFIG } from '../config.ts';
import { fingerprintOf } from '../keys/info.ts';
import { parseKey } from '../keys/parse.ts';
import { createdAt, succeeds } from '../keys/signatures.ts';
import { isExpired, isRevoked } from '../keys/status.ts';
import { upperHex } from '../packets.ts';
import type { Checkpoint } from '../progress.ts';
import { checkSignatureCount, type Plaintext } from './plaintext.ts';

/** `keyId` is of the key or subkey that signed; `fingerprint` is of its primary key. */
export type Signature =
  | { state: 'none' }
  | { state: 'good' | 'expired' | 'revoked'; keyId: string; fingerprint: string }
  | { state: 'unknown-key'; keyId: string }
  | {
      state: 'bad';
      keyId: string;
      /** The signature fits, but rests on an algorithm that can be forged, such as SHA-1. */
      weak?: true;
    };

/** The stored keys that may hold this key ID. Others in the answer do no harm. */
export type FindPublicKeys = (keyId: string) => Promise<Bytes[]>;

/** Of several signatures, the first state here is reported: a good one never hides a bad one. */
const PRECEDENCE: Signature['state'][] = ['bad', 'good', 'revoked', 'expired', 'unknown-key'];

/** Whether the key ever let this part sign. OpenPGP.js will not say for a revoked key, so that is set aside. */
async function wasAllowedToSign(key: Key, part: Key | Subkey, config = CONFIG): Promise<boolean> {
  const revocable = [key, ...key.users, ...key.subkeys];
  const revocations = revocable.map((it) => it.revocationSignatures.splice(0));
  const allowed = await succeeds(key.getSigningKey(part.getKeyID(), ANY_TIME, undefined, config));
  for (const [i, it] of revocable.entries()) it.revocationSignatures.push(...(revocations[i] ?? []));
  return allowed;
}

async function judge(
  signature: SignaturePacket,
  data: object,
  key: Key,
  part: Key | Subkey,
): Promise<Signature> {
  const keyId = part.getKeyID().toHex().toUpperCase();
  const type = signature.signatureType;
  // Other types cover no data, and would fit any message that they were copied into.
  if (type !== enums.signature.binary && type !== enums.signature.text) return { state: 'bad', keyId };
  const made = createdAt(signature);
  if (made > Date.now() + CLOCK_SKEW_MS || made < part.getCreationTime().getTime() - CLOCK_SKEW_MS) {
    return { state: 'bad', keyId };
  }
  const holds = async (config: typeof CONFIG): Promise<boolean> =>
    (await succeeds(signature.verify(part.keyPacket, type, data, ANY_TIME, false, config))) &&
    wasAllowedToSign(key, part, config);
  if (!(await holds(CONFIG))) {
    return { state: 'bad', keyId, ...((await holds(ANY_STRENGTH_CONFIG)) && { weak: true }) };
  }

  const signer = { keyId, fingerprint: fingerprintOf(key) };
  if ((await isRevoked(key)) || (await isRevoked(part))) return { state: 'revoked', ...signer };
  const lapsed = Number(signature.getExpirationTime()) <= Date.now();
  const expired = lapsed || (await isExpired(key)) || (await isExpired(part));
  return { state: expired ? 'expired' : 'good', ...signer };
}

async function verifyOne(body: Bytes, data: object, find: FindPublicKeys): Promise<Signature> {
  const signature = new SignaturePacket();
  const readable = await succeeds(readInto(signature, body));
  // Version 3 is beyond OpenPGP.js, but has its issuer in a fixed place.
  const issuer = body[0] === 3 ? upperHex(body.subarray(7, 15)) : signature.issuerKeyID.toHex();
  const keyId = issuer.toUpperCase().padStart(16, '0');

  let verdict: Signature = { state: 'unknown-key', keyId };
  for (const candidate of await find(keyId)) {
    const key = await parseKey(candidate).catch(() => undefined);
    const part = key?.getKeys().find((it) => it.getKeyID().toHex().toUpperCase() === keyId);
    if (!key || !part) continue;
    verdict = readable ? await judge(signature, data, key, part) : { state: 'bad', keyId };
    // Key IDs can collide, so the first key that has this one need not be the signer.
    if (verdict.state !== 'bad') break;
  }
  return verdict;
}

/** The one state of all the signatures in all the layers of a message. */
export async function verifySignatures(
  layers: Plaintext[],
  find: FindPublicKeys,
  checkpoint: Checkpoint,
): Promise<Signature> {
  const count = layers.flatMap(({ signatures }) => signatures).length;
  checkSignatureCount(count);
  const verdicts: Signature[] = [];
  for (const { literal, signatures } of layers) {
    for (const body of signatures) {
      await checkpoint(verdicts.length / count);
      verdicts.push(await verifyOne(body, await readInto(new LiteralDataPacket(), literal), find));
    }
  }
  verdicts.sort((a, b) => PRECEDENCE.indexOf(a.state) - PRECEDENCE.indexOf(b.state));
  return verdicts[0] ?? { state: 'none' };
}
