import browser from 'webextension-polyfill';
import type { PageMessage, PageReport } from '../../model.ts';
import type { ContentRequests } from '../../protocol.ts';
import { webOrigin } from '../../sites.ts';
import { findMessages } from '../inbox/shelf.ts';
import { findSent } from '../send/outbox.ts';
import { askFrame, injectInto } from './content-script.ts';
import { offersTaken } from './offers.ts';
import { allTabFinds } from './tab-finds.ts';
import { isWatched } from './watch.ts';

const MAX_FRAME_ORIGINS = 10;
const FRAME_PATIENCE_MS = 3000;

/** A frame that is busy must not keep the page's own links from the user. */
function collect(tabId: number, frameId: number): Promise<ContentRequests['collect']['reply'] | undefined> {
  const reply = askFrame(tabId, frameId, 'collect', {});
  if (frameId === 0) return reply;
  return Promise.race([reply, new Promise<undefined>((resolve) => setTimeout(resolve, FRAME_PATIENCE_MS))]);
}

export async function pageMessages(tabId: number): Promise<PageMessage[]> {
  const messages = await findMessages((await allTabFinds())[tabId]?.keys ?? []);
  return Promise.all(
    messages.map(async (message) => ({ ...message, own: Boolean(await findSent(message.id)) })),
  );
}

/** Gathers the links on a tab's page, and leaves the content script watching it. */
export async function gatherPage(tabId: number): Promise<PageReport> {
  const [tab, frameIds] = await Promise.all([browser.tabs.get(tabId), injectInto(tabId)]);
  const replies = await Promise.all(frameIds.map((frameId) => collect(tabId, frameId)));
  const frames = replies.filter((reply) => reply !== undefined);
  await offersTaken(tabId);

  const reached = new Set(frames.map(({ origin }) => origin));
  const embedded = new Set(
    frames.flatMap(({ frameOrigins }) => frameOrigins.flatMap((each) => webOrigin(each) ?? [])),
  );
  const origin = webOrigin(tab.url);
  return {
    page: `${tabId} ${tab.url}`,
    readable: frames.length > 0,
    origin,
    isPrivate: tab.incognito,
    watched: origin !== undefined && (await isWatched(origin)),
    messages: await pageMessages(tabId),
    problems: (await allTabFinds())[tabId]?.problems ?? [],
    unreachableFrames: [...embedded].filter((each) => !reached.has(each)).slice(0, MAX_FRAME_ORIGINS),
  };
}
