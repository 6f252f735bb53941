import type { Bytes } from '../../../src/common/index.ts';
import type { InboxMessage } from '../../shared/index.ts';
import { database, write } from '../database.ts';
import { getPreference, setPreference } from '../preferences.ts';
import type { InboxStore } from './store.ts';

/** A message that was just completed is inspected and decrypted next, and each would read it again. */
let lastBody: { key: string; body: Bytes } | undefined;

export const diskStore: InboxStore = {
  keyPrefix: '',

  async list(limit) {
    const byAge = (await database()).transaction('inbox').store.index('updatedAt');
    if (limit === undefined) return (await byAge.getAll()).reverse();
    const messages: InboxMessage[] = [];
    for await (const cursor of byAge.iterate(null, 'prev')) {
      if (messages.length === limit) break;
      messages.push(cursor.value);
    }
    return messages;
  },

  count: async () => (await database()).count('inbox'),
  get: async (key) => (await database()).get('inbox', key),
  batches: async (key) => (await database()).getAllFromIndex('batches', 'key', key),

  async body(key) {
    if (lastBody?.key === key) return lastBody.body;
    const body = await (await database()).get('inboxBodies', key);
    if (body) lastBody = { key, body };
    return body;
  },

  async save({ message, replaceBatches, batches = [], body }) {
    const { key } = message;
    await write(['inbox', 'batches', 'inboxBodies'], async (transaction) => {
      const store = transaction.objectStore('batches');
      const outdated = replaceBatches ? await store.index('key').getAllKeys(key) : [];
      await Promise.all([
        ...outdated.map((id) => store.delete(id)),
        ...batches.map((batch) => store.add({ ...batch, key })),
        body && transaction.objectStore('inboxBodies').put(body, key),
        transaction.objectStore('inbox').put(message),
      ]);
    });
    if (body) lastBody = { key, body };
  },

  async remove(key) {
    await write(['inbox', 'batches', 'inboxBodies'], async (transaction) => {
      const store = transaction.objectStore('batches');
      await Promise.all([
        ...(await store.index('key').getAllKeys(key)).map((id) => store.delete(id)),
        transaction.objectStore('inboxBodies').delete(key),
        transaction.objectStore('inbox').delete(key),
      ]);
    });
    lastBody = undefined;
  },

  sitesAtQuota: async () => (await getPreference('sitesAtQuota')) ?? [],
  setSitesAtQuota: (sites) => setPreference('sitesAtQuota', sites),
};
