import { deflateRawSync, deflateSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { concatBytes, MIB } from '../../../src/common/index.ts';
import * as limits from '../../../src/common/limits.ts';
import { TAG, writePackets } from '../../../src/packets/index.ts';
import { BUNDLE_NAME } from '../../../src/pgp/content/bundle.ts';
import { decrypt, encrypt, inspect, readKeys } from '../../../src/pgp/index.ts';
import { readPackets } from '../../../src/pgp/packets.ts';
import {
  compressedPacket,
  encryptRaw,
  literalPacket,
  makeKey,
  randomBytes,
  refusal,
  signedBy,
  utf8,
} from '../helpers.ts';

const pw = { passphrase: 'pw' };
const key = await makeKey('Alice');
const repeat = (count, item) => Array(count).fill(item);
const zipped = (packets) => compressedPacket(1, deflateRawSync(packets));
const tooLarge = refusal('decompressed-too-large', { limitMiB: 64 });

describe('unpacking', () => {
  const zeros = (size) => literalPacket(new Uint8Array(size), 'zeros');

  test('exactly the limit opens, and one byte more does not', async () => {
    const { content } = await decrypt(zipped(zeros(64 * MIB)), {});
    expect(content.files[0].bytes.length).toBe(64 * MIB);
    await expect(decrypt(zipped(zeros(64 * MIB + 1)), {})).rejects.toMatchObject(tooLarge);
  });

  test('a bomb is refused, bare, encrypted or nested, and is not unpacked to be inspected', async () => {
    const bomb = compressedPacket(2, deflateSync(zeros(80 * MIB)));
    expect(await inspect(bomb)).toEqual({ kind: 'unencrypted' });
    for (const message of [bomb, await encryptRaw(bomb), await encryptRaw(zipped(zipped(bomb)))]) {
      await expect(decrypt(message, pw)).rejects.toMatchObject(tooLarge);
    }
  });

  test('layers share the limit', async () => {
    const stored = compressedPacket(1, deflateRawSync(zeros(40 * MIB), { level: 0 }));
    await expect(decrypt(zipped(stored), {})).rejects.toMatchObject(tooLarge);
  });

  test('layers are counted', async () => {
    const deepest = repeat(limits.MAX_COMPRESSION_DEPTH, 0).reduce(zipped, literalPacket(utf8('a')));
    expect((await decrypt(deepest, {})).content.text).toBe('a');
    await expect(decrypt(zipped(deepest), {})).rejects.toMatchObject(
      refusal('compression-too-deep', { limit: 4 }),
    );
  });

  test('padding after a deflate stream is passed over, and a cut stream is refused', async () => {
    const stream = deflateRawSync(literalPacket(utf8('padded')));
    const padded = compressedPacket(1, concatBytes([stream, randomBytes(MIB)]));
    expect((await decrypt(padded, {})).content.text).toBe('padded');
    await expect(decrypt(compressedPacket(1, stream.subarray(0, -2)), {})).rejects.toMatchObject(
      refusal('message-altered'),
    );
  });

  test('a bundle that states too much is refused, and one that lies is never inflated', async () => {
    const zip = Buffer.from(zipSync({ 'files/a': new Uint8Array(65 * MIB) }, { level: 1 }));
    await expect(decrypt(literalPacket(zip, BUNDLE_NAME), {})).rejects.toMatchObject(tooLarge);
    const statedSize = zip.lastIndexOf('PK\x01\x02') + 24;
    zip.writeUInt32LE(1, statedSize);
    const { files } = (await decrypt(literalPacket(zip, BUNDLE_NAME), {})).content;
    expect(files.map(({ name, bytes }) => [name, bytes.length])).toEqual([[BUNDLE_NAME, zip.length]]);
  });

  test('the files of a bundle are counted', async () => {
    const entries = repeat(limits.MAX_FILES + 2, 0).map((_, i) => [`files/${i}`, new Uint8Array()]);
    const bundle = literalPacket(zipSync(Object.fromEntries(entries), { level: 0 }), BUNDLE_NAME);
    await expect(decrypt(bundle, {})).rejects.toMatchObject(refusal('too-many-files'));
  });
});

describe('packets', () => {
  const data = { tag: TAG.protectedData, body: Uint8Array.of(1, ...randomBytes(60)) };
  const argon2 = (passes, exponent) => ({
    tag: TAG.passphraseSessionKey,
    body: Uint8Array.of(4, 9, 4, ...randomBytes(16), passes, 4, exponent),
  });
  const recipient = (keyId) => ({
    tag: TAG.keySessionKey,
    body: Uint8Array.of(3, ...repeat(8, keyId), 1, 0, 1, 1),
  });

  test.each([
    ['argon2-memory', { limitMiB: 2048 }, [argon2(1, 22)]],
    ['argon2-memory', { limitMiB: 2048 }, [argon2(1, 255)]],
    ['argon2-passes', { limit: 16 }, [argon2(255, 10)]],
    ['argon2-work', { limitMiB: 2048 }, repeat(3, argon2(1, 20))],
    ['too-many-passphrases', { limit: 8 }, repeat(9, argon2(1, 10))],
    ['too-many-recipients', { limit: 256 }, repeat(257, recipient(7))],
    ['too-many-hidden-recipients', { limit: 32 }, repeat(33, recipient(0))],
  ])('%s is refused before any work', async (code, details, packets) => {
    const message = writePackets([...packets, data]);
    await expect(inspect(message)).rejects.toMatchObject(refusal(code, details));
    await expect(decrypt(message, pw)).rejects.toMatchObject(refusal(code, details));
  });

  test('a flood of packets or signatures is refused in any layer', async () => {
    const literal = literalPacket(utf8('a'));
    const signature = writePackets(readPackets(await signedBy([key], 'a'), 3).packets.slice(2));
    const before = (count, packet) => concatBytes([...repeat(count, packet), literal]);
    for (const [code, message] of [
      ['too-many-packets', zipped(before(100_000, Uint8Array.of(0xca, 0)))],
      ['too-many-packets', await encryptRaw(before(600, signature))],
      ['too-many-signatures', await encryptRaw(before(17, signature))],
    ]) {
      await expect(decrypt(message, pw)).rejects.toMatchObject(refusal(code));
    }
  });
});

test.each([
  ['attachments-too-large', () => ({ files: repeat(2, { name: 'a', bytes: new Uint8Array(13 * MIB) }) })],
  ['too-many-files', () => ({ files: repeat(limits.MAX_FILES + 1, { name: 'a', bytes: new Uint8Array() }) })],
  ['text-too-large', () => ({ text: 'é'.repeat(13 * MIB), files: [] })],
])('sending is refused: %s', async (code, content) => {
  await expect(encrypt(content(), pw)).rejects.toMatchObject(refusal(code));
});

test('an oversized message is refused', async () => {
  await expect(inspect(new Uint8Array(limits.MAX_OPENED_BYTES + 1))).rejects.toMatchObject(
    refusal('message-too-large'),
  );
});

describe('importing', () => {
  const [, userId, signature] = readPackets(key.public, 9).packets;

  test.each([
    ['key-too-many-signatures', repeat(50_000, signature)],
    ['key-too-many-parts', repeat(limits.MAX_KEY_PARTS, userId)],
    ['key-too-large', [{ tag: TAG.userAttribute, body: new Uint8Array(limits.MAX_KEY_BYTES) }]],
  ])('%s stops that key alone', async (code, extra) => {
    const { keys, failures } = await readKeys(concatBytes([key.public, writePackets(extra), key.public]));
    expect(keys).toEqual([key.public]);
    expect(failures).toMatchObject([{ label: 'Alice <alice@example.org>', code }]);
  });

  test.each([
    ['import-too-large', () => new Uint8Array(limits.MAX_IMPORT_BYTES + 1)],
    ['too-many-keys', () => concatBytes(repeat(limits.MAX_IMPORT_KEYS + 1, key.public))],
  ])('%s stops all', async (code, input) => {
    await expect(readKeys(input())).rejects.toMatchObject(refusal(code));
  });
});
