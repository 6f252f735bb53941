/** Tells the problems worth reporting from those that are chance, repeats, or made good elsewhere. */
import { type BlockHeader, messageKey } from '../chunks/index.ts';
import { type Finding, HEAD_LENGTH } from '../forms/index.ts';
import type { Span } from '../text/index.ts';

const byStart = (a: Span, b: Span): number => a.start - b.start;
const linkKey = (header: BlockHeader): string => `${messageKey(header)}#${header.number}`;

/** In the order of the text, without the problems that a good block's or a whole armor's digits spell by chance. */
export function withoutChance<Found extends Finding>(
  findings: readonly Found[],
  armors: readonly Span[],
): Found[] {
  const covers = findings
    .flatMap(({ start, end, problem }): Span[] => {
      if (!problem) return [{ start, end }];
      // Of a damaged link, only the header is known to be its own.
      return 'key' in problem ? [{ start, end: Math.min(end, start + HEAD_LENGTH) }] : [];
    })
    .concat(armors)
    .sort(byStart);
  let [next, covered] = [0, 0];
  return findings.toSorted(byStart).filter(({ start, block }) => {
    for (let cover = covers[next]; cover && cover.start < start; cover = covers[++next]) {
      covered = Math.max(covered, cover.end);
    }
    return block || start >= covered;
  });
}

/** Keeps each problem once, in its fullest copy, and none for a link of which there is a good copy. */
export function withoutNeedless<Found extends Finding>(findings: readonly Found[]): Found[] {
  if (findings.every(({ block }) => block)) return [...findings];
  const good = new Set(findings.flatMap(({ block }) => (block ? [linkKey(block)] : [])));
  const keys = new Set(findings.map(({ block }) => block && messageKey(block)));
  const ids = new Set(findings.map(({ block }) => block?.form === 'link' && block.id));
  // Chats show a shortened link beside the whole one.
  const openings = new Set(findings.map(({ block, opening }) => block && opening));
  const fullest = new Map<string, Finding>();
  for (const finding of findings) {
    const { problem, opening } = finding;
    if (problem && 'key' in problem) {
      const known = fullest.get(linkKey(problem))?.problem;
      const isFuller = !known || ('key' in known && problem.keptLength > known.keptLength);
      // An id fixes its total and size. With others, the header itself is damaged and names no real message.
      const isPhantom = ids.has(problem.id) && !keys.has(problem.key);
      if (isFuller && !isPhantom && !good.has(linkKey(problem))) fullest.set(linkKey(problem), finding);
    } else if (problem && (problem.kind !== 'broken-header' || !openings.has(opening))) {
      fullest.set(JSON.stringify(problem), finding);
    }
  }
  const kept = new Set(fullest.values());
  return findings.filter((finding) => finding.block || kept.has(finding));
}
