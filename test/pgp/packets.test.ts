import fc from 'fast-check';
import { expect, test } from 'vitest';
import { concatBytes } from '../../src/common/index.ts';
import { writePackets } from '../../src/packets/index.ts';
import { readPackets } from '../../src/pgp/packets.ts';
import { randomBytes } from './helpers.ts';

test.each([0, 191, 192, 8383, 8384, 70_000])('a body of %i bytes is framed and read back', (length) => {
  const packets = [{ tag: 11, body: randomBytes(length) }];
  const bytes = writePackets(packets);
  expect(readPackets(bytes, 1)).toEqual({ packets, whole: true });
  expect(readPackets(bytes.subarray(0, -1), 1)).toEqual({ packets: [], whole: false });
});

test.each([
  ['one-byte legacy', [0xac, 3, 1, 2, 3]],
  ['two-byte legacy', [0xad, 0, 3, 1, 2, 3]],
  ['four-byte legacy', [0xae, 0, 0, 0, 3, 1, 2, 3]],
  ['indeterminate', [0xaf, 1, 2, 3]],
  ['partial', [0xcb, 0xe1, 1, 2, 0xe0, 3, 0]],
])('reads a %s length', (_, bytes) => {
  const marker = Uint8Array.of(0xca, 3, 0x50, 0x47, 0x50);
  expect(readPackets(concatBytes([marker, Uint8Array.from(bytes)]), 2)).toEqual({
    packets: [{ tag: 11, body: Uint8Array.of(1, 2, 3) }],
    whole: true,
  });
});

test('no bytes give more than they hold', () => {
  fc.assert(
    fc.property(fc.uint8Array({ min: 0x80, maxLength: 600 }), (bytes) => {
      const bodies = readPackets(bytes, 600).packets.map(({ body }) => body);
      expect(concatBytes(bodies).length).toBeLessThanOrEqual(bytes.length);
    }),
    { numRuns: 2000 },
  );
});
