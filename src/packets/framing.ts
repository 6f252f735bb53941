// Packet framing, RFC 9580 section 4.2: where each packet begins and ends. Nothing here looks inside one.
import { type Bytes, concatBytes } from '../common/index.ts';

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

export interface Packet {
  tag: number;
  body: Bytes;
}

/** Where a packet lies. If it is cut short, `end` is past the end of the bytes. */
export interface Frame {
  tag: number;
  /** Of the body. */
  start: number;
  end: number;
  /** `partial`: the body comes in runs, each with a length. `open`: it ends wherever the bytes do. */
  length: 'stated' | 'partial' | 'open';
  firstRun: Run;
}

/** A run of body bytes, and whether another length follows it. */
interface Run {
  start: number;
  end: number;
  isPartial: boolean;
}

const OPEN_LENGTH_TYPE = 3;

/** Big-endian. Infinite when the bytes end too soon, which no length check lets pass. */
function readNumber(bytes: Uint8Array, at: number, size: number): number {
  let value = 0;
  for (let i = 0; i < size; i++) value = value * 256 + (bytes[at + i] ?? Infinity);
  return value;
}

const run = (start: number, length: number, isPartial = false): Run => ({
  start,
  end: start + length,
  isPartial,
});

function readRun(bytes: Uint8Array, at: number): Run {
  const first = readNumber(bytes, at, 1);
  if (first < 192) return run(at + 1, first);
  if (first < 224) return run(at + 2, readNumber(bytes, at, 2) - (192 << 8) + 192);
  if (first < 255) return run(at + 1, 2 ** (first & 0x1f), true);
  return run(at + 5, readNumber(bytes, at + 1, 4));
}

function readLegacyFrame(bytes: Uint8Array, at: number, header: number): Frame {
  const isOpen = (header & 3) === OPEN_LENGTH_TYPE;
  const size = 2 ** (header & 3);
  const body = isOpen ? run(at, bytes.length - at) : run(at + size, readNumber(bytes, at, size));
  const tag = (header >> 2) & 0x0f;
  return { tag, start: body.start, end: body.end, length: isOpen ? 'open' : 'stated', firstRun: body };
}

function readFrame(bytes: Uint8Array, at: number, header: number): Frame {
  const firstRun = readRun(bytes, at);
  let last = firstRun;
  while (last.isPartial) last = readRun(bytes, last.end);
  const length = firstRun.isPartial ? 'partial' : 'stated';
  return { tag: header & 0x3f, start: firstRun.start, end: last.end, length, firstRun };
}

/** The packets one after another, until the bytes end or one of them begins no packet. */
export function* framesOf(bytes: Uint8Array): Generator<Frame> {
  let at = 0;
  for (let header = bytes[0] ?? 0; header & 0x80; header = bytes[at] ?? 0) {
    const frame = (header & 0x40 ? readFrame : readLegacyFrame)(bytes, at + 1, header);
    yield frame;
    at = frame.end;
  }
}

/** Of a packet that is not cut short. The runs are walked again, since a list of them could outgrow the message. */
export function bodyOfFrame(bytes: Bytes, { start, end, firstRun }: Frame): Bytes {
  if (!firstRun.isPartial) return bytes.subarray(start, end);
  const body = new Uint8Array(end - start);
  let filled = 0;
  for (let part = firstRun; ; part = readRun(bytes, part.end)) {
    body.set(bytes.subarray(part.start, part.end), filled);
    filled += part.end - part.start;
    if (!part.isPartial) return body.subarray(0, filled);
  }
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
