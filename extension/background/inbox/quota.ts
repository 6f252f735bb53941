// Nothing is ever pushed out of the Inbox to make room: what does not fit is refused.
import { MAX_MESSAGES_IN_PROGRESS } from '../../../src/common/index.ts';
import type { Batch } from '../../records/index.ts';
import {
  ALL_SITES_QUOTA,
  type InboxMessage,
  PRIVATE_SITES_QUOTA,
  refusal,
  SITE_QUOTA,
  type Source,
} from '../../shared/index.ts';

export type Origin = Omit<Batch, 'shards'> & { isPrivate: boolean };

const USER_SOURCES: Source[] = ['pasted', 'file', 'chosen', 'sample'];

const isSite = (source: Source): boolean => !USER_SOURCES.includes(source);

function usage(messages: readonly InboxMessage[], counts: (source: Source) => boolean): typeof SITE_QUOTA {
  const used = { messages: 0, bytes: 0 };
  for (const { sightings, openedAt, own, state } of messages) {
    if (openedAt || (own && state === 'complete')) continue;
    // A message counts against the source that brought it first.
    const first = sightings.find(({ bytes }) => bytes > 0) ?? sightings[0];
    if (first && counts(first.source)) used.messages++;
    for (const { source, bytes } of sightings) if (counts(source)) used.bytes += bytes;
  }
  return used;
}

function usageOf(messages: readonly InboxMessage[], site: Source): typeof SITE_QUOTA {
  return usage(messages, (source) => source === site);
}

/** The site whose clearing would make the most room. */
function largestHolder(messages: readonly InboxMessage[]): Source | undefined {
  const sites = new Set(
    messages.flatMap(({ sightings }) => sightings.map(({ source }) => source).filter(isSite)),
  );
  const shares = [...sites].map((site) => {
    const used = usageOf(messages, site);
    return { site, share: Math.max(used.messages / SITE_QUOTA.messages, used.bytes / SITE_QUOTA.bytes) };
  });
  return shares.sort((a, b) => b.share - a.share)[0]?.site;
}

/** Throws unless there is room for so many more bytes, in a new message or a known one. */
export function checkRoom(
  messages: readonly InboxMessage[],
  origin: Origin,
  bytes: number,
  isNew: boolean,
): void {
  const exceeds = (used: typeof SITE_QUOTA, quota: typeof SITE_QUOTA): boolean =>
    (isNew && used.messages >= quota.messages) || (bytes > 0 && used.bytes + bytes > quota.bytes);

  if (origin.byUser) {
    // What sites brought is left out, so that they cannot crowd out a paste.
    const inProgress = messages.filter(({ state }) => state !== 'complete');
    if (isNew && usage(inProgress, (source) => !isSite(source)).messages >= MAX_MESSAGES_IN_PROGRESS) {
      throw refusal('inbox-full', { limit: MAX_MESSAGES_IN_PROGRESS });
    }
    return;
  }
  const limit = SITE_QUOTA.messages;
  if (exceeds(usageOf(messages, origin.source), SITE_QUOTA))
    throw refusal('site-quota', { limit, source: origin.source });
  if (exceeds(usage(messages, isSite), origin.isPrivate ? PRIVATE_SITES_QUOTA : ALL_SITES_QUOTA)) {
    throw refusal('site-quota', { limit, source: largestHolder(messages) ?? origin.source });
  }
}
