// What was found in private windows. It stays in the session's memory and never reaches the disk.
import { MIB } from '../../../src/common/index.ts';
import { slot } from '../../platform/index.ts';
import type { Batch } from '../../records/index.ts';
import { type InboxMessage, PRIVATE_PREFIX, refusal } from '../../shared/index.ts';
import type { InboxStore } from './store.ts';

/** The session holds 10 MiB in all, and drafts and unlocked keys must always find room. */
const MAX_CHARS = 4 * MIB;

type PackedBatch = Omit<Batch, 'shards'> & { shards: { number: number; base64: string }[] };

interface Entry {
  message: InboxMessage;
  batches: PackedBatch[];
  body?: string;
}

const entries = slot<Record<string, Entry>>('messages', { isPrivate: true });
const sitesAtQuota = slot<string[]>('sites-at-quota', { isPrivate: true });

const load = async (): Promise<Record<string, Entry>> => (await entries.get()) ?? {};

function pack(batch: Batch): PackedBatch {
  return {
    ...batch,
    shards: batch.shards.map(({ number, shard }) => ({ number, base64: shard.toBase64() })),
  };
}

function unpack(batch: PackedBatch): Batch {
  const shards = batch.shards.map(({ number, base64 }) => ({ number, shard: Uint8Array.fromBase64(base64) }));
  return { ...batch, shards };
}

export const privateStore: InboxStore = {
  keyPrefix: PRIVATE_PREFIX,

  async list(limit) {
    const messages = Object.values(await load()).map(({ message }) => message);
    return messages.sort((a, b) => b.updatedAt - a.updatedAt).slice(0, limit);
  },

  count: async () => Object.keys(await load()).length,
  get: async (key) => (await load())[key]?.message,
  batches: async (key) => (await load())[key]?.batches.map(unpack) ?? [],

  async body(key) {
    const body = (await load())[key]?.body;
    return body === undefined ? undefined : Uint8Array.fromBase64(body);
  },

  async save({ message, replaceBatches, batches = [], body }) {
    const all = await load();
    const before = all[message.key];
    all[message.key] = {
      message,
      batches: [...(replaceBatches ? [] : (before?.batches ?? [])), ...batches.map(pack)],
      body: body?.toBase64() ?? before?.body,
    };
    const grows = body !== undefined || (batches.length > 0 && !replaceBatches) || !before;
    if (grows && JSON.stringify(all).length > MAX_CHARS) throw refusal('private-storage-full');
    await entries.set(all);
  },

  async remove(key) {
    const { [key]: _removed, ...rest } = await load();
    await entries.set(rest);
  },

  sitesAtQuota: async () => (await sitesAtQuota.get()) ?? [],
  setSitesAtQuota: (sites) => sitesAtQuota.set(sites),
};
