import { type Bytes, MAX_MESSAGE_PACKETS, toHex } from '../common/index.ts';
import { findLabelledArmors } from '../forms/index.ts';
import { bodyOfFrame, framesOf, type Packet, TAG } from '../packets/index.ts';
import { pgpError } from './errors.ts';

const FIRST_NON_CRITICAL_TAG = 40;
const IGNORED_TAGS: number[] = [TAG.marker, TAG.trust, TAG.padding];

/**
 * The packets up to the first damage, without those that a reader must ignore.
 * `whole` says that the last one ends where the bytes end. More than `limit` packets are refused.
 * OpenPGP.js decompresses while it parses and counts nothing, so limits are checked here before it sees them.
 */
export function readPackets(bytes: Bytes, limit: number): { packets: Packet[]; whole: boolean } {
  const packets: Packet[] = [];
  let [count, end] = [0, 0];
  for (const frame of framesOf(bytes)) {
    if (!frame.tag || frame.end > bytes.length) break;
    if (frame.tag < FIRST_NON_CRITICAL_TAG && !IGNORED_TAGS.includes(frame.tag)) {
      packets.push({ tag: frame.tag, body: bodyOfFrame(bytes, frame) });
    }
    end = frame.end;
    if (++count === limit && end < bytes.length) throw pgpError('too-many-packets', { limit });
  }
  return { packets, whole: end === bytes.length };
}

/** As key IDs and fingerprints are shown. */
export function upperHex(bytes: Uint8Array): string {
  return toHex(bytes).toUpperCase();
}

/** The packets in the first armor of a text, which is how a signature stands beside what it signs. */
export function readArmoredPackets(text: string): Packet[] {
  const bytes = findLabelledArmors(text)[0]?.decode();
  return bytes ? readPackets(bytes, MAX_MESSAGE_PACKETS).packets : [];
}
