import { expect, test } from 'vitest';
import type { Block } from '../../src/chunks/index.ts';
import {
  MAX_HELD_BYTES,
  MAX_MESSAGE_BYTES,
  MAX_MESSAGES_IN_PROGRESS,
  MAX_VERSIONS,
} from '../../src/common/index.ts';
import { createAssembler } from '../../src/receive/index.ts';
import { forge, sampleBlocks } from '../support/samples.ts';

const qtBlock = (id: number, shard = new Uint8Array(1), number = 1): Block => ({
  form: 'qt',
  id: `m${id}`,
  number,
  total: 2,
  size: 0,
  shard,
});

test('says added, repeated, conflicting, and complete exactly once', async () => {
  const { message, blocks } = await sampleBlocks(3, 1);
  const assembler = createAssembler();
  const arrivals = [blocks[2], blocks[2], forge(blocks[2]), blocks[0], blocks[3], blocks[1]];
  const results = await Promise.all(arrivals.map((block) => assembler.add(block)));
  expect(results.map(({ status }) => status).join()).toBe(
    'added,repeated,conflicting,added,complete,repeated',
  );
  expect(results[4]).toEqual({ status: 'complete', id: blocks[0].id, message });
  expect(assembler.pending()).toEqual([]);
});

test('tells how far each message has come', async () => {
  const { blocks } = await sampleBlocks(5, 1);
  const assembler = createAssembler();
  for (const block of [blocks[5], blocks[1], forge(blocks[1])]) await assembler.add(block);
  expect(assembler.pending()).toMatchObject([
    { present: [2, 6], missing: [1, 3, 4, 5], conflicting: [2], needed: 3 },
  ]);
});

test.each(['before', 'after'])('a flood of versions %s the real link does not push it out', async (when) => {
  const { message, blocks } = await sampleBlocks(2);
  const flood = Array.from({ length: 3 * MAX_VERSIONS }, (_, i) => forge(blocks[0], i));
  const assembler = createAssembler();
  for (const block of when === 'before' ? [...flood, blocks[0]] : [blocks[0], ...flood])
    await assembler.add(block);
  expect(await assembler.add(blocks[1])).toMatchObject({ message });
});

test('settle finds what the brief search of add does not', async () => {
  const { message, blocks } = await sampleBlocks(1200, 1);
  const assembler = createAssembler();
  for (const block of blocks.with(600, forge(blocks[600]))) {
    expect((await assembler.add(block)).status).not.toBe('complete');
  }
  expect(await assembler.settle()).toMatchObject([{ message }]);
});

test('refuses one message too many, and still finishes the others', async () => {
  const assembler = createAssembler();
  for (let id = 0; id < MAX_MESSAGES_IN_PROGRESS; id++) await assembler.add(qtBlock(id));
  await expect(assembler.add(qtBlock(-1))).rejects.toMatchObject({
    code: 'too-many-messages',
    details: { limit: MAX_MESSAGES_IN_PROGRESS },
  });
  expect(await assembler.add(qtBlock(0, undefined, 2))).toMatchObject({ status: 'complete' });
});

test('with onDrop, gives up the message that has waited longest', async () => {
  const dropped: string[] = [];
  const assembler = createAssembler({ onDrop: ({ id }) => dropped.push(id) });
  for (let id = 0; id < MAX_MESSAGES_IN_PROGRESS; id++) await assembler.add(qtBlock(id));
  for (const id of [0, -1, -2]) await assembler.add(qtBlock(id));
  expect(dropped).toEqual(['m1', 'm2']);
  expect(assembler.pending()).toHaveLength(MAX_MESSAGES_IN_PROGRESS);
});

test('limits the bytes held, and the size of a message that states none', async () => {
  const shard = new Uint8Array(MAX_MESSAGE_BYTES - 1024);
  const assembler = createAssembler();
  for (let id = 0; id < MAX_HELD_BYTES / MAX_MESSAGE_BYTES; id++) await assembler.add(qtBlock(id, shard));
  await expect(assembler.add(qtBlock(-1, shard))).rejects.toMatchObject({ code: 'too-much-held' });
  await expect(assembler.add(qtBlock(0, new Uint8Array(1025), 2))).rejects.toMatchObject({
    code: 'message-too-large',
  });
});

test.each([{ number: 0 }, { total: 1.5 }, { id: '../x' }, { shard: new Uint8Array(2) }])(
  'refuses a block with %o',
  async (change) => {
    const { blocks } = await sampleBlocks(2);
    await expect(createAssembler().add({ ...blocks[0], ...change })).rejects.toMatchObject({
      code: 'bad-block',
    });
  },
);
