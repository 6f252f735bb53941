// The one way into the Inbox, for pages, pastes, files and clicked links alike.

import { encrypt } from '../../../src/pgp/index.ts';
import { type FoundMessage, scan, sortByMessage } from '../../../src/receive/index.ts';
import { split } from '../../../src/send/index.ts';
import { announceChange, slot } from '../../platform/index.ts';
import { addFound, assemble, keyFor, newMessage } from '../../records/index.ts';
import { type InboxMessage, type Intake, type Source, toFailure } from '../../shared/index.ts';
import { announceInbox } from '../pages/badge.ts';
import { findSent } from '../send/outbox.ts';
import { diskStore } from './disk-store.ts';
import { privateStore } from './private-store.ts';
import { checkRoom, type Origin } from './quota.ts';
import { inboxTurn, storeOf } from './stores.ts';

const MAX_LISTED_SITES = 20;
const NO_ROOM = ['site-quota', 'inbox-full', 'storage-full', 'private-storage-full'];

/** Set while the last write failed for want of space. It cannot be noted on the full disk. */
export const storageFull = slot<boolean>('storage-full');

async function begin(key: string, { header }: FoundMessage): Promise<InboxMessage> {
  const sent = await findSent(header.id);
  const own = sent?.total === header.total && (header.size === 0 || sent.size === header.size);
  return { ...newMessage(key, header), own };
}

export async function noteSiteAtQuota(source: Source, isPrivate: boolean): Promise<void> {
  const store = isPrivate ? privateStore : diskStore;
  const sites = await store.sitesAtQuota();
  if (sites.includes(source)) return;
  await store.setSitesAtQuota([...sites, source].slice(-MAX_LISTED_SITES));
  await announceChange('inbox');
}

/** Scans a text and stores its links. A message that is refused does not stop the others. */
export function takeText(text: string, origin: Origin): Promise<Intake> {
  return inboxTurn(async () => {
    const store = origin.isPrivate ? privateStore : diskStore;
    const { messages, problems } = sortByMessage([scan(text)]);
    const intake: Intake = { keys: [], added: 0, problems };
    if (messages.size === 0) return intake;

    const known = new Map((await store.list()).map((message) => [message.key, message]));
    let hasChanged = false;
    for (const [bareKey, found] of messages) {
      const key = keyFor(found, store.keyPrefix + bareKey, (each) => known.get(each));
      const before = known.get(key);
      // Once there is no room for one message, there is none for a further one either.
      if (!before && NO_ROOM.includes(intake.refusal?.code ?? '')) continue;
      try {
        const stored = {
          message: before ?? (await begin(key, found)),
          batches: () => store.batches(key),
          checkRoom: (bytes: number) => checkRoom([...known.values()], origin, bytes, !before),
        };
        const { update, added } = await addFound(stored, found, origin);
        if (update) {
          await store.save(update);
          known.set(key, update.message);
          hasChanged = true;
        }
        intake.added += added;
      } catch (error) {
        intake.refusal = toFailure(error);
      }
      if (known.has(key)) intake.keys.push(key);
    }

    const { code, details } = intake.refusal ?? {};
    if (code === 'site-quota') await noteSiteAtQuota(String(details?.source), origin.isPrivate);
    if (code === 'storage-full') await storageFull.set(true);
    else if (intake.added > 0) await storageFull.clear();
    if (hasChanged || code === 'storage-full') void announceInbox();
    return intake;
  });
}

/** Searches for the genuine links up to the limit. That takes seconds, so it does not hold up the Inbox's queue. */
export async function searchInFull(key: string): Promise<void> {
  const store = storeOf(key);
  const [before, batches] = await inboxTurn(() => Promise.all([store.get(key), store.batches(key)]));
  if (!before?.isSearchPending) return;
  const update = await assemble(before, batches);
  await inboxTurn(async () => {
    const now = await store.get(key);
    if (!now || now.state === 'complete') return;
    // A failure says nothing about links that have come since.
    if (update.body || now.updatedAt === before.updatedAt) {
      await store.save({ ...update, message: { ...update.message, sightings: now.sightings } });
    }
  });
  await announceInbox();
}

/** The welcome page's sample takes the same road as a real message. */
export async function addSample(text: string, passphrase: string): Promise<Intake> {
  const links = await split(await encrypt({ text, files: [] }, { passphrase }), {
    maxLength: 200,
    spares: 0,
  });
  return takeText(links.join('\n'), { source: 'sample', isPrivate: false, byUser: true });
}
