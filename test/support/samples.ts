import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { type Block, cutBlocks } from '../../src/chunks/index.ts';

/** Bytes that look random and depend only on the seed. */
export function noise(length: number, seed: number | string = 0) {
  return new Uint8Array(createHash('shake256', { outputLength: length }).update(String(seed)).digest());
}

export function shuffled<Item>(items: readonly Item[], seed = 0): Item[] {
  const ranks = new Uint32Array(noise(4 * items.length, `order ${seed}`).buffer);
  return [...items.keys()].sort((a, b) => ranks[a] - ranks[b]).map((i) => items[i]);
}

/** An OpenPGP message as far as framing goes: a passphrase packet, and a data packet of noise. */
export function framedMessage(length: number, seed: number | string = 0) {
  const message = noise(21 + length, seed);
  message.set([0x8c, 13, 4, 9, 3, 8]);
  message.set([0xd2, 255, 0, 0, 0, 0, 1], 15);
  new DataView(message.buffer).setUint32(17, length);
  return message;
}

export const hexOf = (bytes: Uint8Array) => Buffer.from(bytes).toString('hex');
export const fromHex = (hex: string) => new Uint8Array(Buffer.from(hex, 'hex'));

export const vectorPath = (name: string) => fileURLToPath(new URL(`../vectors/${name}`, import.meta.url));
export const vector = (name: string) => new Uint8Array(readFileSync(vectorPath(name)));
export const jsonVector = (name: string) => JSON.parse(readFileSync(vectorPath(name), 'utf8'));

/** The data blocks of a message of noise, and then its spares. */
export async function sampleBlocks(total: number, spares = 0, shardBytes = 40, seed: number | string = 0) {
  const message = noise(total * shardBytes - 1, seed);
  const { block } = await cutBlocks(message, total);
  return { message, blocks: Array.from({ length: total + spares }, (_, i) => block(i + 1)) };
}

/** Ways to change a shard. `sameBit` is the hardest to locate, since all its forgeries look alike. */
export const FORGERIES = {
  noise: (shard: Uint8Array, seed: number) => noise(shard.length, `forged ${seed}`),
  sameBit: (shard: Uint8Array) => shard.map((byte, at) => (at === 0 ? byte ^ 1 : byte)),
  ownByte: (shard: Uint8Array, seed: number) =>
    shard.map((byte, at) => (at === (2 * seed) % shard.length ? byte ^ 0x55 : byte)),
};

export function forge(block: Block, seed = 0, kind: keyof typeof FORGERIES = 'noise'): Block {
  return { ...block, shard: FORGERIES[kind](block.shard, seed) };
}
