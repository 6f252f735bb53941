import { type Bytes, concatBytes } from '../bytes.ts';
import { pgpError } from './errors.ts';

// Packet framing, RFC 9580 section 4.2. OpenPGP.js decompresses while it parses and counts nothing,
// so the limits are checked on these frames before it sees them.

export const TAG = {
  keySessionKey: 1,
  signature: 2,
  passphraseSessionKey: 3,
  onePassSignature: 4,
  secretKey: 5,
  publicKey: 6,
  secretSubkey: 7,
  compressed: 8,
  unprotectedData: 9,
  marker: 10,
  literal: 11,
  trust: 12,
  userId: 13,
  publicSubkey: 14,
  userAttribute: 17,
  protectedData: 18,
  ocbData: 20,
  padding: 21,
} as const;

const FIRST_NON_CRITICAL_TAG = 40;
const IGNORED_TAGS: number[] = [TAG.marker, TAG.trust, TAG.padding];

export interface Packet {
  tag: number;
  body: Bytes;
}

/** Where a run of body bytes lies, and whether another length follows it. */
interface Span {
  start: number;
  end: number;
  partial: boolean;
}

/** Big-endian. Infinite when the bytes end too soon, which no length check lets pass. */
function readNumber(bytes: Bytes, offset: number, size: number): number {
  let value = 0;
  for (let i = 0; i < size; i++) value = value * 256 + (bytes[offset + i] ?? Infinity);
  return value;
}

function span(start: number, length: number, partial = false): Span {
  return { start, end: start + length, partial };
}

function currentSpan(bytes: Bytes, offset: number): Span {
  const first = readNumber(bytes, offset, 1);
  if (first < 192) return span(offset + 1, first);
  if (first < 224) return span(offset + 2, readNumber(bytes, offset, 2) - (192 << 8) + 192);
  if (first < 255) return span(offset + 1, 2 ** (first & 0x1f), true);
  return span(offset + 5, readNumber(bytes, offset + 1, 4));
}

function legacySpan(bytes: Bytes, offset: number, lengthType: number): Span {
  if (lengthType === 3) return span(offset, bytes.length - offset);
  const size = 2 ** lengthType;
  return span(offset + size, readNumber(bytes, offset, size));
}

/** Walks the spans twice, to measure and to copy, because a list of them could outgrow the message. */
function readBody(bytes: Bytes, first: Span): { body: Bytes; end: number } | undefined {
  let last = first;
  let size = first.end - first.start;
  while (last.partial) {
    last = currentSpan(bytes, last.end);
    size += last.end - last.start;
  }
  if (last.end > bytes.length) return undefined;
  if (last === first) return { body: bytes.subarray(first.start, first.end), end: first.end };

  const body = new Uint8Array(size);
  for (let part = first, filled = 0; filled < size; part = currentSpan(bytes, part.end)) {
    body.set(bytes.subarray(part.start, part.end), filled);
    filled += part.end - part.start;
  }
  return { body, end: last.end };
}

/** The tag that a packet's first byte names, or undefined when it starts no packet. */
function tagOf(header: number): number | undefined {
  if (!(header & 0x80)) return undefined;
  return header & 0x40 ? header & 0x3f : (header >> 2) & 0x0f;
}

/**
 * The packets up to the first damage, without those that a reader must ignore.
 * `whole` says that the last one ends where the bytes end. More than `limit` packets are refused.
 */
export function readPackets(bytes: Bytes, limit: number): { packets: Packet[]; whole: boolean } {
  const packets: Packet[] = [];
  for (let offset = 0, count = 0; offset < bytes.length; count++) {
    if (count === limit) throw pgpError('too-many-packets', { limit });
    const header = readNumber(bytes, offset, 1);
    const tag = tagOf(header);
    const first = header & 0x40 ? currentSpan(bytes, offset + 1) : legacySpan(bytes, offset + 1, header & 3);
    const read = tag && readBody(bytes, first);
    if (!read) return { packets, whole: false };
    if (tag < FIRST_NON_CRITICAL_TAG && !IGNORED_TAGS.includes(tag)) packets.push({ tag, body: read.body });
    offset = read.end;
  }
  return { packets, whole: true };
}

function lengthBytes(length: number): number[] {
  if (length < 192) return [length];
  if (length < 8384) return [((length - 192) >> 8) + 192, (length - 192) & 0xff];
  return [255, length >>> 24, (length >> 16) & 0xff, (length >> 8) & 0xff, length & 0xff];
}

export function writePackets(packets: readonly Packet[]): Bytes {
  return concatBytes(
    packets.flatMap(({ tag, body }) => [Uint8Array.of(0xc0 | tag, ...lengthBytes(body.length)), body]),
  );
}

/** As key IDs and fingerprints are shown. */
export function upperHex(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0').toUpperCase()).join('');
}
