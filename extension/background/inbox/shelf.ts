import type { Bytes } from '../../../src/bytes.ts';
import { createQueue } from '../../../src/queue.ts';
import { type InboxMessage, PRIVATE_PREFIX } from '../../model.ts';
import type { Batch } from '../../receiving/batches.ts';
import type { Update } from '../../receiving/merge.ts';
import { diskShelf } from './disk-shelf.ts';
import { privateShelf } from './private-shelf.ts';

/** Where received messages are kept. Each change happens whole or not at all. */
export interface Shelf {
  /** What sets this shelf's message keys apart from the other's. */
  keyPrefix: string;
  /** Newest first. */
  list(limit?: number): Promise<InboxMessage[]>;
  count(): Promise<number>;
  get(key: string): Promise<InboxMessage | undefined>;
  batches(key: string): Promise<Batch[]>;
  body(key: string): Promise<Bytes | undefined>;
  save(update: Update): Promise<void>;
  remove(key: string): Promise<void>;
  sitesAtQuota(): Promise<string[]>;
  setSitesAtQuota(sites: string[]): Promise<void>;
}

export const SHELVES = [diskShelf, privateShelf];

/** Every change of a shelf waits its turn here. */
export const inboxTurn = createQueue();

export function shelfOf(key: string): Shelf {
  return key.startsWith(PRIVATE_PREFIX) ? privateShelf : diskShelf;
}

/** Those of the messages that still exist. */
export async function findMessages(keys: readonly string[]): Promise<InboxMessage[]> {
  const messages = await Promise.all(keys.map((key) => shelfOf(key).get(key)));
  return messages.filter((message) => message !== undefined);
}
