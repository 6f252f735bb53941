// The one way into the Inbox, for pages, pastes, files and clicked links alike.
import { toFailure } from '../../errors.ts';
import type { InboxMessage, Intake, Source } from '../../model.ts';
import { type Find, findMessagesIn } from '../../receiving/finds.ts';
import { keyFor, newMessage, receive } from '../../receiving/merge.ts';
import { slot } from '../../session.ts';
import { announce } from '../changes.ts';
import { announceInbox } from '../pages/badge.ts';
import { findSent } from '../send/outbox.ts';
import { diskShelf } from './disk-shelf.ts';
import { privateShelf } from './private-shelf.ts';
import { checkRoom, type Origin } from './quota.ts';
import { inboxTurn } from './shelf.ts';

const MAX_LISTED_SITES = 20;
const NO_ROOM = ['site-quota', 'inbox-full', 'storage-full', 'private-storage-full'];

/** Set while the last write failed for want of space. It cannot be noted on the full disk. */
export const storageFull = slot<boolean>('storage-full');

async function begin(key: string, { header }: Find): Promise<InboxMessage> {
  const sent = await findSent(header.id);
  const own = sent?.total === header.total && (header.size === 0 || sent.size === header.size);
  return { ...newMessage(key, header), own };
}

export async function noteSiteAtQuota(source: Source, isPrivate: boolean): Promise<void> {
  const shelf = isPrivate ? privateShelf : diskShelf;
  const sites = await shelf.sitesAtQuota();
  if (sites.includes(source)) return;
  await shelf.setSitesAtQuota([...sites, source].slice(-MAX_LISTED_SITES));
  await announce('inbox');
}

/** Scans a text and stores its links. A message that is refused does not stop the others. */
export function takeText(text: string, origin: Origin): Promise<Intake> {
  return inboxTurn(async () => {
    const shelf = origin.isPrivate ? privateShelf : diskShelf;
    const { finds, problems } = findMessagesIn(text);
    const intake: Intake = { keys: [], added: 0, problems };
    if (finds.size === 0) return intake;

    const known = new Map((await shelf.list()).map((message) => [message.key, message]));
    let hasChanged = false;
    for (const [bareKey, find] of finds) {
      const key = keyFor(find, shelf.keyPrefix + bareKey, (each) => known.get(each));
      const before = known.get(key);
      // Once there is no room for one message, there is none for a further one either.
      if (!before && NO_ROOM.includes(intake.refusal?.code ?? '')) continue;
      try {
        const stored = {
          message: before ?? (await begin(key, find)),
          batches: () => shelf.batches(key),
          checkRoom: (bytes: number) => checkRoom([...known.values()], origin, bytes, !before),
        };
        const { update, added } = await receive(stored, find, origin);
        if (update) {
          await shelf.save(update);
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
