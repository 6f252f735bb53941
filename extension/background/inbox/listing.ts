import type { Bytes } from '../../../src/bytes.ts';
import { inspect } from '../../../src/pgp/inspect.ts';
import { refusal, toFailure } from '../../errors.ts';
import type { Access, InboxList, InboxMessage } from '../../model.ts';
import { previewKeys } from '../keys/importing.ts';
import { keysForMessage } from '../keys/keyring.ts';
import { storageFull } from './intake.ts';
import { bodyOf, showOpened } from './opening.ts';
import { SHELVES, shelfOf } from './shelf.ts';

export async function listInbox(limit: number): Promise<InboxList> {
  const [lists, counts, sites, isFull] = await Promise.all([
    Promise.all(SHELVES.map((shelf) => shelf.list(limit))),
    Promise.all(SHELVES.map((shelf) => shelf.count())),
    Promise.all(SHELVES.map((shelf) => shelf.sitesAtQuota())),
    storageFull.get(),
  ]);
  const newestFirst = lists.flat().sort((a, b) => b.updatedAt - a.updatedAt);
  return {
    messages: newestFirst.slice(0, limit),
    count: counts.reduce((sum, count) => sum + count),
    sitesAtQuota: [...new Set(sites.flat())],
    storageFull: isFull ?? false,
  };
}

/** Reads only what lies open in the packets: nothing is decrypted or imported here. */
async function accessTo(body: Bytes): Promise<Access> {
  const outside = await inspect(body);
  switch (outside.kind) {
    case 'encrypted': {
      const { passphrase, keyIds, hiddenRecipients } = outside;
      const keys = await keysForMessage(outside);
      if (passphrase || keys.length > 0) return { kind: 'locked', passphrase, keys };
      return { kind: 'not-for-you', keyIds, hiddenRecipients };
    }
    case 'unencrypted':
      return { kind: 'unencrypted' };
    case 'public-key':
      return { kind: 'public-key', cards: await previewKeys(body) };
    case 'secret-key':
      throw refusal('secret-key-in-links');
    case 'unknown':
      throw refusal('not-openpgp');
  }
}

export async function getMessage(key: string): Promise<{ message: InboxMessage; access?: Access }> {
  const message = await shelfOf(key).get(key);
  if (!message) throw refusal('message-gone');
  if (message.state !== 'complete') return { message };
  try {
    const opened = await showOpened(key);
    return { message, access: opened ? { kind: 'opened', opened } : await accessTo(await bodyOf(key)) };
  } catch (error) {
    return { message, access: { kind: 'refused', failure: toFailure(error) } };
  }
}
