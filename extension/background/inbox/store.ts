import type { Bytes } from '../../../src/common/index.ts';
import type { Batch, Update } from '../../records/index.ts';
import type { InboxMessage } from '../../shared/index.ts';

/** Where received messages are kept. Each change happens whole or not at all. */
export interface InboxStore {
  /** What sets this store's message keys apart from the other's. */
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
