// A default link points to a host that cannot exist. When a tab heads there, or to a hosted page
// whose clicks the user has asked it to take, the extension takes over.

import browser from 'webextension-polyfill';
import { isFirefox, LINK_ORIGIN } from '../../platform/index.ts';
import { bringUpTab, destinationForText, directTab, needsPrivateTab } from '../show-screen.ts';
import { createRateLimit } from './rate.ts';
import { isLinkToTakenPage } from './taken-page.ts';

const NEW_TAB_MS = 10_000;
const GO_BACK_MS = 400;
const MAX_LOOKS = 10;

/** A page can follow links by script, and must not be able to pull the user away again and again. */
const mayFollow = createRateLimit({ links: { burst: 30, perSecond: 1 } });

/** One visit raises several events. */
const visits = new Map<number, string>();
const newTabs = new Set<number>();

export function noteNewTab({ id }: browser.Tabs.Tab): void {
  if (id === undefined) return;
  newTabs.add(id);
  setTimeout(() => newTabs.delete(id), NEW_TAB_MS);
}

/** Whether the tab has come to rest at this address. While it loads, it may be on its way back. */
async function hasStayed(tabId: number, url: string): Promise<boolean> {
  for (let looks = 0; looks < MAX_LOOKS; looks++) {
    await new Promise((resolve) => setTimeout(resolve, GO_BACK_MS));
    const tab = await browser.tabs.get(tabId);
    if (tab.url !== url || tab.status === 'complete') return tab.url === url;
  }
  return false;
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
    if (!(await hasStayed(tabId, url))) return;
  }
  const { incognito, windowId } = await browser.tabs.get(tabId);
  // Closing the last private tab would end the private session, and the link would go with it.
  const isLastPrivate = incognito && (await browser.tabs.query({ windowId })).length === 1;
  await (isLastPrivate ? browser.tabs.update(tabId, { url: 'about:blank' }) : browser.tabs.remove(tabId));
}

/**
 * The visiting tab is dealt with before the Inbox is touched, so a page that opened it and keeps
 * an eye on it learns nothing, not even from the time that this takes.
 */
export async function takeClickedLink({ id, url, status, incognito }: browser.Tabs.Tab): Promise<void> {
  if (id === undefined) return;
  const isDefault = url?.startsWith(`${LINK_ORIGIN}/`);
  if (!url || !(isDefault || (await isLinkToTakenPage(url)))) {
    visits.delete(id);
    return;
  }
  // A host could keep its page loading for ever, so that one is not waited for.
  if ((isDefault && status !== 'complete') || visits.get(id) === url) return;
  visits.set(id, url);
  if (!mayFollow('', { links: 1 })) return;
  const inPrivateTab = await needsPrivateTab(incognito);
  await bringUpTab(inPrivateTab);
  // The user may have closed the tab in the meantime.
  await undoVisit(id, url).catch(() => undefined);
  const origin = { source: 'clicked', isPrivate: incognito, byUser: false };
  await directTab(await destinationForText(url, origin), inPrivateTab);
}
