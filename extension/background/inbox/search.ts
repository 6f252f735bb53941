import { assemble } from '../../receiving/merge.ts';
import { announceInbox } from '../pages/badge.ts';
import { inboxTurn, shelfOf } from './shelf.ts';

/** Searches for the genuine links up to the limit. That takes seconds, so it does not hold up the Inbox's queue. */
export async function searchInFull(key: string): Promise<void> {
  const shelf = shelfOf(key);
  const [before, batches] = await inboxTurn(() => Promise.all([shelf.get(key), shelf.batches(key)]));
  if (!before?.isSearchPending) return;
  const update = await assemble(before, batches);
  await inboxTurn(async () => {
    const now = await shelf.get(key);
    if (!now || now.state === 'complete') return;
    // A failure says nothing about links that have come since.
    if (update.body || now.updatedAt === before.updatedAt) {
      await shelf.save({ ...update, message: { ...update.message, sightings: now.sightings } });
    }
  });
  await announceInbox();
}
