import type { Bytes } from '../common/index.ts';
import { toByteString } from './encoding.ts';

export function encodeBase64(bytes: Uint8Array): string {
  return btoa(toByteString(bytes));
}

const VALUES = new Uint8Array(128);
for (const [value, digit] of [
  ...'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/',
].entries()) {
  VALUES[digit.charCodeAt(0)] = value;
}
VALUES['-'.charCodeAt(0)] = 62;
VALUES['_'.charCodeAt(0)] = 63;

/** Decodes unpadded digits of either alphabet, and drops bits that make no whole byte, where `atob` throws. */
export function decodeBase64(digits: string): Bytes {
  const bytes = new Uint8Array(Math.floor((digits.length * 3) / 4));
  for (let at = 0, written = 0, bits = 0; at < digits.length; at++) {
    bits = (bits << 6) | (VALUES[digits.charCodeAt(at)] as number);
    if (at % 4 > 0) bytes[written++] = bits >> (6 - 2 * (at % 4));
  }
  return bytes;
}
