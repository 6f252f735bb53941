import { v5 } from 'uuid';
import type { Bytes } from '../bytes.ts';
import { MAX_TOTAL, MAX_UNCOUNTED_PARTS } from '../chunks/limits.ts';
import { type Part, writeArmor } from './armor.ts';
import { hasChecksumLine, readArmorBody } from './armor-body.ts';
import { damage } from './diagnose.ts';
import type { Finding } from './finding.ts';
import { markerFinder } from './markers.ts';
import { readings, type Source } from './readings.ts';
import type { Unescaped } from './unescape.ts';

// The markers leave out B and E, which escapes are full of. Dashes are never relied on.
const findBegins = markerFinder('GINPGP');
const END_FINDERS = [markerFinder('ND PGP M'), markerFinder('ND PGP P')];
const LEAD_IN = '-----BE'.length;

const spaced = (word: string): string => [...word].join('\\W*');
/** What channels leave between two characters. */
const GAP = '[\\s>!=-]';
const NUMBER = String.raw`(\d(?:${GAP}{0,16}\d){0,5}(?=\W{0,16}(?:--|~|/))|\d+)`;
const TITLE = new RegExp(
  `^${spaced('GINPGP')}\\W*(?:${spaced('PUBLICKEYBLOCK')}|${spaced('MESSAGE')}` +
    `(?:\\W*${spaced('PART')}\\W*${NUMBER}(?:${GAP}*/${GAP}*${NUMBER})?)?)`,
);
const TITLE_LETTERS = 40;
const MESSAGE_ID = new RegExp(
  String.raw`${spaced('MessageID')}${GAP}*:${GAP}*((?:[^\s>!=-]${GAP}*){31}[^\s>!=-](?=${GAP})|\S{1,32})`,
  'i',
);
/** What tells a damaged armor from a sentence that quotes its first line. */
const DATA_LINE = /[0-9A-Za-z+/]{20}[0-9A-Za-z+/]*/g;
const ID_NAMESPACE = '5b0c6d0e-6c0b-4a53-9d0e-8f3f6f1c2a47';

/** Splits a reading into the part that it says it is, if any, and all that follows the title. */
function readTitle(clean: string): { part: Part | undefined; text: string } {
  const [title = '', number, total = '0'] = TITLE.exec(clean) ?? [];
  const text = clean.slice(title.length);
  if (!number) return { part: undefined, text };
  const [header, value = '0'.repeat(32)] = MESSAGE_ID.exec(text.slice(0, 2000)) ?? [];
  const name = value.replace(new RegExp(GAP, 'g'), '');
  // A MessageID may be any printable text, and an id must be safe as a file name.
  const id = /^[0-9A-Za-z]{32}$/.test(name) ? name : v5(name, ID_NAMESPACE).replaceAll('-', '');
  const toNumber = (digits: string): number => Number(digits.replace(/\D/g, ''));
  return {
    part: { id, number: toNumber(number), total: toNumber(total) },
    text: header ? text.replace(header, '') : text,
  };
}

const isInRange = ({ number, total }: Part): boolean =>
  number >= 1 && number <= (total || MAX_UNCOUNTED_PARTS) && total <= MAX_TOTAL;

function good(span: Pick<Finding, 'start' | 'end'>, shard: Bytes, part?: Part): Finding {
  const header = part ?? { id: v5(shard, ID_NAMESPACE), number: 1, total: 1 };
  const size = part ? 0 : shard.length;
  return { ...span, block: { form: 'armor', ...header, size, shard }, token: () => writeArmor(shard, part) };
}

function damaged(span: Pick<Finding, 'start' | 'end'>, clean: string, hasEnd: boolean): Finding | undefined {
  const { part, text } = readTitle(clean);
  const kept = text.match(DATA_LINE)?.join('').length ?? 0;
  const named = part && isInRange(part) ? part : undefined;
  if (!kept && !(named && hasEnd)) return undefined;
  const token = (): string => {
    const [head, tail] = writeArmor(new Uint8Array(), named, '0000').split('\n\n');
    return `${head}\n\n${'0'.repeat(named ? kept : 20)}\n${hasEnd ? tail : ''}`;
  };
  if (!named) return { ...span, problem: { kind: 'damaged-armor' }, token };
  return { ...span, problem: damage({ form: 'armor', ...named, size: 0 }, !hasEnd, kept), token };
}

/** An armor with nothing in it to unescape never depends on guessing what its own `=` signs mean. */
function readUntouched(
  source: Source,
  begin: number,
  end: number,
): { bytes: Bytes; part?: Part } | undefined {
  const raw = source.text.slice(begin, end);
  if (/[^\n\r -~]|[%&<\\|]/.test(raw)) return undefined;
  const { part, text } = readTitle(raw);
  if (part && !isInRange(part)) return undefined;
  const body = readArmorBody(source, text.slice(0, text.lastIndexOf('E')), part !== undefined);
  return body?.isConfirmed ? { bytes: body.bytes, part } : undefined;
}

/** Reads from a title up to `end`, where a tail line stands if `hasEnd`. */
function readArmor(source: Source, begin: number, end: number, hasEnd: boolean): Finding | undefined {
  const start = Math.max(0, begin - LEAD_IN);
  const untouched = hasEnd && readUntouched(source, begin, end);
  if (untouched) return good({ start, end }, untouched.bytes, untouched.part);

  let likeliest: Unescaped | undefined;
  let unconfirmed: Finding | undefined;
  let hasChecksum = false;
  for (const reading of readings(source, { start: begin, end, wanted: Infinity })) {
    likeliest ??= reading;
    const { part, text } = readTitle(reading.clean);
    const isClosed = hasEnd && reading.end === end;
    // Without its tail line, an armor still ends at its checksum.
    const length = isClosed ? text.lastIndexOf('E') : text.search(/(?<==[0-9A-Za-z+/]{4})(?:[\s-]|$)/);
    if (length < 0 || (part && !isInRange(part))) continue;
    const body = readArmorBody(source, text.slice(0, length), part !== undefined);
    const span = { start, end: isClosed ? end : begin + length };
    if (body?.isConfirmed) return good(span, body.bytes, part);
    hasChecksum ||= hasChecksumLine(text.slice(0, length));
    if (body && isClosed) unconfirmed ??= good(span, body.bytes, part);
  }
  if (unconfirmed && !hasChecksum) return unconfirmed;
  return (
    likeliest && damaged({ start, end: likeliest.end }, likeliest.clean, hasEnd && likeliest.end === end)
  );
}

/** Armored messages and public keys, and the parts of multi-part armor. Never a private key. */
export function findArmor(source: Source): Finding[] {
  const { length } = source.text;
  const begins = findBegins(source).filter((start, i, all) => {
    const title = readings(source, { start, end: all[i + 1] ?? length, wanted: TITLE_LETTERS }).next().value;
    return TITLE.test(title?.clean ?? '');
  });
  if (begins.length === 0) return [];
  const ends = END_FINDERS.flatMap((find) => find(source)).sort((a, b) => b - a);
  return begins.flatMap((begin, i) => {
    const limit = begins[i + 1] ?? length;
    while ((ends.at(-1) ?? Infinity) < begin) ends.pop();
    const end = Math.min(ends.at(-1) ?? limit, limit);
    return readArmor(source, begin, end, end < limit) ?? [];
  });
}
