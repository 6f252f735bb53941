import { describe, expect, test } from 'vitest';
import { type Block, rebuild } from '../../src/chunks/index.ts';
import { FORGERIES, forge, hexOf, sampleBlocks, shuffled } from '../support/samples.ts';

async function expectMessage(blocks: Block[], message: Uint8Array, effort = 1) {
  const result = await rebuild(blocks, effort);
  expect(result.status).toBe('complete');
  expect(result.status === 'complete' && hexOf(result.message) === hexOf(message)).toBe(true);
}

describe.each(Object.keys(FORGERIES))('forged by %s', (kind) => {
  /** Picks links at random, and returns their forgeries and the other, real links. */
  async function attack(total: number, spares: number, count: number) {
    const { message, blocks } = await sampleBlocks(total, spares);
    const victims = shuffled(blocks, count).slice(0, count);
    const forged = victims.map((block, i) => forge(block, i, kind));
    const inPlace = blocks.map((block) => forged[victims.indexOf(block)] ?? block);
    return { message, blocks, forged, inPlace, others: blocks.filter((block) => !victims.includes(block)) };
  }

  test('rivals of real links lose with no spare, whether first, last or mixed', async () => {
    const { message, blocks, forged } = await attack(1000, 0, 6);
    await expectMessage([...forged, ...blocks], message);
    await expectMessage([...blocks, ...forged], message);
    await expectMessage(shuffled([...blocks, ...forged]), message);
  });

  test('a rival for every link loses, if they all come first or all last', async () => {
    const { message, blocks, forged } = await attack(200, 0, 200);
    await expectMessage([...forged, ...blocks], message, 0);
    await expectMessage([...blocks, ...forged], message, 0);
  });

  test('the spares locate 16 stand-ins among 3,000 links with no search', async () => {
    const { message, inPlace } = await attack(3000, 32, 16);
    await expectMessage(inPlace, message, 0);
  });

  test('the spares locate stand-ins while they also replace lost links', async () => {
    const { message, inPlace } = await attack(500, 20, 5);
    await expectMessage(inPlace.slice(10), message, 0);
  });

  test('one stand-in is found anywhere among 1,000 links by a single spare', async () => {
    const { message, inPlace } = await attack(1000, 1, 1);
    await expectMessage(inPlace, message);
  });

  test('three stand-ins are found anywhere among 300 links by four spares', async () => {
    const { message, inPlace } = await attack(300, 4, 3);
    await expectMessage(inPlace, message);
  });

  test.each([2, 3, 5])(
    '%i stand-ins that come first or last lose to just enough real links',
    async (count) => {
      const { message, forged, others } = await attack(2000, count, count);
      await expectMessage([...forged, ...others], message);
      await expectMessage([...others, ...forged], message);
    },
  );

  test('rivals and stand-ins together lose', async () => {
    const { message, blocks, forged } = await attack(400, 4, 7);
    const lost = forged.slice(0, 2).map(({ number }) => number);
    await expectMessage(
      shuffled([...blocks.filter(({ number }) => !lost.includes(number)), ...forged]),
      message,
    );
  });

  test('too few real links are a conflict, never a message', async () => {
    const { inPlace } = await attack(6, 2, 3);
    expect(await rebuild(inPlace)).toEqual({ status: 'conflict', gaveUp: false });
  });
});

test('unrelated forgeries are located with one spare more than there are of them', async () => {
  const { message, blocks } = await sampleBlocks(2000, 12);
  await expectMessage(
    blocks.map((block, i) => (i % 190 === 7 ? forge(block, i) : block)),
    message,
    0,
  );
});

test('forgeries of different bytes are located with as many spares as there are of them', async () => {
  const { message, blocks } = await sampleBlocks(2000, 4);
  const forged = blocks.map((block, i) =>
    i % 500 === 250 ? forge(block, (i - 250) / 500, 'ownByte') : block,
  );
  await expectMessage(forged, message, 0);
});

test('a forged spare is not used while the data links suffice', async () => {
  const { message, blocks } = await sampleBlocks(10, 1);
  await expectMessage([forge(blocks[10]), ...blocks.slice(0, 10)], message, 0);
});

test('the search ends at its limit', async () => {
  const { blocks } = await sampleBlocks(10);
  const flood = blocks.flatMap((block) => Array.from({ length: 60 }, (_, i) => forge(block, i)));
  expect(await rebuild(shuffled([...flood, ...blocks]))).toEqual({ status: 'conflict', gaveUp: true });
});

test('two versions of a block with no hash behind it are a conflict', async () => {
  const block: Block = { form: 'qt', id: 'a', number: 1, total: 1, size: 0, shard: Uint8Array.of(1, 2) };
  expect(await rebuild([block, forge(block)])).toEqual({ status: 'conflict', gaveUp: false });
});
