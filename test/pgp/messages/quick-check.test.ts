import { createMessage, encrypt } from 'openpgp';
import { describe, expect, test } from 'vitest';
import { TAG } from '../../../src/packets/index.ts';
import { keyFits } from '../../../src/pgp/messages/quick-check.ts';
import { readPackets } from '../../../src/pgp/packets.ts';
import { flipped, randomBytes, utf8 } from '../helpers.ts';

describe.each([
  ['aes128', 16, 16],
  ['aes192', 24, 16],
  ['aes256', 32, 16],
  ['twofish', 32, 16],
  ['tripledes', 24, 8],
  ['cast5', 16, 8],
  ['blowfish', 16, 8],
])('%s', (algorithm, keyBytes, blockBytes) => {
  const newKey = () => ({ data: randomBytes(keyBytes), algorithm });

  test('the right key fits, whatever was changed after the first block and its two bytes', async () => {
    const sessionKey = newKey();
    const message = await createMessage({ binary: utf8('hello') });
    const [{ tag, body }] = readPackets(await encrypt({ message, sessionKey, format: 'binary' }), 1).packets;
    const prefixEnd = 1 + blockBytes + 2;
    expect(await keyFits({ tag, body }, sessionKey)).toBe(true);
    expect(await keyFits({ tag, body: flipped(body, prefixEnd) }, sessionKey)).toBe(true);
    expect(await keyFits({ tag, body: flipped(body, prefixEnd - 1) }, sessionKey)).toBe(false);
  });

  test('whatever a wrong key decrypts to, the check ends and next to never passes', async () => {
    const verdicts = [];
    for (let i = 0; i < 170; i++) {
      const data = { tag: TAG.protectedData, body: Uint8Array.of(1, ...randomBytes(i)) };
      verdicts.push(await keyFits(data, newKey()));
    }
    expect(verdicts.filter((verdict) => verdict !== false).length).toBeLessThan(3);
  });
});
