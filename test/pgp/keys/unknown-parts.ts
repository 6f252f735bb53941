import { createHash } from 'node:crypto';
import { config, enums, SignaturePacket } from 'openpgp';
import { concatBytes } from '../../../src/common/index.ts';
import { TAG, writePackets } from '../../../src/packets/index.ts';
import { DAY, fromNow, makeKey, randomBytes } from '../helpers.ts';

export const V6 = { type: 'curve25519', config: { v6Keys: true } };

const uint = (value, size) => Buffer.from(value.toString(16).padStart(2 * size, '0'), 'hex');
const mpi = (size) => concatBytes([uint(8 * size, 2), randomBytes(size).with(0, 0x80)]);
/** A signature by the subkey itself, with the same unknown algorithm. */
const backSignature = {
  write: () => Uint8Array.of(6, 0x19, 30, 10, 0, 0, 0, 6, 5, 2, 1, 1, 1, 1, 0, 0, 0, 0, 1, 2, 0, 9, 9),
};

export const KINDS = {
  'ML-KEM': { version: 4, algorithm: 35, material: randomBytes(1216), numbers: randomBytes(96) },
  'ML-DSA, in version 6': {
    version: 6,
    algorithm: 30,
    material: randomBytes(1984),
    numbers: randomBytes(64),
    binding: { keyFlags: [enums.keyFlags.signData], embeddedSignature: backSignature },
  },
  'an unknown curve': {
    version: 4,
    algorithm: enums.publicKey.ecdh,
    material: concatBytes([Uint8Array.of(3, 1, 2, 3), mpi(65), Uint8Array.of(3, 1, 8, 7)]),
    numbers: mpi(32),
  },
};

export async function selfSignature({ keyPacket }, about, fields) {
  const signature = Object.assign(new SignaturePacket(), fields, {
    publicKeyAlgorithm: keyPacket.algorithm,
    hashAlgorithm: enums.hash.sha512,
  });
  await signature.sign(keyPacket, { key: keyPacket, ...about }, fromNow(-DAY), false, config);
  return signature;
}

export function bound(key, bind, fields) {
  const encrypts = {
    signatureType: enums.signature.subkeyBinding,
    keyFlags: [enums.keyFlags.encryptCommunication],
  };
  return selfSignature(key, { bind }, { ...encrypts, ...fields });
}

/** An unprotected key, as it was `before` and with one more subkey, which is its newest. */
export async function withUnknownSubkey(kind, options = {}) {
  const { version, algorithm, material, numbers, binding } = KINDS[kind];
  const isV6 = version === 6;
  const before = await makeKey('Pia', { ...(isV6 && V6), ...options });
  const created = uint(Math.floor(fromNow(-2 * DAY) / 1000), 4);
  const length = isV6 ? [uint(material.length, 4)] : [];
  const open = concatBytes([uint(version, 1), created, uint(algorithm, 1), ...length, material]);
  const checksum = isV6
    ? []
    : [
        uint(
          numbers.reduce((sum, byte) => sum + byte, 0),
          2,
        ),
      ];
  const hashed = concatBytes([uint(0x95 + version, 1), uint(open.length, isV6 ? 4 : 2), open]);
  const fingerprint = createHash(isV6 ? 'sha256' : 'sha1')
    .update(hashed)
    .digest('hex')
    .toUpperCase();
  const signature = await bound(before.object, { writeForHash: () => hashed }, binding);
  const add = (key, tag, body) =>
    concatBytes([
      key,
      writePackets([
        { tag, body },
        { tag: TAG.signature, body: signature.write() },
      ]),
    ]);
  return {
    before,
    numbers,
    keyId: isV6 ? fingerprint.slice(0, 16) : fingerprint.slice(-16),
    public: add(before.public, TAG.publicSubkey, open),
    secret: add(before.secret, TAG.secretSubkey, concatBytes([open, uint(0, 1), numbers, ...checksum])),
  };
}
