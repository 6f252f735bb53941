import type { Runtime } from 'webextension-polyfill';
import { SITE_RATE } from '../../limits.ts';
import { webOrigin } from '../../sites.ts';
import { joinApart } from '../../slices.ts';
import { noteSiteAtQuota, takeText } from '../inbox/intake.ts';
import { inboxTurn } from '../inbox/shelf.ts';
import { createQueue } from '../queue.ts';
import { updateBadges } from './badge.ts';
import { createRateLimit } from './rate.ts';
import { noteFinds } from './tab-finds.ts';

const mayOffer = createRateLimit(SITE_RATE);
// Offers enter the Inbox's own queue one at a time, so the user's acts never wait behind a flood.
const inTurn = createQueue();
const beingNoted = new Set<string>();

function noteFlood(source: string, isPrivate: boolean): void {
  if (beingNoted.has(source)) return;
  beingNoted.add(source);
  void inboxTurn(() => noteSiteAtQuota(source, isPrivate)).finally(() => beingNoted.delete(source));
}

/** Takes a content script's tokens in the background. Nothing about the outcome goes back. */
export function takeOffer(tokens: string[], sender: Runtime.MessageSender & { origin?: string }): void {
  const { id: tabId, incognito: isPrivate = false, url } = sender.tab ?? {};
  if (tabId === undefined) return;
  // A frame without an origin of its own is charged to the page around it.
  const source = webOrigin(sender.origin) ?? webOrigin(sender.url) ?? webOrigin(url) ?? 'local';
  const characters = tokens.reduce((sum, token) => sum + token.length, 0);
  if (!mayOffer(source, { offers: 1, links: tokens.length, characters })) {
    noteFlood(source, isPrivate);
    return;
  }
  void inTurn(async () => {
    await noteFinds(tabId, await takeText(joinApart(tokens), { source, isPrivate, byUser: false }));
    await updateBadges();
  });
}

/** Resolves when all offers so far are stored. */
export function offersTaken(): Promise<void> {
  return inTurn(async () => undefined);
}
