import type { Bytes } from '../bytes.ts';
import { fromByteString } from './text.ts';

export interface Armor {
  /** What follows `BEGIN PGP`, such as `MESSAGE`. */
  label: string;
  /** GnuPG puts a colon before the revocation certificate it saves, so that nobody imports it by accident. */
  guarded: boolean;
  /** Undefined when the armor has no end or is not base 64. */
  bytes: Bytes | undefined;
}

/** Word processors turn runs of hyphens into dashes. */
const BOUNDARY = /(?<guard>^:)?[-–—]{2,5}(?<edge>BEGIN|END)\sPGP\s(?<label>[A-Z\s]{1,40})[-–—]{2,5}/gm;
/** A line break, or one as JSON writes it. */
const LINE_BREAK = /[\r\n]|\\[rn]/;
const CHECKSUM = /=[A-Za-z0-9+/]{4}$/;

function decodeBody(body: string): Bytes | undefined {
  const base64 = body
    .split(LINE_BREAK)
    .filter((line) => !line.includes(':'))
    .join('')
    .replace(/[\s>\p{Cf}]+/gu, '')
    // RFC 9580 section 6.1: a wrong checksum is no ground for refusal.
    .replace(CHECKSUM, '');
  try {
    return fromByteString(atob(base64));
  } catch {
    return undefined;
  }
}

/**
 * Every armor in a text, also when it is indented, quoted in a reply or wrapped anew.
 * OpenPGP.js reads only the first one, and only as it was written.
 */
export function* findArmors(text: string): Generator<Armor> {
  let open: { label: string; guarded: boolean; start: number } | undefined;
  for (const match of text.matchAll(BOUNDARY)) {
    const { guard, edge, label = '' } = match.groups ?? {};
    if (open) {
      const bytes = edge === 'END' ? decodeBody(text.slice(open.start, match.index)) : undefined;
      yield { label: open.label, guarded: open.guarded, bytes };
    }
    const start = match.index + match[0].length;
    open = edge === 'BEGIN' ? { label: label.replace(/\s+/g, ' '), guarded: !!guard, start } : undefined;
  }
  if (open) yield { label: open.label, guarded: open.guarded, bytes: undefined };
}
