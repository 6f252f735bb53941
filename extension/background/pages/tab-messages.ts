// What was found in each open tab. In the session only, as it tells where the user has been.
import browser from 'webextension-polyfill';
import { createQueue } from '../../../src/common/index.ts';
import type { LooseProblem } from '../../../src/forms/index.ts';
import { slot } from '../../platform/index.ts';
import type { Intake } from '../../shared/index.ts';

export interface TabMessages {
  keys: string[];
  problems: LooseProblem[];
}

const MAX_KEYS = 100;

const store = slot<Record<number, TabMessages>>('tab-messages');
const inTurn = createQueue();

export function allTabMessages(): Promise<Record<number, TabMessages>> {
  return inTurn(async () => (await store.get()) ?? {});
}

export function noteTabMessages(tabId: number, intake: Intake): Promise<void> {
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
