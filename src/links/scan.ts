import type { Block } from '../chunks/block.ts';
import { type ArmorSpan, armorToken, endAtLinks, findArmorSpans } from './armor-spans.ts';
import type { Finding, Problem, TokenFinding } from './finding.ts';
import { createSource, type Source } from './readings.ts';
import { readArmor } from './scan-armor.ts';
import { findLinks } from './scan-links.ts';
import { findQtBlocks } from './scan-qt.ts';
import { withoutChance, withoutNeedless } from './sift.ts';

export type { Damage, Problem } from './finding.ts';

export interface Scan {
  /** In the order of the text, repeats included. */
  blocks: Block[];
  /** Each at most once, and none for a link of which the text also holds a good copy. */
  problems: Problem[];
}

/** The links and Qt blocks, and where the armors stand. */
function locate(source: Source): { findings: TokenFinding[]; armors: ArmorSpan[] } {
  const links = findLinks(source);
  const spans = findArmorSpans(source);
  // Qt comes last, because any text full of zeros uses up credit on its markers.
  const findings = withoutChance(
    [...links, ...findQtBlocks(source)],
    spans.filter(({ hasEnd }) => hasEnd),
  );
  const armors = endAtLinks(spans, findings);
  return { findings: withoutChance(findings, armors), armors };
}

/** Every candidate, in the order of the text. */
export function findCandidates(text: string): Finding[] {
  const { findings, armors } = locate(createSource(text));
  // Decoding armor gets credit of its own, whatever the markers used up.
  const source = createSource(text);
  return [...findings, ...armors.flatMap((span) => readArmor(source, span) ?? [])].sort(
    (a, b) => a.start - b.start,
  );
}

export function toScan(findings: readonly Finding[]): Scan {
  const kept = withoutNeedless(findings);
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

/**
 * The distinct candidates, each as a short text that scans to the same block or problem. An armor is passed on
 * as it stands, so that a bundle which needs only this function leaves out all that decodes one.
 *
 * @throws `input-too-large`
 */
export function findTokens(text: string): string[] {
  const source = createSource(text);
  const { findings, armors } = locate(source);
  const tokens = withoutNeedless(findings).map((finding) => finding.token());
  return [...new Set([...tokens, ...armors.flatMap((span) => armorToken(source, span) ?? [])])];
}
