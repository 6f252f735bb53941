import browser from 'webextension-polyfill';
import { createQueue } from '../../src/queue.ts';
import type { Errand } from '../model.ts';
import { errandSlot, slot } from '../session.ts';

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

/** The errand goes through the session and not the address, which the browser would write to its history. */
export async function showInTab(errand: Errand): Promise<void> {
  await errandSlot('tab').set(errand);
  await bringUpTab();
}

/** Opens the popup on an errand, or the full tab where the browser will not open the popup. */
export async function showInPopup(errand: Errand): Promise<void> {
  await errandSlot('popup').set(errand);
  try {
    await browser.action.openPopup();
  } catch {
    await errandSlot('popup').clear();
    await showInTab(errand);
  }
}
