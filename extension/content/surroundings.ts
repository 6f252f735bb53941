// A changed node may hold only a piece of a link, such as one line of it. This finds the text on
// both sides that could belong to the same link, without reading the whole page again.
import { firstChildOf, lastChildOf, nameOf, nextSiblingOf, parentOf, previousSiblingOf } from './browser.ts';

/** More than the longest link of the format. */
const MAX_CHARS = 100_000;
const MAX_NODES = 5000;
/** An armor's first lines are prose too, so one such text does not end the search. */
const MAX_PROSE_TEXTS = 4;
const PROSE = /(?:^|\s)\p{L}{1,12}\s+\p{L}{1,12}(?:[\s.,!?]|$)/u;
const LINK_START = /CLNK|BEGIN PGP/;

interface Direction {
  sibling(node: Node): Node | null;
  child(node: Node): Node | null;
}

const BACKWARD: Direction = { sibling: previousSiblingOf, child: lastChildOf };
const FORWARD: Direction = { sibling: nextSiblingOf, child: firstChildOf };

function* textsBeside(start: Node, { sibling, child }: Direction): Generator<string> {
  let node: Node | null = start;
  for (let visited = 0; visited < MAX_NODES; visited++) {
    let next: Node | null = node === start || /^(script|style)$/.test(nameOf(node)) ? null : child(node);
    for (; !next && node; node = parentOf(node)) next = sibling(node);
    if (!next) return;
    node = next;
    if (nameOf(node) === '#text') yield (node as Text).data;
    else if (/^(br|div|p)$/.test(nameOf(node))) yield '\n';
  }
}

function collect(node: Node, direction: Direction): string[] {
  const texts: string[] = [];
  let length = 0;
  let prose = 0;
  for (const text of textsBeside(node, direction)) {
    const piece = direction === FORWARD ? text.slice(0, MAX_CHARS) : text.slice(-MAX_CHARS);
    const start = piece.search(LINK_START);
    // The link that begins before the change is wanted whole; the one after it is none of our business.
    texts.push(start >= 0 && direction === FORWARD ? piece.slice(0, start) : piece);
    length += piece.length;
    if (start >= 0 || length >= MAX_CHARS || (PROSE.test(piece) && ++prose === MAX_PROSE_TEXTS)) break;
  }
  return texts;
}

export function textBefore(node: Node): string {
  return collect(node, BACKWARD).reverse().join('');
}

export function textAfter(node: Node): string {
  return collect(node, FORWARD).join('');
}
