import * as openpgp from 'openpgp';
import { expect, test } from 'vitest';
import { concatBytes } from '../../../src/common/index.ts';
import { writePackets } from '../../../src/packets/index.ts';
import { decrypt, revokeKey } from '../../../src/pgp/index.ts';
import { readPackets } from '../../../src/pgp/packets.ts';
import {
  DAY,
  encryptRaw,
  flipped,
  fromNow,
  keyForms,
  knowing,
  literalPacket,
  MINUTE,
  makeKey,
  signedBy,
  textOf,
  utf8,
} from '../helpers.ts';

const alice = await makeKey('Alice');
const bob = await makeKey('Bob', { subkeys: [{ sign: true }] });
const verdict = async (message, ...keys) =>
  (await decrypt(message, { passphrase: 'pw', ...knowing(...keys) })).signature;
const state = async (...args) => (await verdict(...args)).state;

test('a good signature names the subkey and its primary key', async () => {
  expect(await verdict(await signedBy([bob], 'hi'), utf8('junk'), alice.public, bob.public)).toEqual({
    state: 'good',
    keyId: bob.keyIds[1],
    fingerprint: bob.fingerprint,
  });
});

test('an unknown signer is named by key ID', async () => {
  expect(await verdict(await signedBy([alice], 'hi'), bob.public)).toEqual({
    state: 'unknown-key',
    keyId: alice.keyIds[0],
  });
});

test('a changed text is bad, also inside a sound encryption and from a revoked key', async () => {
  const signed = await signedBy([alice], 'pay 100');
  const changed = await encryptRaw(flipped(signed, Buffer.from(signed).indexOf('100')));
  for (const key of [alice.public, await revokeKey(alice.secret, '')]) {
    expect(await verdict(changed, key)).toEqual({ state: 'bad', keyId: alice.keyIds[0] });
  }
});

test('several signatures give one state, and a good one hides no bad one', async () => {
  const signed = await signedBy([alice, bob], 'hi');
  expect(await state(signed, bob.public)).toBe('good');
  expect(await state(signed, alice.public)).toBe('good');
  expect(await state(flipped(signed, -3), alice.public, bob.public)).toBe('bad');
});

test.each([
  [4 * MINUTE, 'good'],
  [60 * MINUTE, 'bad'],
])('a signature %i ms in the future is %s', async (offset, expected) => {
  expect(await state(await signedBy([alice], 'hi', { date: fromNow(offset) }), alice.public)).toBe(expected);
});

test.each([
  ['key', { keyExpirationTime: 2 * 86400 }],
  ['subkey', { subkeys: [{ sign: true, keyExpirationTime: 2 * 86400 }] }],
])('a signature by a %s that has since expired says so', async (_, options) => {
  const key = await makeKey('Dan', options);
  const signed = await signedBy([key], 'hi', { date: fromNow(-9 * DAY) });
  expect(await verdict(signed, key.public)).toMatchObject({ state: 'expired', fingerprint: key.fingerprint });
});

test('a signature by a key or subkey that has since been revoked says so', async () => {
  const signed = await signedBy([bob], 'hi', { date: fromNow(-DAY) });
  const retired = await bob.object.revoke({ flag: openpgp.enums.reasonForRevocation.keyRetired });
  const subkeyOnly = bob.object.clone();
  subkeyOnly.subkeys[0] = await subkeyOnly.subkeys[0].revoke(subkeyOnly.keyPacket);
  for (const key of [retired, subkeyOnly]) expect(await state(signed, keyForms(key).public)).toBe('revoked');
});

test('nobody gains a signature by appending its subkey to their own key', async () => {
  const stolen = writePackets(readPackets(bob.public, 9).packets.slice(3));
  const thief = concatBytes([alice.public, stolen]);
  const signed = await signedBy([bob], 'hi');
  expect(await state(signed, thief)).toBe('bad');
  expect(await verdict(signed, thief, bob.public)).toMatchObject({
    state: 'good',
    fingerprint: bob.fingerprint,
  });
});

test('a signature that covers no data vouches for none', async () => {
  const standalone = Object.assign(new openpgp.SignaturePacket(), {
    signatureType: openpgp.enums.signature.standalone,
    publicKeyAlgorithm: alice.object.keyPacket.algorithm,
    hashAlgorithm: openpgp.enums.hash.sha512,
  });
  await standalone.sign(alice.object.keyPacket, {}, new Date(), false, openpgp.config);
  const message = concatBytes([
    writePackets([{ tag: 2, body: standalone.write() }]),
    literalPacket(utf8('pay')),
  ]);
  expect(await state(message, alice.public)).toBe('bad');
});

test('a signed message quoted in a text is only text', async () => {
  const message = await openpgp.createCleartextMessage({ text: 'hi' });
  const quoted = utf8(await openpgp.sign({ message, signingKeys: alice.object }));
  expect(await decrypt(literalPacket(quoted), knowing(alice.public))).toMatchObject({
    content: { text: textOf(quoted) },
    signature: { state: 'none' },
  });
});
