import type { Bytes } from '../../common/index.ts';
import { decodeBase64, markerFinder, readings, type Source, type Unescaped } from '../../text/index.ts';
import { damage, measure, prefixLength, standIn } from '../damage.ts';
import type { TokenFinding } from '../finding.ts';
import { LONGEST_QT_HEADER, type QtLayout, readQtFrame, readQtLayout } from './frame.ts';

/** One way that Qt programs write bytes as text. */
interface Spelling {
  digits: RegExp;
  bitsPerDigit: number;
  decode(digits: string): Bytes;
}

function decodeHex(digits: string): Bytes {
  const valueAt = (at: number): number => {
    const code = digits.charCodeAt(at);
    return (code & 15) + (code >> 6) * 9;
  };
  return new Uint8Array(digits.length >> 1).map((_, i) => valueAt(2 * i) * 16 + valueAt(2 * i + 1));
}

const base64 = (digits: RegExp): Spelling => ({ digits, bitsPerDigit: 6, decode: decodeBase64 });
// In base64url a hyphen is a digit, but one before a line end or a blank may also be the channel's.
const BASE64 = [/[\w-]+/g, /[0-9A-Za-z+/]+/g, /(?:\w|-(?!\s)){1,999}/g].map(base64);
const HEX: Spelling[] = [{ digits: /[0-9A-Fa-f]+/g, bitsPerDigit: 4, decode: decodeHex }];

const MARKERS = [
  { find: markerFinder('AAAAE'), spellings: BASE64 },
  { find: markerFinder('00000010'), spellings: HEX },
];
/** The marker is the number 16, which a header may hold again as its number, total and length. */
const MARKERS_IN_HEADER = 5;
/** A 16-bit checksum would pass one of many wrong readings, and no hash stands behind it. */
const MOST_READINGS = 8;
const SHORTEST_BLOCK = 46;

const digitsFor = (bytes: number, { bitsPerDigit }: Spelling): number =>
  Math.ceil((bytes * 8) / bitsPerDigit);
const digitsOf = (clean: string, { digits }: Spelling): string => clean.match(digits)?.join('') ?? '';

function readBody(
  source: Source,
  start: number,
  limit: number,
  spelling: Spelling,
  layout: QtLayout,
): TokenFinding {
  const wanted = digitsFor(layout.frameLength, spelling);
  let likeliest: Unescaped | undefined;
  let tried = 0;
  for (const reading of readings(source, { start, end: limit, wanted })) {
    likeliest ??= reading;
    const token = digitsOf(reading.clean, spelling).slice(0, wanted);
    const block = token.length === wanted && readQtFrame(spelling.decode(token));
    // The reading counts only letters and digits, so it runs a little past the token's end.
    if (block) return { start, end: start + wanted, block, token: () => token };
    if (++tried === MOST_READINGS) break;
  }
  const { clean = '', end = limit } = likeliest ?? {};
  const head = digitsOf(clean, spelling).slice(0, digitsFor(layout.dataStart, spelling));
  const { kept, isCut } = measure(clean, wanted, spelling.digits);
  const length = isCut ? Math.max(kept, head.length, Math.min(SHORTEST_BLOCK, wanted - 1)) : wanted;
  const prefix = prefixLength(source.text, start);
  const problem = damage(layout.header, isCut, prefix + length);
  return { start, end, problem, token: () => standIn(head, prefix, length) };
}

function readBlock(
  source: Source,
  start: number,
  headLimit: number,
  limit: number,
  spellings: Spelling[],
): TokenFinding | undefined {
  let fullest: TokenFinding | undefined;
  const kept = (finding?: TokenFinding): number =>
    finding?.problem && 'key' in finding.problem ? finding.problem.keptLength : 0;
  for (const spelling of spellings) {
    const wanted = digitsFor(LONGEST_QT_HEADER, spelling);
    const clean = readings(source, { start, end: headLimit, wanted }).next().value?.clean ?? '';
    const layout = readQtLayout(spelling.decode(digitsOf(clean, spelling).slice(0, wanted)));
    const finding = layout && readBody(source, start, limit, spelling, layout);
    if (finding?.block) return finding;
    // The wrong alphabet shifts the header, which then announces a far longer block that looks cut.
    const isWhole = (candidate?: TokenFinding) => Number(candidate?.problem?.kind === 'altered');
    if ((isWhole(finding) - isWhole(fullest) || kept(finding) - kept(fullest)) > 0) fullest = finding;
  }
  return fullest;
}

/** Qt blocks in base64url, base64 or hex. Like a link, each ends where the next well-formed one begins. */
export function findQtBlocks(source: Source): TokenFinding[] {
  const findings: TokenFinding[] = [];
  for (const { find, spellings } of MARKERS) {
    const starts = find(source);
    let limit = source.text.length;
    for (let i = starts.length - 1; i >= 0; i--) {
      const start = starts[i] as number;
      const headLimit = Math.min(limit, starts[i + MARKERS_IN_HEADER] ?? limit);
      const finding =
        headLimit - start >= SHORTEST_BLOCK && readBlock(source, start, headLimit, limit, spellings);
      if (!finding) continue;
      findings.push(finding);
      limit = start;
    }
  }
  return findings;
}
