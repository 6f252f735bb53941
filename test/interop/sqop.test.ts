import { afterAll, expect, test } from 'vitest';
import { MIB } from '../../src/common/index.ts';
import {
  changePassphrase,
  createKey,
  decrypt,
  describeKey,
  encrypt,
  publicPart,
  readKeys,
  revokeKey,
  setExpiry,
  unlockKey,
} from '../../src/pgp/index.ts';
import { DAY, knowing, makeKey, randomBytes, same, textOf, textOnly } from '../pgp/helpers.ts';
import { createSqop } from '../support/sqop.ts';

const sqop = createSqop();
afterAll(() => sqop.close());

const TEXT = '😀 שלום\r\nsecond line \n'.repeat(20);
const USER = 'Sam <sam@example.org>';

test.each(['pw', 'cafe\u0301'])('the passphrase %j works both ways', async (passphrase) => {
  expect((await decrypt(sqop.encrypt(TEXT, { passphrase }), { passphrase })).content).toEqual(textOnly(TEXT));
  expect(textOf(sqop.decrypt(await encrypt(textOnly(TEXT), { passphrase }), { passphrase }).bytes)).toBe(
    TEXT,
  );
});

test.each([
  ["Sequoia's key", async () => sqop.createKey(USER, 'pw')],
  [
    "Sequoia's key without a user ID",
    async () => changePassphrase(sqop.run(['generate-key', '--no-armor']), '', 'pw'),
  ],
  ['our key', async () => (await createKey({ name: 'Olive', passphrase: 'pw' })).secretKey],
])('with %s, a signed file goes both ways', async (_, make) => {
  const [key] = (await readKeys(await make())).keys;
  const { fingerprint, ...info } = await describeKey(key);
  expect(info).toMatchObject({ protected: true, canSign: true, cannotEncrypt: null });
  const unlocked = await unlockKey(key, 'pw');
  const bytes = randomBytes(3 * MIB);

  const theirs = sqop.encrypt(bytes, { recipients: [await publicPart(key)], signer: unlocked });
  const opened = await decrypt(theirs, { secretKeys: [unlocked], ...knowing(sqop.publicKey(key)) });
  expect(same(opened.content.files[0].bytes, bytes)).toBe(true);
  expect(opened.signature).toMatchObject({ state: 'good', fingerprint });

  const message = await encrypt(
    { files: [{ name: 'a.bin', bytes }] },
    { recipients: [sqop.publicKey(key)], signer: unlocked },
  );
  const read = sqop.decrypt(message, { secretKey: key, keyPassphrase: 'pw', signer: await publicPart(key) });
  expect(same(read.bytes, bytes)).toBe(true);
  expect(read.verifications).toContain(fingerprint);
});

test("our new expiry covers the direct signature of Sequoia's key", async () => {
  const key = sqop.createKey(USER);
  for (const expires of [null, Math.floor((Date.now() + 9000 * DAY) / 1000) * 1000]) {
    const renewed = await setExpiry(key, '', expires);
    expect(await describeKey(renewed)).toMatchObject({ expires, canSign: true });
    const message = sqop.encrypt(TEXT, { recipients: [await publicPart(renewed)], signer: renewed });
    expect((await decrypt(message, { secretKeys: [key] })).content.text).toBe(TEXT);
  }
});

test('Sequoia heeds our renewal and our revocation', async () => {
  const certificate = async (key) => sqop.file(await publicPart(key));
  const { secret } = await makeKey('Dan', { keyExpirationTime: 60 });
  const renewed = await setExpiry(secret, '', Date.now() + DAY);
  expect(sqop.attempt(['encrypt', await certificate(secret)], TEXT).status).not.toBe(0);
  expect(sqop.attempt(['encrypt', await certificate(renewed)], TEXT).status).toBe(0);

  // sqop encrypts to a revoked key, but accepts no signature from one.
  const signature = sqop.file(sqop.run(['sign', sqop.file(renewed)], TEXT));
  expect(sqop.attempt(['verify', signature, await certificate(renewed)], TEXT).status).toBe(0);
  expect(
    sqop.attempt(['verify', signature, await certificate(await revokeKey(renewed, ''))], TEXT).status,
  ).not.toBe(0);
});
