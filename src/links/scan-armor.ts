import { v5 } from 'uuid';
import type { Bytes } from '../bytes.ts';
import { MAX_TOTAL, MAX_UNCOUNTED_PARTS } from '../chunks/limits.ts';
import type { Part } from './armor.ts';
import { hasChecksumTrace, readArmorBody } from './armor-body.ts';
import { withoutMargins } from './armor-lines.ts';
import { type ArmorSpan, GAP, measureData, spaced, TITLE } from './armor-spans.ts';
import { damage } from './diagnose.ts';
import type { Finding, Span } from './finding.ts';
import { createSource, readings, type Source } from './readings.ts';
import type { Unescaped } from './unescape.ts';

const NO_DIGIT = '[^0-9A-Za-z+/]';
/** Letters and digits, as nearly every MessageID is, with whatever a channel put between them. */
const USUAL_ID = `(?:[0-9A-Za-z]${NO_DIGIT}*){31}[0-9A-Za-z](?=${NO_DIGIT})`;
const MESSAGE_ID = new RegExp(
  String.raw`${spaced('MessageID')}${GAP}*:(?:${NO_DIGIT}*(${USUAL_ID})|${GAP}*((?:[^\s>!=-]${GAP}*){31}[^\s>!=-](?=${GAP})|\S{1,32}))`,
  'i',
);
const ESCAPED = /[^\n\r -~]|[%&<\\]/;
const TAIL_CHARS = 40;
const ID_NAMESPACE = '5b0c6d0e-6c0b-4a53-9d0e-8f3f6f1c2a47';

/** Splits a reading into the part that it says it is, if any, and all that follows the title. */
function readTitle(clean: string): { part: Part | undefined; text: string } {
  const [title = '', number, total = '0'] = TITLE.exec(clean) ?? [];
  const text = clean.slice(title.length);
  if (!number) return { part: undefined, text };
  const [header, usual, other = '0'.repeat(32)] = MESSAGE_ID.exec(text.slice(0, 2000)) ?? [];
  const value = usual?.replace(/[^0-9A-Za-z]/g, '') ?? other;
  // Joining makes a new string, where a slice would keep the whole text alive as long as the id.
  const name = [...value.replace(new RegExp(GAP, 'g'), '')].join('');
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

function good(span: Span, shard: Bytes, part?: Part): Finding {
  const header = part ?? { id: v5(shard, ID_NAMESPACE), number: 1, total: 1 };
  const size = part ? 0 : shard.length;
  return { ...span, block: { form: 'armor', ...header, size, shard } };
}

function damaged(span: Span, clean: string, hasEnd: boolean): Finding | undefined {
  // With no tail line, what follows the data is some other text.
  const { part, text } = readTitle(hasEnd ? clean : clean.slice(0, measureData(clean).end));
  const kept = measureData(text).digits;
  const named = part && isInRange(part) ? part : undefined;
  if (!kept && !(named && hasEnd)) return undefined;
  if (!named) return { ...span, problem: { kind: 'damaged-armor' } };
  return { ...span, problem: damage({ form: 'armor', ...named, size: 0 }, !hasEnd, kept) };
}

/** An armor with nothing in it to unescape never depends on guessing what its own `=` signs mean. */
function readUntouched(
  source: Source,
  begin: number,
  end: number,
): { bytes: Bytes; part?: Part } | undefined {
  const raw = source.text.slice(begin, end);
  if (ESCAPED.test(raw)) return undefined;
  const { part, text } = readTitle(raw);
  if (part && !isInRange(part)) return undefined;
  const body = readArmorBody(source, text.slice(0, text.lastIndexOf('E')), part !== undefined);
  return body?.isConfirmed ? { bytes: body.bytes, part } : undefined;
}

function readAsItStands(source: Source, { start, begin, end, hasEnd }: ArmorSpan): Finding | undefined {
  const untouched = hasEnd && readUntouched(source, begin, end);
  if (untouched) return good({ start, end }, untouched.bytes, untouched.part);

  let likeliest: Unescaped | undefined;
  let unconfirmed: Finding | undefined;
  // Unescaping takes padding at a line end for a soft break, so the text as it came counts too.
  const tail = source.text.slice(Math.max(begin, end - TAIL_CHARS), end - 1);
  let hasChecksum = !ESCAPED.test(tail) && hasChecksumTrace(tail);
  for (const reading of readings(source, { start: begin, end, wanted: Infinity })) {
    likeliest ??= reading;
    const { part, text } = readTitle(reading.clean);
    // Without its tail line, an armor still ends at its checksum.
    const length = hasEnd ? text.lastIndexOf('E') : text.search(/(?<==[0-9A-Za-z+/]{4})(?:[\s-]|$)/);
    if (length < 0 || (part && !isInRange(part))) continue;
    const body = readArmorBody(source, text.slice(0, length), part !== undefined);
    const span = { start, end: hasEnd ? end : begin + length };
    if (body?.isConfirmed) return good(span, body.bytes, part);
    hasChecksum ||= hasChecksumTrace(text.slice(0, length));
    if (body && hasEnd) unconfirmed ??= good(span, body.bytes, part);
  }
  if (unconfirmed && !hasChecksum) return unconfirmed;
  return likeliest && damaged({ start, end }, likeliest.clean, hasEnd);
}

/** The block or the problem that an armor is, unless it is only a sentence that quotes a title. */
export function readArmor(source: Source, span: ArmorSpan): Finding | undefined {
  const raw = source.text.slice(span.begin, span.end);
  const text = span.hasEnd ? withoutMargins(raw).replaceAll('|', ' ') : raw;
  if (text === raw) return readAsItStands(source, span);

  // This goes first: with no checksum, nothing would show that a margin had passed for data.
  const bare = { ...createSource(text), credit: source.credit };
  const found = readAsItStands(bare, { start: 0, begin: 0, end: text.length, hasEnd: true });
  source.credit = bare.credit;
  const placed = found && { ...found, start: span.start, end: span.end };
  if (placed?.block) return placed;
  // What looked like a margin may be half of a tag that spans two lines.
  const other = readAsItStands(source, span);
  return other?.block ? other : (placed ?? other);
}
