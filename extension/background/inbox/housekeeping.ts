// The ways out of the Inbox.
import browser from 'webextension-polyfill';
import type { InboxMessage, Source } from '../../model.ts';
import { reduceTo } from '../../receiving/merge.ts';
import { announceInbox } from '../pages/badge.ts';
import { getSettings } from '../preferences.ts';
import { diskShelf } from './disk-shelf.ts';
import { storageFull } from './intake.ts';
import { closeMessage } from './opening.ts';
import { clearPrivateShelf, privateShelf } from './private-shelf.ts';
import { inboxTurn, SHELVES, type Shelf, shelfOf } from './shelf.ts';

export const EXPIRY_ALARM = 'expiry';

const DAY_MS = 86_400_000;

async function tidy(work: () => Promise<void>): Promise<void> {
  await inboxTurn(work);
  await announceInbox();
}

export async function deleteMessage(key: string): Promise<void> {
  await tidy(async () => {
    await shelfOf(key).remove(key);
    await storageFull.clear();
  });
  await closeMessage(key);
}

/** Takes a source's links out of a message. What other sources brought, or the user opened, stays. */
async function withdraw(shelf: Shelf, before: InboxMessage, source: Source): Promise<void> {
  const sightings = before.sightings.filter((sighting) => sighting.source !== source);
  if (before.openedAt || sightings.length === before.sightings.length) return;
  if (sightings.length === 0) return shelf.remove(before.key);
  if (before.state === 'complete') return shelf.save({ message: { ...before, sightings } });

  const batches = (await shelf.batches(before.key)).filter((batch) => batch.source !== source);
  await shelf.save(await reduceTo({ ...before, sightings }, batches));
}

export function dismissQuota(source: Source): Promise<void> {
  return tidy(async () => {
    for (const shelf of SHELVES)
      await shelf.setSitesAtQuota((await shelf.sitesAtQuota()).filter((site) => site !== source));
  });
}

export async function clearSite(source: Source): Promise<void> {
  await inboxTurn(async () => {
    for (const shelf of SHELVES)
      for (const message of await shelf.list()) await withdraw(shelf, message, source);
    await storageFull.clear();
  });
  await dismissQuota(source);
}

/** Removes the incomplete messages that have had no new link for the time set in Settings. */
export function expireMessages(): Promise<void> {
  return tidy(async () => {
    const oldest = Date.now() - (await getSettings()).expiryDays * DAY_MS;
    for (const { key, state, updatedAt } of await diskShelf.list()) {
      if (state !== 'complete' && updatedAt < oldest) await diskShelf.remove(key);
    }
  });
}

/** Like the browser, forgets what private windows saw when the last of them closes. */
export async function forgetPrivateMessages(): Promise<void> {
  if ((await browser.windows.getAll()).some(({ incognito }) => incognito)) return;
  const messages = await privateShelf.list();
  await tidy(clearPrivateShelf);
  for (const { key } of messages) await closeMessage(key);
}
