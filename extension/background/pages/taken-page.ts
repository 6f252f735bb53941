// The hosted page whose links the extension takes over. Access to its site alone does not make it one,
// since the user may have granted that for watching.

import browser from 'webextension-polyfill';
import { findTokens } from '../../../src/receive/index.ts';
import { patternFor } from '../../platform/index.ts';
import { leadsToPage } from '../../shared/index.ts';
import { changeSettings, getSettings } from '../preferences.ts';
import { isWatched } from './watch.ts';

export function startTakingClicks(address: string): Promise<void> {
  return changeSettings({ takenAddress: address });
}

export async function stopTakingClicks(): Promise<void> {
  const { takenAddress } = await getSettings();
  if (!takenAddress) return;
  await changeSettings({ takenAddress: '' });
  if (!(await isWatched(takenAddress)))
    await browser.permissions.remove({ origins: [patternFor(takenAddress)] });
}

/** The setting must not say that clicks are taken once the access is gone. */
export async function syncTakenPage(): Promise<void> {
  const { takenAddress } = await getSettings();
  if (takenAddress && !(await browser.permissions.contains({ origins: [patternFor(takenAddress)] }))) {
    await changeSettings({ takenAddress: '' });
  }
}

/** A link to the page with nothing in it still leads there. */
export async function isLinkToTakenPage(url: string): Promise<boolean> {
  if (!url.includes('#')) return false;
  return leadsToPage(url, (await getSettings()).takenAddress) && findTokens(url).length > 0;
}
