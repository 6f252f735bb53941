// The one way into the Inbox, for pages, pastes, files and clicked links alike.
import { split } from '../../../src/links/split.ts';
import { encrypt } from '../../../src/pgp/encrypt.ts';
import { toFailure } from '../../errors.ts';
import type { InboxMessage, Intake, Source } from '../../model.ts';
import { type Find, findMessagesIn } from '../../receiving/finds.ts';
import { assemble, newMessage, receive } from '../../receiving/merge.ts';
import { slot } from '../../session.ts';
import { announce } from '../changes.ts';
import { updateBadges } from '../pages/badge.ts';
import { diskShelf } from './disk-shelf.ts';
import { privateShelf } from './private-shelf.ts';
import { checkRoom, type Origin } from './quota.ts';
import { inboxTurn, type Shelf, shelfOf } from './shelf.ts';

const MAX_LISTED_SITES = 20;

/** Set while the last write failed for want of space. It cannot be noted on the full disk. */
export const storageFull = slot<boolean>('storage-full');

/** Stores what is new in a find. `known` is the shelf's list, kept current. Returns the links added. */
async function store(
  shelf: Shelf,
  known: Map<string, InboxMessage>,
  key: string,
  find: Find,
  origin: Origin,
): Promise<number> {
  const stored = {
    message: known.get(key) ?? newMessage(key, find.header),
    batches: () => shelf.batches(key),
    checkRoom: (bytes: number) => checkRoom([...known.values()], origin, bytes, !known.has(key)),
  };
  const { update, added } = await receive(stored, find, origin);
  if (update) {
    await shelf.save(update);
    known.set(key, update.message);
  }
  return added;
}

/** Finishes a search for forgeries of which a page was allowed only the beginning. */
export function searchInFull(key: string): Promise<void> {
  return inboxTurn(async () => {
    const shelf = shelfOf(key);
    const message = await shelf.get(key);
    if (!message?.isSearchPending) return;
    await shelf.save(await assemble(message, await shelf.batches(key)));
    await Promise.all([announce('inbox'), updateBadges()]);
  });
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
    for (const [bareKey, find] of finds) {
      const key = shelf.keyPrefix + bareKey;
      // Once there is no room for a new message, there is none for the next new one either.
      const isFull = intake.refusal?.code === 'site-quota' || intake.refusal?.code === 'inbox-full';
      if (isFull && !known.has(key)) continue;
      try {
        intake.added += await store(shelf, known, key, find, origin);
      } catch (error) {
        intake.refusal = toFailure(error);
      }
      if (known.has(key)) intake.keys.push(key);
    }

    const code = intake.refusal?.code;
    if (code === 'site-quota') await noteSiteAtQuota(origin.source, origin.isPrivate);
    if (code?.endsWith('storage-full')) await storageFull.set(true);
    else if (intake.added > 0) await storageFull.clear();
    await Promise.all([announce('inbox'), updateBadges()]);
    return intake;
  });
}

/** The welcome page's sample takes the same road as a real message. */
export async function addSample(text: string, passphrase: string): Promise<Intake> {
  const links = await split(await encrypt({ text, files: [] }, { passphrase }), {
    maxLength: 200,
    spares: 0,
  });
  return takeText(links.join('\n'), { source: 'sample', isPrivate: false, byUser: true });
}
