// What was found in each open tab. In the session only, as it tells where the user has been.
import browser from 'webextension-polyfill';
import { createQueue } from '../../../src/queue.ts';
import type { Intake, LooseProblem } from '../../model.ts';
import { slot } from '../../session.ts';

export interface TabFinds {
  keys: string[];
  problems: LooseProblem[];
}

const MAX_KEYS = 100;

const store = slot<Record<number, TabFinds>>('tab-finds');
const inTurn = createQueue();

export function allTabFinds(): Promise<Record<number, TabFinds>> {
  return inTurn(async () => (await store.get()) ?? {});
}

export function noteFinds(tabId: number, intake: Intake): Promise<void> {
  return inTurn(async () => {
    const all = (await store.get()) ?? {};
    const { keys = [], problems = [] } = all[tabId] ?? {};
    all[tabId] = {
      keys: [...new Set([...keys, ...intake.keys])].slice(-MAX_KEYS),
      problems: [...new Map([...problems, ...intake.problems].map((each) => [each.kind, each])).values()],
    };
    await store.set(all);
  });
}

export function forgetTab(tabId: number): Promise<void> {
  return inTurn(async () => {
    const { [tabId]: forgotten, ...rest } = (await store.get()) ?? {};
    if (!forgotten) return;
    await store.set(rest);
    // The tab may be gone.
    await browser.action.setBadgeText({ tabId, text: '' }).catch(() => undefined);
    await browser.action.setTitle({ tabId, title: '' }).catch(() => undefined);
  });
}
