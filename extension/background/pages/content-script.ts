import * as v from 'valibot';
import browser from 'webextension-polyfill';
import type { ContentRequests } from '../../shared/index.ts';

export const CONTENT_SCRIPT = 'content.js';

const PATIENCE_MS = 5000;

const texts = v.array(v.string());
const replies = {
  collect: v.object({ origin: v.string(), frameOrigins: texts }),
  stop: v.undefined(),
  readSelection: v.object({ text: v.string(), tokens: texts }),
  insert: v.boolean(),
  copy: v.boolean(),
} satisfies { [Type in keyof ContentRequests]: v.GenericSchema<ContentRequests[Type]['reply']> };

/** Runs the content script in every frame within reach, and returns their ids. None if the page is closed to us. */
export async function injectInto(tabId: number): Promise<number[]> {
  const inject = (allFrames: boolean): Promise<browser.Scripting.InjectionResult[]> =>
    browser.scripting.executeScript({
      target: { tabId, allFrames },
      files: [CONTENT_SCRIPT],
      injectImmediately: true,
    });
  const results = await inject(true)
    .catch(() => inject(false))
    .catch(() => []);
  return results.filter((result) => result && !result.error).map(({ frameId }) => frameId);
}

/** Asks one frame, or all. Undefined when there is no answer, or not one of the right shape. */
export async function askFrame<Type extends keyof ContentRequests>(
  tabId: number,
  frameId: number | undefined,
  type: Type,
  payload: ContentRequests[Type]['payload'],
): Promise<ContentRequests[Type]['reply'] | undefined> {
  const reply: unknown = await browser.tabs
    .sendMessage(tabId, { type, payload }, { frameId })
    .catch(() => undefined);
  return v.is(replies[type], reply) ? (reply as ContentRequests[Type]['reply']) : undefined;
}

/** Gives up on a page that is busy, or waits for one of its own dialogs. */
export function inTime<Result>(work: Promise<Result>): Promise<Result | undefined> {
  return Promise.race([work, new Promise<undefined>((resolve) => setTimeout(resolve, PATIENCE_MS))]);
}
