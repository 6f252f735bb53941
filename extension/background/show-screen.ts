import browser from 'webextension-polyfill';
import { createQueue } from '../../src/common/index.ts';
import { destinationSlot, slot } from '../platform/index.ts';
import { type Destination, mostRelevant, refusal, toFailure } from '../shared/index.ts';
import { takeText } from './inbox/intake.ts';
import type { Origin } from './inbox/quota.ts';
import { findMessages } from './inbox/stores.ts';

const APP_URL = browser.runtime.getURL('app.html');

const lastOpened = slot<number>('app-tab');
const inTurn = createQueue();

async function findAppTab(): Promise<browser.Tabs.Tab | undefined> {
  const contexts = await browser.runtime.getContexts({ contextTypes: ['TAB'] });
  const loaded = contexts.find(({ documentUrl }) => documentUrl?.startsWith(APP_URL));
  if (loaded) return browser.tabs.get(loaded.tabId);
  // A tab that was opened a moment ago has no context yet.
  const id = await lastOpened.get();
  const tab = id === undefined ? undefined : await browser.tabs.get(id).catch(() => undefined);
  return tab && (tab.status === 'loading' || tab.url === 'about:blank') ? tab : undefined;
}

/** Brings the extension's one full tab to the front, opening it if need be. */
export function bringUpTab(): Promise<void> {
  return inTurn(async () => {
    const existing = await findAppTab();
    const tab = existing
      ? await browser.tabs.update(existing.id, { active: true })
      : await browser.tabs.create({ url: APP_URL });
    if (tab.id !== undefined) await lastOpened.set(tab.id);
    if (tab.windowId !== undefined) await browser.windows.update(tab.windowId, { focused: true });
  });
}

/** The destination goes through the session and not the address, which the browser would write to its history. */
export async function showInTab(destination: Destination): Promise<void> {
  await destinationSlot('tab').set(destination);
  await bringUpTab();
}

/** Opens the popup at a destination, or the full tab where the browser will not open the popup. */
export async function showInPopup(destination: Destination): Promise<void> {
  await destinationSlot('popup').set(destination);
  try {
    await browser.action.openPopup();
  } catch {
    await destinationSlot('popup').clear();
    await showInTab(destination);
  }
}

/** Adds the links in a text, and says where to show the user the result. */
export async function destinationForText(text: string, origin: Origin): Promise<Destination> {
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
