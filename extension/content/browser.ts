import type { Browser } from 'webextension-polyfill';

// Both browsers give content scripts a `chrome` object whose calls return promises. The polyfill
// would add nothing here but a third of this script's allowed size.
declare const chrome: Pick<Browser, 'runtime'> & {
  dom?: { openOrClosedShadowRoot(element: HTMLElement): ShadowRoot | null };
};

export const runtime = chrome.runtime;

/** Sees closed shadow roots too, as only extensions can. */
export function anyShadowRoot(
  element: Element & { openOrClosedShadowRoot?: ShadowRoot | null },
): ShadowRoot | null {
  if (!chrome.dom) return element.openOrClosedShadowRoot ?? null;
  return element instanceof HTMLElement ? chrome.dom.openOrClosedShadowRoot(element) : null;
}

// Steps through the page's tree. A form's field named `lastChild` takes that property's place, with
// which a page could send a walk round in circles; the prototype's own getters cannot be misled.
function getterOf<Name extends keyof Node>(name: Name): (node: Node) => Node[Name] {
  const getter = Object.getOwnPropertyDescriptor(Node.prototype, name)?.get as (this: Node) => Node[Name];
  return (node) => getter.call(node);
}

const nodeNameOf = getterOf('nodeName');

/** In lower case: a tag, or for all but elements and the doctype a word that begins with `#`. */
export const nameOf = (node: Node): string => nodeNameOf(node).toLowerCase();
export const parentOf = getterOf('parentNode');
export const firstChildOf = getterOf('firstChild');
export const lastChildOf = getterOf('lastChild');
export const previousSiblingOf = getterOf('previousSibling');
export const nextSiblingOf = getterOf('nextSibling');
