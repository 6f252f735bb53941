import { describe, expect, test } from 'vitest';
import { writePackets } from '../../../src/packets/index.ts';
import {
  armorKey,
  backUpKeys,
  changePassphrase,
  createKey,
  describeKey,
  encrypt,
  protectKey,
  publicPart,
  restoreKeys,
  revokeKey,
  setExpiry,
  unlockKey,
} from '../../../src/pgp/index.ts';
import { readPackets } from '../../../src/pgp/packets.ts';
import { DAY, makeKey, refusal, textOnly } from '../helpers.ts';

const created = await createKey({ name: ' Zoë Example ', email: 'Zoe@Example.org', passphrase: 'café' });
const V6 = { type: 'curve25519', config: { v6Keys: true } };

test('a new key is described in plain JSON', async () => {
  const info = await describeKey(created.secretKey);
  expect(JSON.parse(JSON.stringify(info))).toEqual({
    fingerprint: expect.stringMatching(/^[0-9A-F]{40}$/),
    keyIds: [info.fingerprint.slice(-16), expect.stringMatching(/^[0-9A-F]{16}$/)],
    userIds: ['Zoë Example <Zoe@Example.org>'],
    emails: ['zoe@example.org'],
    version: 4,
    algorithm: 'Curve25519',
    created: expect.any(Number),
    expires: null,
    revoked: false,
    secret: true,
    protected: true,
    primaryOffline: false,
    canSign: true,
    cannotEncrypt: null,
  });
  const shared = await publicPart(created.secretKey);
  expect(await describeKey(shared)).toEqual({ ...info, secret: false, protected: false, canSign: false });
  expect(await armorKey(shared)).toMatch(/^-----BEGIN PGP PUBLIC KEY BLOCK-----/);
  await expect(unlockKey(shared, 'café')).rejects.toMatchObject(refusal('not-a-secret-key'));
});

test.each([
  ['invalid-name', { name: ' ' }],
  ['invalid-name', { name: 'A <a@example.org>' }],
  ['invalid-name', { name: 'a'.repeat(300) }],
  ['invalid-email', { email: 'a at example.org' }],
  ['empty-passphrase', { passphrase: '' }],
])('creating is refused: %s', async (code, change) => {
  await expect(createKey({ name: 'A', passphrase: 'pw', ...change })).rejects.toMatchObject(refusal(code));
});

test('a key unlocks in any spelling of its passphrase, and takes a new one', async () => {
  const unlocked = await unlockKey(created.secretKey, 'cafe\u0301 ');
  expect((await describeKey(unlocked)).protected).toBe(false);
  const changed = await changePassphrase(created.secretKey, 'café', 'next');
  expect(await unlockKey(changed, 'next')).toEqual(unlocked);
  await expect(unlockKey(changed, 'cafe')).rejects.toMatchObject(refusal('wrong-passphrase'));
  await expect(protectKey(unlocked, '')).rejects.toMatchObject(refusal('empty-passphrase'));
});

test('a key that is protected in part counts as unprotected, and is never given two passphrases', async () => {
  const packets = (bytes) => readPackets(bytes, 9).packets;
  const unlocked = await unlockKey(created.secretKey, 'café');
  const withSubkeyOf = (other) =>
    writePackets([...packets(created.secretKey).slice(0, 3), ...packets(other).slice(3)]);
  const partly = withSubkeyOf(unlocked);
  const mixed = refusal('key-mixed-passphrases');
  expect((await describeKey(partly)).protected).toBe(false);
  expect((await describeKey(await protectKey(partly, 'café'))).protected).toBe(true);
  await expect(protectKey(partly, 'other')).rejects.toMatchObject(mixed);
  await expect(unlockKey(withSubkeyOf(await protectKey(unlocked, 'other')), 'café')).rejects.toMatchObject(
    mixed,
  );
});

test('a v6 key is protected, and its Argon2 settings are checked before use', async () => {
  const { secret } = await makeKey('Bob', V6);
  const locked = await protectKey(secret, 'pw');
  expect(await unlockKey(locked, 'pw')).toEqual(secret);
  const greedy = locked.with(Buffer.from(locked).indexOf(Uint8Array.of(3, 4, 16)) + 2, 30);
  await expect(unlockKey(greedy, 'pw')).rejects.toMatchObject(refusal('argon2-memory'));
});

test.each([
  ['v4', {}],
  ['v6', V6],
])('an expired %s key is renewed again and again within a second', async (_, options) => {
  const userIDs = [{ name: 'First' }, { name: 'Second' }];
  let key = (await makeKey('Dan', { ...options, userIDs, keyExpirationTime: 60 })).secret;
  const now = Math.floor(Date.now() / 1000) * 1000;
  for (const expires of [now + 9 * DAY, null, now + DAY]) {
    key = await setExpiry(key, '', expires);
    expect(await describeKey(key)).toMatchObject({
      expires,
      cannotEncrypt: null,
      canSign: true,
      userIds: ['First', 'Second'],
    });
  }
  for (const expires of [now - DAY, Number.NaN, 2 ** 32 * 1000]) {
    await expect(setExpiry(key, '', expires)).rejects.toMatchObject(refusal('invalid-expiry'));
  }
});

test('revoking needs the passphrase, keeps the key protected, and is final', async () => {
  await expect(revokeKey(created.secretKey, 'no')).rejects.toMatchObject(refusal('wrong-passphrase'));
  const revoked = await revokeKey(created.secretKey, 'café');
  expect(await describeKey(revoked)).toMatchObject({ revoked: true, protected: true });
  await expect(setExpiry(revoked, 'café', null)).rejects.toMatchObject(refusal('key-revoked'));
});

describe('backups', () => {
  test('keys, marks and certificates come back', async () => {
    const entries = [
      { key: created.secretKey, verified: true, revocationCertificate: created.revocationCertificate },
      { key: (await makeKey('Bob', V6)).public, verified: true },
      { key: (await makeKey('Eve')).public, verified: false },
    ];
    const backup = await backUpKeys(entries, 'pw');
    expect(await restoreKeys(backup, 'pw')).toEqual({ entries, failures: [] });
    await expect(restoreKeys(backup, 'no')).rejects.toMatchObject(refusal('wrong-passphrase'));
  });

  test('other files are not backups, and no keys make none', async () => {
    for (const file of [created.secretKey, await encrypt(textOnly('hello'), { passphrase: 'pw' })]) {
      await expect(restoreKeys(file, 'pw')).rejects.toMatchObject(refusal('not-a-backup'));
    }
    await expect(backUpKeys([], 'pw')).rejects.toMatchObject(refusal('nothing-to-back-up'));
  });
});
