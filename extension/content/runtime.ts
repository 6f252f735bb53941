import type { Browser } from 'webextension-polyfill';

// Both browsers give content scripts a `chrome` object whose calls return promises. The polyfill
// would add nothing here but a third of this script's allowed size.
declare const chrome: Pick<Browser, 'runtime'> & {
  dom?: { openOrClosedShadowRoot(element: HTMLElement): ShadowRoot | null };
};

export const { runtime } = chrome;

/** Sees closed shadow roots too, as only extensions can. */
export function anyShadowRoot(
  element: Element & { openOrClosedShadowRoot?: ShadowRoot | null },
): ShadowRoot | null {
  if (!chrome.dom) return element.openOrClosedShadowRoot ?? null;
  return element instanceof HTMLElement ? chrome.dom.openOrClosedShadowRoot(element) : null;
}
