// A saved page is the stand-alone page with a message's links in it, as plain text that `join` finds too.

/** The element that holds them. It is no script element, over whose megabytes WebKit's parser takes minutes. */
export const LINKS_ELEMENT_ID = 'links';
const OPENING = `<div id="${LINKS_ELEMENT_ID}" hidden>`;

/** What to write before the links, and after them. */
export function aroundLinks(page: string): { before: string; after: string } {
  const at = page.indexOf(`${OPENING}</div>`);
  if (at < 0) throw new Error('The page has no place for links');
  return { before: `${page.slice(0, at + OPENING.length)}\n`, after: page.slice(at + OPENING.length) };
}
