import { enums } from 'openpgp';
import { expect, test } from 'vitest';
import { TAG } from '../../../src/packets/index.ts';
import { keyFits } from '../../../src/pgp/messages/quick-check.ts';
import { randomBytes } from '../helpers.ts';

test.each([
  ['aes256', 32],
  ['cast5', 16],
])('whatever a wrong %s key decrypts to, the check ends and next to never passes', async (name, keyBytes) => {
  let passed = 0;
  for (let i = 0; i < 600; i++) {
    const data = { tag: TAG.protectedData, body: Uint8Array.of(1, ...randomBytes(40 + i)) };
    if (await keyFits(data, { bytes: randomBytes(keyBytes), cipher: enums.symmetric[name] })) passed++;
  }
  expect(passed).toBeLessThan(8);
});
