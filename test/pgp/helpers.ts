import * as openpgp from 'openpgp';
import { concatBytes } from '../../src/common/index.ts';
import { TAG, writePackets } from '../../src/packets/index.ts';

export const MINUTE = 60_000;
export const DAY = 24 * 60 * MINUTE;
/** Spares the tests that are not about passphrases the cost of hashing one. */
export const FAST = { s2kIterationCountByte: 0 };

export const utf8 = (text) => new TextEncoder().encode(text);
export const textOf = (bytes) => Buffer.from(bytes).toString();
export const textOnly = (text) => ({ text, files: [] });
export const fromNow = (offset) => new Date(Date.now() + offset);
export const refusal = (code, details = {}) => ({ name: 'ChunklinkError', code, details });
/** Compares large arrays far faster than `toEqual`. */
export const same = (a, b) => Buffer.compare(a, b) === 0;

export function randomBytes(length) {
  const bytes = new Uint8Array(length);
  for (let i = 0; i < length; i += 65536) crypto.getRandomValues(bytes.subarray(i, i + 65536));
  return bytes;
}

export function flipped(bytes, index) {
  const copy = bytes.slice();
  copy[index < 0 ? copy.length + index : index] ^= 1;
  return copy;
}

/** An unprotected key made by OpenPGP.js alone, ten days old unless told otherwise. */
export async function makeKey(name, options = {}) {
  const { privateKey, revocationCertificate } = await openpgp.generateKey({
    userIDs: { name, email: `${name.toLowerCase()}@example.org` },
    date: fromNow(-10 * DAY),
    format: 'object',
    ...options,
  });
  return { ...keyForms(privateKey), revocationCertificate };
}

export function keyForms(object) {
  return {
    object,
    secret: object.write(),
    public: object.toPublic().write(),
    fingerprint: object.getFingerprint().toUpperCase(),
    keyIds: object.getKeyIDs().map((keyId) => keyId.toHex().toUpperCase()),
  };
}

export const knowing = (...keys) => ({ findPublicKeys: async () => keys });

export function literalPacket(data, name = '') {
  const header = concatBytes([Uint8Array.of(0x62, utf8(name).length), utf8(name), new Uint8Array(4)]);
  return writePackets([{ tag: TAG.literal, body: concatBytes([header, data]) }]);
}

export function compressedPacket(algorithm, data) {
  return writePackets([{ tag: TAG.compressed, body: concatBytes([Uint8Array.of(algorithm), data]) }]);
}

/** Encrypts any bytes as if they were packets, to the passphrase `pw`. */
export function encryptRaw(packets, config = {}) {
  const list = Object.assign(new openpgp.PacketList(), { write: () => packets });
  const message = new openpgp.Message(list);
  return openpgp.encrypt({ message, passwords: 'pw', format: 'binary', config: { ...FAST, ...config } });
}

export async function signedBy(keys, text, options = {}) {
  const message = await openpgp.createMessage({ binary: utf8(text) });
  return openpgp.sign({
    message,
    signingKeys: keys.map(({ object }) => object),
    format: 'binary',
    ...options,
  });
}
