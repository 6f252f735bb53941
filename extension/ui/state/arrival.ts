// What decides the first screen: an errand from the worker, the page's links, or where the user was.
import { effect, signal } from '@preact/signals';
import browser from 'webextension-polyfill';
import type { Errand, PageReport } from '../../model.ts';
import { changeSlot, errandSlot } from '../../session.ts';
import { addToDraft, takeFinishedMessage } from '../send/draft.ts';
import { chooseMessage, markOf } from './choose-message.ts';
import { jobs } from './jobs.ts';
import { go, isPopup, isPrivate, surface } from './place.ts';
import { remembered } from './remembered.ts';
import { ask } from './worker.ts';

/** Most pages answer within this time, which spares the user a jump after the first paint. */
const PATIENCE_MS = 120;
const MAX_MARKS = 500;

/** The page under the popup. */
export const page = signal<PageReport & { tabId: number }>();
/** Set by an errand, for the list of links to act on. */
export const isCopyWanted = signal(false);

const lastVisit = remembered('last-visit', { page: '', marks: [] as string[] });
let hasUserActed = false;

function runErrand(errand: Errand | undefined): void {
  if (!errand) return;
  void errandSlot(surface).clear();
  hasUserActed = true;
  if (errand.addToDraft !== undefined) addToDraft(errand.addToDraft);
  isCopyWanted.value = errand.copyNext ?? false;
  go(errand.route, { failure: errand.failure, problems: errand.problems });
}

export async function gatherPage(tabId: number): Promise<PageReport> {
  const report = await ask('gatherPage', { tabId });
  page.value = { ...report, tabId };
  return report;
}

async function visitPage(): Promise<void> {
  const [tab] = await browser.tabs.query({ active: true, currentWindow: true });
  if (tab?.id === undefined) return;
  const tabId = tab.id;
  isPrivate.value = tab.incognito;
  const report = await gatherPage(tabId);
  const { marks } = lastVisit.value;
  const message = chooseMessage(report, lastVisit.value);
  lastVisit.value = {
    page: report.page,
    marks: [...new Set([...marks, ...report.messages.map(markOf)])].slice(-MAX_MARKS),
  };
  if (message && !hasUserActed) go({ screen: 'message', key: message.key });

  changeSlot('inbox').subscribe(async () => {
    const messages = await ask('listPageMessages', { tabId });
    if (page.value) page.value = { ...page.value, messages };
  });
}

export async function arrive(): Promise<void> {
  effect(() => takeFinishedMessage(jobs.encrypt.value));
  if (location.hash === '#settings') {
    history.replaceState(null, '', location.pathname);
    go({ screen: 'settings' });
  }
  errandSlot(surface).subscribe(runErrand);
  runErrand(await errandSlot(surface).get());
  if (!isPopup) return;

  for (const type of ['keydown', 'pointerdown'])
    addEventListener(type, () => (hasUserActed = true), { once: true });
  // A failure here is one of the stored data, which the app reports by itself.
  const visit = visitPage().catch(() => undefined);
  await Promise.race([visit, new Promise((resolve) => setTimeout(resolve, PATIENCE_MS))]);
}
