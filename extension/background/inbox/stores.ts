import { createQueue } from '../../../src/common/index.ts';
import { type InboxMessage, PRIVATE_PREFIX } from '../../shared/index.ts';
import { diskStore } from './disk-store.ts';
import { privateStore } from './private-store.ts';
import type { InboxStore } from './store.ts';

export const STORES = [diskStore, privateStore];

/** Every change of a store waits its turn here. */
export const inboxTurn = createQueue();

export function storeOf(key: string): InboxStore {
  return key.startsWith(PRIVATE_PREFIX) ? privateStore : diskStore;
}

/** Those of the messages that still exist. */
export async function findMessages(keys: readonly string[]): Promise<InboxMessage[]> {
  const messages = await Promise.all(keys.map((key) => storeOf(key).get(key)));
  return messages.filter((message) => message !== undefined);
}
