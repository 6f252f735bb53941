import type { Bytes } from '../bytes.ts';
import { findArmors } from './armor.ts';
import { MAX_MESSAGE_PACKETS } from './limits.ts';
import { mimeHeaders } from './mime.ts';
import { readPackets, TAG } from './packets.ts';
import { fromByteString, toByteString } from './text.ts';

const SIGNED_TYPE = /^content-type:\s*multipart\/signed\s*;(?<parameters>.*)/im;
const BOUNDARY = /\bboundary\s*=\s*(?:"(?<quoted>[^"]+)"|(?<bare>[^\s;"]+))/i;

/**
 * The signed part of a `multipart/signed` body (RFC 3156 section 5) and the bodies of its signature packets.
 * Some mail programs sign this way before they encrypt. Undefined for any other body, and for one with
 * further parts, which the signature would not cover.
 */
export function splitSignedMime(bytes: Bytes): { part: Bytes; signatures: Bytes[] } | undefined {
  const unfolded = mimeHeaders(bytes).replace(/\r?\n(?=[ \t])/g, '');
  const { quoted, bare } = BOUNDARY.exec(SIGNED_TYPE.exec(unfolded)?.groups?.parameters ?? '')?.groups ?? {};
  const boundary = quoted ?? bare;
  if (!boundary) return undefined;

  // Signatures are made over CRLF line ends, whatever the mail was stored with.
  const canonical = toByteString(bytes).replace(/\r?\n/g, '\r\n');
  const [, signed, trailer, closing] = canonical.split(`\r\n--${boundary}`, 4);
  if (!signed?.startsWith('\r\n') || !trailer || !closing?.startsWith('--')) return undefined;
  const [armor] = findArmors(trailer);
  const packets = armor?.bytes ? readPackets(armor.bytes, MAX_MESSAGE_PACKETS).packets : [];
  if (packets.length === 0 || packets.some(({ tag }) => tag !== TAG.signature)) return undefined;
  return { part: fromByteString(signed.slice(2)), signatures: packets.map(({ body }) => body) };
}
