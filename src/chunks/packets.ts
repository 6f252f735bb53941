/** OpenPGP packet framing (RFC 9580, section 4.2), read without looking inside any packet. */

export type PgpKind = 'message' | 'public-key' | 'secret-key';

const SECRET_KEY_TAGS = [5, 7];
const PUBLIC_KEY_TAG = 6;
/** Session keys, signatures, one-pass signatures, markers and padding. */
const COMPANION_TAGS = [1, 2, 3, 4, 10, 21];
/**
 * Compressed, encrypted and literal data, which alone may have a length that is not known in advance. Each
 * comes with the bytes that its body may begin with, since a header of one byte is easily met by chance.
 */
const DATA_OPENINGS = new Map([
  [8, [0, 1, 2, 3]],
  [9, []],
  [11, [...'btulm1'].map((format) => format.charCodeAt(0))],
  [18, [1, 2]],
  [20, [1]],
]);
/** RSA, Elgamal, DSA and the curves end at 28; the post-quantum algorithms follow. */
const isKeyAlgorithm = (id = 0): boolean => (id >= 1 && id <= 3) || (id >= 16 && id <= 36);

interface Framing {
  /** Where the body of the first packet of each tag begins. */
  bodies: Map<number, number>;
  /** `open`: the last packet has no length, and so ends wherever the bytes do. */
  ending: 'exact' | 'open' | 'broken';
}

function readNumber(bytes: Uint8Array, at: number, length: number): number {
  let value = 0;
  for (let i = 0; i < length; i++) value = value * 256 + (bytes[at + i] ?? Number.NaN);
  return value;
}

/** The body whose new-format length stands at `at`. Its end is NaN, or past the bytes, if it is cut. */
function readSpan(bytes: Uint8Array, at: number): { start: number; end: number; isPartial?: boolean } {
  const first = readNumber(bytes, at, 1);
  if (first === 255) return { start: at + 5, end: at + 5 + readNumber(bytes, at + 1, 4) };
  if (first >= 224) return { start: at + 1, end: at + 1 + 2 ** (first & 31), isPartial: true };
  if (first >= 192) return { start: at + 2, end: at + 2 + readNumber(bytes, at, 2) - 192 * 255 };
  return { start: at + 1, end: at + 1 + first };
}

function readLegacySpan(bytes: Uint8Array, at: number, lengthType: number): ReturnType<typeof readSpan> {
  if (lengthType === 3) return { start: at, end: Infinity };
  const start = at + (1 << lengthType);
  return { start, end: start + readNumber(bytes, at, 1 << lengthType) };
}

export function readFraming(bytes: Uint8Array): Framing {
  const bodies = new Map<number, number>();
  let at = 0;
  for (let first = bytes[0] ?? 0; first >= 0x80; first = bytes[at] ?? 0) {
    const isLegacy = first < 0xc0;
    const tag = isLegacy ? (first >> 2) & 15 : first & 63;
    let span = isLegacy ? readLegacySpan(bytes, at + 1, first & 3) : readSpan(bytes, at + 1);
    if (!bodies.has(tag)) bodies.set(tag, span.start);
    if ((span.isPartial || span.end === Infinity) && !DATA_OPENINGS.has(tag)) break;
    if (span.end === Infinity) return { bodies, ending: 'open' };
    while (span.isPartial) span = readSpan(bytes, span.end);
    at = span.end;
  }
  return { bodies, ending: at > 0 && at === bytes.length ? 'exact' : 'broken' };
}

/** A key packet begins with a version and a date, in old versions a lifetime, and then an algorithm. */
function isKeyBody(bytes: Uint8Array, start: number | undefined): boolean {
  if (start === undefined) return false;
  const version = bytes[start] ?? 0;
  return version >= 3 && version <= 6 && isKeyAlgorithm(bytes[start + (version === 3 ? 7 : 5)]);
}

/** What whole OpenPGP object the bytes are, if any. A secret key counts even if cut, or behind a public one. */
export function pgpKind(bytes: Uint8Array): PgpKind | undefined {
  const { bodies, ending } = readFraming(bytes);
  const holdsSecret = SECRET_KEY_TAGS.some((tag) => isKeyBody(bytes, bodies.get(tag)));
  // A secret key always goes on with a user ID or a signature, which sets it apart from noise.
  if (holdsSecret && (ending === 'exact' || bodies.has(13) || bodies.has(2))) return 'secret-key';
  if (ending === 'broken') return undefined;

  const [tag = 0, ...others] = [...bodies.keys()].filter((seen) => !COMPANION_TAGS.includes(seen));
  if (tag === PUBLIC_KEY_TAG) return isKeyBody(bytes, bodies.get(tag)) ? 'public-key' : undefined;
  const openings = others.length === 0 ? DATA_OPENINGS.get(tag) : undefined;
  const hasSessionKey = bodies.has(1) || bodies.has(3);
  const opensRightly = openings?.includes(bytes[bodies.get(tag) ?? 0] ?? -1);
  return opensRightly || (openings?.length === 0 && hasSessionKey) ? 'message' : undefined;
}
