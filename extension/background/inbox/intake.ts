// The one way into the Inbox, for pages, pastes, files and clicked links alike.
import { type Block, messageKey } from '../../../src/chunks/block.ts';
import { scan } from '../../../src/links/scan.ts';
import { split } from '../../../src/links/split.ts';
import { encrypt } from '../../../src/pgp/encrypt.ts';
import { toFailure } from '../../errors.ts';
import type { Damage, InboxMessage, Intake, LooseProblem, Source } from '../../model.ts';
import { slot } from '../../session.ts';
import { announce } from '../changes.ts';
import type { Batch } from '../database.ts';
import { updateBadges } from '../pages/badge.ts';
import { diskShelf } from './disk-shelf.ts';
import { assemble, freshShards, mayBeComplete, withLinks, withSighting } from './merge.ts';
import { privateShelf } from './private-shelf.ts';
import { checkRoom, type Origin } from './quota.ts';
import { inboxTurn, type Shelf, type Update } from './shelf.ts';

type Header = Pick<Block, 'form' | 'id' | 'total' | 'size'>;

interface Find {
  header: Header;
  shards: Batch['shards'];
  damage: Damage[];
}

const MAX_LISTED_SITES = 20;

/** Set while the last write failed for want of space. It cannot be noted on the full disk. */
export const storageFull = slot<boolean>('storage-full');

function sortFinds(text: string): { finds: Map<string, Find>; problems: LooseProblem[] } {
  const finds = new Map<string, Find>();
  const findOf = ({ form, id, total, size }: Header): Find => {
    const key = messageKey({ form, id, total, size });
    const find = finds.get(key) ?? { header: { form, id, total, size }, shards: [], damage: [] };
    finds.set(key, find);
    return find;
  };
  const scanned = scan(text);
  for (const block of scanned.blocks) findOf(block).shards.push({ number: block.number, shard: block.shard });
  const problems = new Map<string, LooseProblem>();
  for (const problem of scanned.problems) {
    if (!('key' in problem)) problems.set(problem.kind, problem);
    else
      findOf(problem).damage.push({
        number: problem.number,
        kind: problem.kind,
        keptLength: problem.keptLength,
      });
  }
  return { finds, problems: [...problems.values()] };
}

function newMessage(key: string, header: Header): InboxMessage {
  const lists = { present: [], damaged: [], conflicts: [], rebuilt: [], sightings: [] };
  return { key, ...header, ...lists, state: 'incomplete', updatedAt: Date.now() };
}

/** Stores what is new in a find. `known` is the shelf's list, kept current. Returns the links added. */
async function store(
  shelf: Shelf,
  known: Map<string, InboxMessage>,
  key: string,
  find: Find,
  origin: Origin,
) {
  const before = known.get(key);
  const { source, byUser } = origin;
  let message = before ?? newMessage(key, find.header);
  const isComplete = message.state === 'complete';

  // Reading the stored links back is the costly part, and most new links can do without it.
  let stored: Promise<Batch[]> | undefined;
  const storedBatches = (): Promise<Batch[]> => (stored ??= shelf.batches(key));
  const present = new Set(message.present);
  const shards = isComplete ? [] : find.shards;
  const repeats = shards.some(({ number }) => present.has(number));
  const { fresh, overLimit } = freshShards(repeats ? await storedBatches() : [], { source, byUser, shards });

  const bytes = fresh.reduce((sum, { shard }) => sum + Math.max(1, shard.length), 0);
  checkRoom([...known.values()], origin, bytes, !before);

  const numbers = fresh.map(({ number }) => number);
  if (!isComplete) message = withLinks(message, numbers, find.damage);
  message = { ...message, sightings: withSighting(message.sightings, source, bytes, Date.now()) };
  if (overLimit) message.limit = 'versions';
  if (fresh.length > 0) message.updatedAt = Date.now();
  if (fresh.length === 0 && JSON.stringify(message) === JSON.stringify(before)) return 0;

  const batches = fresh.length > 0 ? [{ source, byUser, shards: fresh }] : [];
  let update: Update = { message };
  if (fresh.length > 0 && mayBeComplete(message)) {
    update = await assemble(message, [...(await storedBatches()), ...batches]);
  }
  await shelf.save(update.body ? update : { ...update, batches });
  known.set(key, update.message);
  return fresh.length;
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
    const { finds, problems } = sortFinds(text);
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
