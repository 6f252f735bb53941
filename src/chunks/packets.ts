/** OpenPGP packet framing (RFC 9580, section 4.2), read without looking inside any packet. */

export type PgpKind = 'message' | 'public-key' | 'secret-key';

const SECRET_KEY_TAGS = [5, 7];
const PUBLIC_KEY_TAG = 6;
/** Compressed, encrypted or literal data. Only these may have a length that is not known in advance. */
const DATA_TAGS = [8, 9, 11, 18, 20];
/** Session keys, signatures, one-pass signatures, markers and padding. */
const COMPANION_TAGS = [1, 2, 3, 4, 10, 21];

interface Framing {
  tags: Set<number>;
  /** `open`: the last packet has no length, and so ends wherever the bytes do. */
  ending: 'exact' | 'open' | 'broken';
}

function readNumber(bytes: Uint8Array, at: number, length: number): number {
  let value = 0;
  for (let i = 0; i < length; i++) value = value * 256 + (bytes[at + i] ?? Number.NaN);
  return value;
}

/** Where the packet ends whose new-format length stands at `start`; NaN or past the end if it is cut. */
function skipBody(bytes: Uint8Array, start: number, mayBePartial: boolean): number {
  for (let at = start; ; ) {
    const first = readNumber(bytes, at, 1);
    if (first < 192) return at + 1 + first;
    if (first < 224) return at + 2 + readNumber(bytes, at, 2) - 192 * 255;
    if (first === 255) return at + 5 + readNumber(bytes, at + 1, 4);
    if (!mayBePartial || Number.isNaN(first)) return Number.NaN;
    at += 1 + 2 ** (first & 31);
  }
}

export function readFraming(bytes: Uint8Array): Framing {
  const tags = new Set<number>();
  let at = 0;
  while (at < bytes.length) {
    const first = bytes[at] as number;
    if (first < 0x80) break;
    const isLegacy = first < 0xc0;
    const tag = isLegacy ? (first >> 2) & 15 : first & 63;
    const isData = DATA_TAGS.includes(tag);
    tags.add(tag);
    if (isLegacy && (first & 3) === 3) return { tags, ending: isData ? 'open' : 'broken' };
    const width = 1 << (first & 3);
    at = isLegacy ? at + 1 + width + readNumber(bytes, at + 1, width) : skipBody(bytes, at + 1, isData);
  }
  return { tags, ending: at > 0 && at === bytes.length ? 'exact' : 'broken' };
}

/** What whole OpenPGP object the bytes are, if any. One secret key packet anywhere makes a secret key. */
export function pgpKind(bytes: Uint8Array): PgpKind | undefined {
  const { tags, ending } = readFraming(bytes);
  const seen = [...tags];
  const isWhole = ending !== 'broken';
  if (seen.some((tag) => SECRET_KEY_TAGS.includes(tag))) return isWhole ? 'secret-key' : undefined;
  if (!isWhole) return undefined;
  if (seen.find((tag) => !COMPANION_TAGS.includes(tag)) === PUBLIC_KEY_TAG) return 'public-key';
  const rest = seen.filter((tag) => !COMPANION_TAGS.includes(tag));
  return rest.length === 1 && DATA_TAGS.includes(rest[0] as number) ? 'message' : undefined;
}
