// A default link points to a host that cannot exist. When a tab heads there, the extension takes over.
import browser from 'webextension-polyfill';
import { refusal, toFailure } from '../../errors.ts';
import type { Errand } from '../../model.ts';
import { mostRelevant } from '../../progress.ts';
import { isFirefox, LINK_ORIGIN } from '../../sites.ts';
import { showInTab } from '../app-tab.ts';
import { takeText } from '../inbox/intake.ts';
import type { Origin } from '../inbox/quota.ts';
import { findMessages } from '../inbox/shelf.ts';
import { createRateLimit } from './rate.ts';

const NEW_TAB_MS = 10_000;
const GO_BACK_MS = 400;

/** A page can follow links by script, and must not be able to pull the user away again and again. */
const mayFollow = createRateLimit({ links: { burst: 30, perSecond: 1 } });

/** One visit raises several events. */
const visits = new Map<number, string>();
const newTabs = new Set<number>();

/** Adds the links in a text, and says where to show the user the result. */
export async function errandForText(text: string, origin: Origin): Promise<Errand> {
  try {
    const { keys, problems, refusal: failure } = await takeText(text, origin);
    const message = mostRelevant(await findMessages(keys));
    if (message) return { route: { screen: 'message', key: message.key }, problems, failure };
    if (!failure && problems.length === 0) throw refusal('no-links');
    return { route: { screen: 'inbox' }, problems, failure };
  } catch (error) {
    return { route: { screen: 'inbox' }, failure: toFailure(error) };
  }
}

export function noteNewTab({ id }: browser.Tabs.Tab): void {
  if (id === undefined) return;
  newTabs.add(id);
  setTimeout(() => newTabs.delete(id), NEW_TAB_MS);
}

/** Puts the tab back as it was before the link: on its previous page, or closed if it had none. */
async function undoVisit(tabId: number, url: string): Promise<void> {
  const hasGoneBack = await browser.tabs.goBack(tabId).then(
    () => true,
    () => false,
  );
  if (hasGoneBack) {
    // Firefox reports success where there is no previous page. Only a new tab is closed on suspicion.
    if (!isFirefox || !newTabs.has(tabId)) return;
    await new Promise((resolve) => setTimeout(resolve, GO_BACK_MS));
    const tab = await browser.tabs.get(tabId);
    if (tab.url !== url || tab.status !== 'complete') return;
  }
  await browser.tabs.remove(tabId);
}

/**
 * The visiting tab is treated alike whatever the Inbox holds, so a page that opened it and keeps
 * an eye on it learns nothing.
 */
export async function takeClickedLink({ id, url, status, incognito }: browser.Tabs.Tab): Promise<void> {
  if (id === undefined) return;
  if (!url?.startsWith(`${LINK_ORIGIN}/`)) {
    visits.delete(id);
    return;
  }
  if (status !== 'complete' || visits.get(id) === url) return;
  visits.set(id, url);
  if (!mayFollow('', { links: 1 })) return;
  await showInTab(await errandForText(url, { source: 'clicked', isPrivate: incognito, byUser: false }));
  await undoVisit(id, url);
}
