import { type Block, type BlockHeader, messageKey } from '../chunks/block.ts';
import { linkError } from './errors.ts';
import { type Finding, MARKER, type Problem } from './finding.ts';
import { MAX_INPUT_CHARS } from './limits.ts';
import { createSource } from './readings.ts';
import { findArmor } from './scan-armor.ts';
import { findLinks } from './scan-links.ts';
import { findQtBlocks } from './scan-qt.ts';

export type { Damage, Problem } from './finding.ts';

export interface Scan {
  /** In the order of the text, repeats included. */
  blocks: Block[];
  /** Each at most once, and none for a link of which the text also holds a good copy. */
  problems: Problem[];
}

/** Every candidate in the order of the text, but for the markers that a link's digits spell by chance. */
export function findCandidates(text: string): Finding[] {
  if (text.length > MAX_INPUT_CHARS) throw linkError('input-too-large', { limit: MAX_INPUT_CHARS });
  const source = createSource(text);
  // Qt comes last, because any text full of zeros uses up credit on its markers.
  const findings = [findLinks, findArmor, findQtBlocks]
    .flatMap((find) => find(source))
    .sort((a, b) => a.start - b.start);
  let covered = 0;
  let inDamagedPart = 0;
  return findings.filter(({ start, end, block, problem }) => {
    if (block) covered = Math.max(covered, end);
    else if ('form' in problem && problem.form === 'armor') inDamagedPart = end;
    else if (!('form' in problem) && problem.kind !== 'damaged-armor' && start < inDamagedPart) return false;
    return block || start >= covered;
  });
}

const linkKey = (header: BlockHeader): string => `${messageKey(header)}#${header.number}`;

/** Leaves out the problems that another finding repeats or makes good. */
function withoutNeedlessProblems(findings: readonly Finding[]): Finding[] {
  if (findings.every(({ block }) => block)) return [...findings];
  const good = new Set(findings.flatMap(({ block }) => (block ? [linkKey(block)] : [])));
  // Chats show a shortened link beside the whole one. These first digits are the same for a whole message.
  const opening = (token: string): string => token.slice(MARKER.length, MARKER.length + 8).toLowerCase();
  const openings = new Set(
    findings.flatMap((finding) => (finding.block?.form === 'link' ? [opening(finding.token())] : [])),
  );
  const fullest = new Map<string, Finding>();
  for (const finding of findings) {
    if (finding.block) continue;
    const { problem } = finding;
    if ('key' in problem) {
      const known = fullest.get(linkKey(problem))?.problem;
      const isFuller = !known || ('key' in known && problem.keptLength > known.keptLength);
      if (isFuller && !good.has(linkKey(problem))) fullest.set(linkKey(problem), finding);
    } else if (problem.kind !== 'broken-header' || !openings.has(opening(finding.opening ?? ''))) {
      fullest.set(JSON.stringify(problem), finding);
    }
  }
  const kept = new Set(fullest.values());
  return findings.filter((finding) => finding.block || kept.has(finding));
}

export function toScan(findings: readonly Finding[]): Scan {
  const kept = withoutNeedlessProblems(findings);
  return {
    blocks: kept.flatMap(({ block }) => block ?? []),
    problems: kept.flatMap(({ problem }) => problem ?? []),
  };
}

/**
 * Finds the links, Qt blocks and armor in any text, whatever mail, chat or a gateway did to it, in time
 * linear in its length. A `|` ends any candidate, so it can separate unrelated texts.
 *
 * @throws `input-too-large`
 */
export function scan(text: string): Scan {
  return toScan(findCandidates(text));
}

/** The distinct candidates, each as a text that scans to the same block or problem and holds nothing else. */
export function findTokens(text: string): string[] {
  return [...new Set(withoutNeedlessProblems(findCandidates(text)).map((finding) => finding.token()))];
}
