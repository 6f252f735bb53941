import { type BlockHeader, shardSize } from '../../chunks/index.ts';
import {
  lettersAndDigits,
  markerFinder,
  readingCost,
  readings,
  type Source,
  type Span,
  type Unescaped,
} from '../../text/index.ts';
import { damage, measure, prefixLength, standIn } from '../damage.ts';
import type { Problem, TokenFinding } from '../finding.ts';
import { decodeBase62, digitCount } from './base62.ts';
import { FRAME_OVERHEAD, HEAD_LENGTH, MARKER, readFrame, readHeader } from './frame.ts';

const DIGITS = /[0-9A-Za-z]+/g;
/** Fewer digits after a marker are taken for talk about the format. */
const FEWEST_DIGITS = 8;

const findMarkers = markerFinder('CLNK#');
const findLowerCased = markerFinder('clnk#');

/** These first digits are the same for all links of a message. */
const openingOf = (token: string): string => token.slice(MARKER.length, MARKER.length + FEWEST_DIGITS);

interface Head {
  header: BlockHeader;
  /** The marker and the digits that hold the header. */
  head: string;
}

/** The well-formed headers that the digits after a marker can be read as, likeliest first. */
function* readHeads(source: Source, start: number, end: number): Generator<Head> {
  if (end - start < HEAD_LENGTH) return;
  for (const { clean } of readings(source, { start, end, wanted: HEAD_LENGTH })) {
    const head = lettersAndDigits(clean).slice(0, HEAD_LENGTH);
    const bytes =
      head.length === HEAD_LENGTH && head.startsWith(MARKER) && decodeBase62(head.slice(MARKER.length));
    const header = bytes && readHeader(bytes);
    if (header) yield { header, head };
  }
}

function readLink(source: Source, start: number, limit: number, { header, head }: Head): TokenFinding {
  const wanted = MARKER.length + digitCount(FRAME_OVERHEAD + shardSize(header));
  const take = (token: string, end: number): TokenFinding | undefined => {
    const frame = token.length === wanted && decodeBase62(token.slice(MARKER.length));
    const block = frame && readFrame(frame);
    return block ? { start, end, block, opening: openingOf(head), token: () => token } : undefined;
  };
  // Most links arrive untouched, and need no unescaping at all.
  const untouched = take(source.text.slice(start, Math.min(limit, start + wanted)), start + wanted);
  if (untouched) return untouched;

  let likeliest: Unescaped | undefined;
  for (const reading of readings(source, { start, end: limit, wanted })) {
    likeliest ??= reading;
    const found = take(lettersAndDigits(reading.clean).slice(0, wanted), reading.end);
    if (found) return found;
  }
  const { clean = '', end = limit } = likeliest ?? {};
  const { kept, isCut } = measure(clean, wanted, DIGITS);
  const length = isCut ? Math.min(Math.max(kept, HEAD_LENGTH), wanted) : wanted;
  const prefix = prefixLength(source.text, start);
  const problem = damage(header, length < wanted, prefix + length);
  return { start, end, problem, token: () => standIn(head, prefix, length) };
}

/** A misread header can still be well formed, so a damaged link is tried with each other length it may have. */
function readBestLink(
  source: Source,
  start: number,
  headLimit: number,
  limit: number,
): TokenFinding | undefined {
  let likeliest: TokenFinding | undefined;
  const tried = new Set<number>();
  for (const head of readHeads(source, start, headLimit)) {
    if (tried.has(shardSize(head.header))) continue;
    tried.add(shardSize(head.header));
    const finding = readLink(source, start, limit, head);
    if (finding.block) return finding;
    if (likeliest) source.budget -= readingCost(finding.end - start);
    likeliest ??= finding;
  }
  return likeliest;
}

/** Names what is wrong with a marker that has no header after it, unless it is only a word in a sentence. */
function readHeadless(source: Source, start: number, limit: number): TokenFinding | undefined {
  if (limit - start < MARKER.length + FEWEST_DIGITS) return undefined;
  const { clean = '', end = limit } =
    readings(source, { start, end: limit, wanted: HEAD_LENGTH }).next().value ?? {};
  const digits = lettersAndDigits(clean);
  const marker = digits.slice(0, MARKER.length);
  const version = Number(marker.at(-1));
  const runs = clean.match(DIGITS) ?? [];
  const firstRun = runs[0]?.length ?? 0;
  const isUnbroken = firstRun >= MARKER.length + FEWEST_DIGITS;
  if (!(version > 0) || !(isUnbroken || (digits.length >= HEAD_LENGTH && runs.length <= 4))) return undefined;

  let problem: Problem = { kind: 'broken-header' };
  if (marker.startsWith('c')) problem = { kind: 'lower-cased' };
  else if (version > 1) problem = { kind: 'newer-version', version };
  return { start, end, problem, opening: openingOf(digits), token: () => marker + '0'.repeat(FEWEST_DIGITS) };
}

function between(spans: readonly Span[], length: number): Span[] {
  return [{ end: 0 }, ...spans].map(({ end }, i) => ({ start: end, end: spans[i]?.start ?? length }));
}

/** The tokens of the link form, last first, since each ends where the next well-formed one begins. */
export function findLinks(source: Source): TokenFinding[] {
  const { length } = source.text;
  const findings: TokenFinding[] = [];
  const starts = findMarkers(source);
  let limit = length;
  for (let i = starts.length - 1; i >= 0; i--) {
    const start = starts[i] as number;
    // A header may spell one marker by chance. Reading past more would make repeated markers quadratic.
    const link = readBestLink(source, start, Math.min(limit, starts[i + 2] ?? length), limit);
    const finding = link ?? readHeadless(source, start, starts[i + 1] ?? length);
    if (finding) findings.push(finding);
    if (link) limit = start;
  }
  source.unread = between(findings.filter(({ block }) => block).reverse(), length);
  const lowerCased = findLowerCased(source);
  for (const [i, start] of lowerCased.entries()) {
    const finding = readHeadless(source, start, lowerCased[i + 1] ?? length);
    if (finding) findings.push(finding);
  }
  return findings;
}
