import { config, enums } from 'openpgp';
import { expect, test } from 'vitest';

const defaults = structuredClone(config);

// What a host program might have set before it loads Chunklink: nothing is left as it was.
for (const [name, value] of Object.entries(config)) if (typeof value === 'boolean') config[name] = !value;
Object.assign(config, {
  preferredHashAlgorithm: enums.hash.sha1,
  preferredSymmetricAlgorithm: enums.symmetric.cast5,
  preferredCompressionAlgorithm: enums.compression.bzip2,
  preferredAEADAlgorithm: enums.aead.eax,
  s2kType: enums.s2k.argon2,
  s2kArgon2Params: { passes: 255, parallelism: 1, memoryExponent: 30 },
  maxArgon2MemoryExponent: 1,
  maxDecompressedMessageSize: 1,
  maxUserIDLength: 1,
  minRSABits: 99_999,
});
config.rejectHashAlgorithms.add(enums.hash.sha512);
config.rejectCurves.add(enums.curve.ed25519Legacy);
const hosts = structuredClone(config);

const pgp = await import('../../src/pgp/index.ts');
const { CONFIG } = await import('../../src/pgp/config.ts');
const { readPackets } = await import('../../src/pgp/packets.ts');
const { knowing, makeKey, textOnly } = await import('./helpers.ts');

test('every setting is stated, and only these differ from the defaults', () => {
  expect(CONFIG).toEqual({
    ...defaults,
    s2kIterationCountByte: 255,
    enableParsingV5Entities: true,
    allowMissingKeyFlags: true,
    versionString: '',
    commentString: '',
  });
});

test("the host's settings change nothing that is written or read, and are left alone", async () => {
  const { secretKey, revocationCertificate } = await pgp.createKey({ name: 'Ann', passphrase: 'pw' });
  expect(await pgp.describeKey(secretKey)).toMatchObject({ version: 4, userIds: ['Ann'], canSign: true });
  expect(revocationCertificate + (await pgp.armorKey(secretKey))).not.toMatch(/^Version:|openpgpjs/m);

  const signer = await pgp.unlockKey(await pgp.setExpiry(secretKey, 'pw', null), 'pw');
  const content = textOnly('hello '.repeat(99));
  const message = await pgp.encrypt(content, { passphrase: 'pw', recipients: [secretKey], signer });
  // Versions 3, 4 and 1 are those that GnuPG 2.2 reads.
  expect(readPackets(message, 9).packets.map(({ body }) => body[0])).toEqual([3, 4, 1]);
  for (const secret of [{ passphrase: 'pw' }, { secretKeys: [signer] }]) {
    const opened = await pgp.decrypt(message, { ...secret, ...knowing(secretKey) });
    expect(opened).toMatchObject({ content, signature: { state: 'good' } });
  }

  const { secret } = await makeKey('Bob', { type: 'curve25519', config: { ...defaults, v6Keys: true } });
  expect(await pgp.unlockKey(await pgp.protectKey(secret, 'pw'), 'pw')).toEqual(secret);
  expect(config).toEqual(hosts);
});
