// Parts of a key that OpenPGP.js cannot read. This is also the test of src/pgp/adapter/unknown.ts.
import * as openpgp from 'openpgp';
import { describe, expect, test } from 'vitest';
import { concatBytes } from '../../../src/common/index.ts';
import { TAG, writePackets } from '../../../src/packets/index.ts';
import * as pgp from '../../../src/pgp/index.ts';
import { readPackets } from '../../../src/pgp/packets.ts';
import { DAY, flipped, makeKey, refusal, textOnly, utf8 } from '../helpers.ts';
import { bound, KINDS, selfSignature, V6, withUnknownSubkey } from './unknown-parts.ts';

const holds = (key, bytes) => Buffer.from(key).includes(bytes);
const imported = async (bytes) => {
  const { keys, failures } = await pgp.readKeys(bytes);
  expect(failures).toEqual([]);
  return keys[0];
};
const failureOf = async (bytes) => (await pgp.readKeys(bytes)).failures[0]?.code;

describe.each(Object.keys(KINDS))('a subkey with %s', async (kind) => {
  const key = await withUnknownSubkey(kind);

  test('is imported, exported and merged byte for byte, and named', async () => {
    for (const form of ['secret', 'public']) {
      expect(await imported(utf8(await pgp.armorKey(await imported(key[form]))))).toEqual(key[form]);
      expect(await pgp.mergeKeys(key.before[form], key[form])).toEqual(key[form]);
      expect(await pgp.mergeKeys(key[form], key.before[form])).toEqual(key[form]);
    }
    expect(await pgp.publicPart(key.secret)).toEqual(key.public);
    expect(await pgp.describeKey(key.secret)).toMatchObject({
      unknownSubkeys: [key.keyId],
      cannotEncrypt: null,
    });
  });

  test('is hidden by a passphrase, and comes back through a new one and a backup', async () => {
    const locked = await pgp.changePassphrase(await pgp.protectKey(key.secret, 'one'), 'one', 'two');
    expect(holds(locked, key.numbers)).toBe(false);
    expect((await pgp.describeKey(locked)).protected).toBe(true);
    const { entries } = await pgp.restoreKeys(
      await pgp.backUpKeys([{ key: locked, verified: true }], 'pw'),
      'pw',
    );
    expect(await pgp.unlockKey(entries[0].key, 'two')).toEqual(key.secret);
  });

  test('is renewed and revoked with its key, and never chosen', async () => {
    const renewed = await pgp.setExpiry(key.secret, '', Date.now() + DAY);
    const message = await pgp.encrypt(textOnly('a'), {
      recipients: [await pgp.publicPart(renewed)],
      signer: renewed,
    });
    expect((await pgp.inspect(message)).keyIds).toEqual([key.before.keyIds[1]]);
    const revoked = await imported(await pgp.revokeKey(renewed, ''));
    expect(holds(revoked, key.numbers)).toBe(true);
    expect(readPackets(revoked, 99).packets.filter(({ body }) => body[1] === 0x18)).toHaveLength(4);
  });

  test('joins a secret key as a stub, when only its public part is known', async () => {
    const merged = await pgp.mergeKeys(key.before.secret, key.public);
    expect(await pgp.publicPart(merged)).toEqual(key.public);
    expect(await pgp.mergeKeys(merged, key.secret)).toEqual(key.secret);
  });

  test('that the key has not signed is left out, or refused if it holds a secret', async () => {
    expect(await imported(flipped(key.public, -1))).toEqual(key.before.public);
    expect(await failureOf(flipped(key.secret, -1))).toBe('unknown-subkey-unbound');
  });
});

test('an open unknown secret beside locked ones makes the key unprotected', async () => {
  const { before, secret } = await withUnknownSubkey('ML-KEM');
  const partly = concatBytes([
    await pgp.protectKey(before.secret, 'pw'),
    secret.subarray(before.secret.length),
  ]);
  expect((await pgp.describeKey(partly)).protected).toBe(false);
});

test('an unknown secret is not judged, not even by its checksum', async () => {
  const { secret, numbers } = await withUnknownSubkey('ML-KEM');
  const odd = flipped(secret, Buffer.from(secret).indexOf(numbers) + numbers.length);
  expect(await imported(odd)).toEqual(odd);
  expect(await pgp.unlockKey(await pgp.protectKey(odd, 'pw'), 'pw')).toEqual(secret);
});

test('the search for where a secret begins has a limit', async () => {
  const { before } = await withUnknownSubkey('ML-KEM');
  const zeros = {
    tag: TAG.secretSubkey,
    body: concatBytes([Uint8Array.of(4, 0, 0, 0, 1, 35), new Uint8Array(9000)]),
  };
  const binding = readPackets(before.secret, 9).packets.at(-1);
  expect(await failureOf(concatBytes([before.secret, writePackets([zeros, binding])]))).toBe(
    'unknown-subkey-too-costly',
  );
});

test('errors name the algorithm as the cause', async () => {
  const key = await withUnknownSubkey('ML-KEM', { subkeys: [] });
  expect((await pgp.describeKey(key.public)).cannotEncrypt).toBe('unsupported');
  await expect(pgp.encrypt(textOnly('a'), { recipients: [key.public] })).rejects.toMatchObject(
    refusal('recipient-unsupported'),
  );
  const message = writePackets([
    { tag: TAG.keySessionKey, body: Uint8Array.of(3, ...Buffer.from(key.keyId, 'hex'), 35, 1, 2) },
    { tag: TAG.protectedData, body: Uint8Array.of(1, ...new Uint8Array(60)) },
  ]);
  await expect(pgp.decrypt(message, { secretKeys: [key.secret] })).rejects.toMatchObject(
    refusal('unsupported-algorithm'),
  );
});

test.each([{}, V6])(
  'a binding with an unknown critical notation is kept, but not trusted',
  async (options) => {
    const { object } = await makeKey('Ann', options);
    const [subkey] = object.subkeys;
    const rawNotations = [{ name: 'new@example.org', value: utf8('a'), humanReadable: true, critical: true }];
    subkey.bindingSignatures = [await bound(object, subkey.keyPacket, { rawNotations })];
    const key = object.toPublic().write();
    expect(await imported(key)).toEqual(key);
    expect((await pgp.describeKey(key)).cannotEncrypt).not.toBeNull();
  },
);

test('a very long user ID is kept', async () => {
  const { object, public: before } = await makeKey('Ann', { subkeys: [] });
  const userID = Object.assign(new openpgp.UserIDPacket(), { userID: 'a'.repeat(6000) });
  const signature = await selfSignature(object, { userID }, { signatureType: 0x13 });
  const key = concatBytes([
    before,
    writePackets([
      { tag: TAG.userId, body: userID.write() },
      { tag: TAG.signature, body: signature.write() },
    ]),
  ]);
  expect(await imported(key)).toEqual(key);
});

test('signatures of version 3 stay in a secret key, go from a public one, and revoke nothing', async () => {
  const key = await makeKey('Ann');
  const old = (type) => ({
    tag: TAG.signature,
    body: Uint8Array.of(3, 5, type, ...new Uint8Array(20).fill(type)),
  });
  const withOld = (bytes) => {
    const [primary, userId, certification, subkey, binding] = readPackets(bytes, 9).packets;
    return writePackets([primary, old(0x20), userId, certification, old(0x10), subkey, binding, old(0x18)]);
  };
  expect(await imported(withOld(key.secret))).toEqual(withOld(key.secret));
  expect(await pgp.mergeKeys(key.secret, withOld(key.secret))).toEqual(withOld(key.secret));
  expect(await pgp.describeKey(withOld(key.secret))).toMatchObject({ revoked: false, cannotEncrypt: null });
  expect(await imported(withOld(key.public))).toEqual(key.public);
});
