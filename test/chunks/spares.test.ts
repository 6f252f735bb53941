import fc from 'fast-check';
import { expect, test } from 'vitest';
import { rebuild } from '../../src/chunks/index.ts';
import { divide, multiply } from '../../src/chunks/spares/field.ts';
import { hexOf, sampleBlocks } from '../support/samples.ts';
import { plainMultiply, plainSpare } from './plain.ts';

test('the field tables agree with shift and add', () => {
  const property = fc.property(fc.nat(65535), fc.integer({ min: 1, max: 65535 }), (a, b) => {
    expect(multiply(a, b)).toBe(plainMultiply(a, b));
    expect(divide(plainMultiply(a, b), b)).toBe(a);
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

test.each([
  [1, 256, 4],
  [2, 40, 300],
  [31, 33, 258],
  [32, 32, 6],
  [100, 256, 10],
  [1000, 33, 400],
  [65_279, 256, 4],
])('%i links with %i spares of %i bytes match the definition', async (total, spares, shardBytes) => {
  const { blocks } = await sampleBlocks(total, spares, shardBytes);
  const data = blocks.slice(0, total).map(({ shard }) => shard);
  for (const { number, shard } of blocks.slice(total))
    expect(hexOf(shard)).toBe(hexOf(plainSpare(data, number)));
});

test('every choice of 5 of 9 links rebuilds the message, and names the links recovered', async () => {
  const { message, blocks } = await sampleBlocks(5, 4);
  for (let mask = 0; mask < 2 ** 9; mask++) {
    const has = (number: number) => (mask >> (number - 1)) & 1;
    const chosen = blocks.filter(({ number }) => has(number));
    const rebuilt = [1, 2, 3, 4, 5].filter((number) => !has(number));
    const expected = chosen.length >= 5 ? { status: 'complete', message, rebuilt } : { status: 'incomplete' };
    expect(await rebuild(chosen)).toEqual(expected);
  }
});

test.each([256, 3000])('256 spares replace 256 of %i links', async (total) => {
  const { message, blocks } = await sampleBlocks(total, 256, 300);
  const result = await rebuild(blocks.slice(256));
  expect(result.status === 'complete' && hexOf(result.message)).toBe(hexOf(message));
});

test('shards at odd offsets of a Buffer rebuild, and are left unchanged', async () => {
  const { message, blocks } = await sampleBlocks(4, 2);
  const moved = blocks.map((block) => ({ ...block, shard: Buffer.from([0, ...block.shard]).subarray(1) }));
  expect(await rebuild(moved.slice(2))).toMatchObject({ message });
  expect(moved.map(({ shard }) => hexOf(shard))).toEqual(blocks.map(({ shard }) => hexOf(shard)));
});
