/**
 * Base 62 in groups of 32 bytes and 43 digits, as in saltpack's BaseX.
 *
 * A group changes base without big integers: it is 16 limbs of 16 bits, or 9 limbs of five digits. Each limb
 * is multiplied by its place value written in the other base, and the carries are settled once. The sums stay
 * below 2^53, so doubles hold them exactly.
 */
import type { Bytes } from '../bytes.ts';

const ALPHABET = '0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz';
const GROUP_BYTES = 32;
export const GROUP_DIGITS = 43;
const WORDS = 16;
const WORD = 0x10000;
const LIMBS = 9;
const LIMB = 62 ** 5;

const CODES = Uint8Array.from(ALPHABET, (digit) => digit.charCodeAt(0));
const VALUES = Int8Array.from({ length: 128 }, (_, code) => ALPHABET.indexOf(String.fromCharCode(code)));

/** Entry `[column * rows + row]` is digit `column` of `from ** row` in base `to`, lowest first. */
function placeValues(from: number, rows: number, to: number, columns: number): Float64Array {
  return Float64Array.from({ length: rows * columns }, (_, i) =>
    Number((BigInt(from) ** BigInt(i % rows) / BigInt(to) ** BigInt(Math.floor(i / rows))) % BigInt(to)),
  );
}
const WORD_PLACES = /* @__PURE__ */ placeValues(WORD, WORDS, LIMB, LIMBS);
const LIMB_PLACES = placeValues(LIMB, LIMBS, WORD, WORDS);
const limbs = new Float64Array(WORDS);

/** How many digits encode this many bytes. */
export function digitCount(bytes: number): number {
  const rest = bytes % GROUP_BYTES;
  return ((bytes - rest) / GROUP_BYTES) * GROUP_DIGITS + Math.ceil((rest * 8) / Math.log2(62));
}

/** The most bytes that fit in this many digits. */
export function byteCount(digits: number): number {
  const rest = digits % GROUP_DIGITS;
  return ((digits - rest) / GROUP_DIGITS) * GROUP_BYTES + Math.floor((rest * Math.log2(62)) / 8);
}

/** Writes `bytes[from..to]` as the digits `codes[start..end]`. */
function encodeGroup(bytes: Uint8Array, from: number, to: number, codes: Bytes, start: number, end: number) {
  for (let word = 0, at = to - 1; word < WORDS; word++, at -= 2) {
    limbs[word] = (at >= from ? (bytes[at] as number) : 0) | (at > from ? (bytes[at - 1] as number) << 8 : 0);
  }
  for (let limb = 0, carry = 0, at = end; at > start; limb++) {
    let sum = carry;
    // A limb is almost two words wide, so the words below these cannot reach it.
    for (let word = Math.max(0, 2 * limb - 1); word < WORDS; word++) {
      sum += (limbs[word] as number) * (WORD_PLACES[limb * WORDS + word] as number);
    }
    carry = Math.floor(sum / LIMB);
    let value = (sum - carry * LIMB) | 0;
    for (const stop = Math.max(start, at - 5); at > stop; ) {
      const higher = (value / 62) | 0;
      codes[--at] = CODES[value - higher * 62] as number;
      value = higher;
    }
  }
}

/** Writes the digits `text[start..end]` as `bytes[from..to]`. False if one is no digit or they overflow. */
function decodeGroup(text: string, start: number, end: number, bytes: Bytes, from: number, to: number) {
  let invalid = 0;
  for (let limb = 0, stop = end; limb < LIMBS; limb++, stop -= 5) {
    let value = 0;
    for (let at = Math.max(start, stop - 5); at < stop; at++) {
      const digit = VALUES[text.charCodeAt(at)] ?? -1;
      invalid |= digit;
      value = (value * 62 + digit) | 0;
    }
    limbs[limb] = value;
  }
  let carry = 0;
  let overflow = 0;
  for (let word = 0, at = to - 1; word < WORDS; word++, at -= 2) {
    let sum = carry;
    for (let limb = (word + 1) >> 1; limb < LIMBS; limb++) {
      sum += (limbs[limb] as number) * (LIMB_PLACES[word * LIMBS + limb] as number);
    }
    carry = Math.floor(sum / WORD);
    const value = (sum - carry * WORD) | 0;
    if (at >= from) bytes[at] = value;
    if (at > from) bytes[at - 1] = value >> 8;
    else overflow |= at === from ? value >> 8 : value;
  }
  return invalid >= 0 && overflow === 0 && carry === 0;
}

const ascii = /* @__PURE__ */ new TextDecoder();

export function encodeBase62(bytes: Uint8Array): string {
  const codes = new Uint8Array(digitCount(bytes.length));
  for (let from = 0, start = 0; from < bytes.length; from += GROUP_BYTES, start += GROUP_DIGITS) {
    const to = Math.min(from + GROUP_BYTES, bytes.length);
    encodeGroup(bytes, from, to, codes, start, Math.min(start + GROUP_DIGITS, codes.length));
  }
  return ascii.decode(codes);
}

/** Undefined for a text that no bytes encode to. */
export function decodeBase62(text: string): Bytes | undefined {
  const bytes = new Uint8Array(byteCount(text.length));
  if (digitCount(bytes.length) !== text.length) return undefined;
  for (let from = 0, start = 0; from < bytes.length; from += GROUP_BYTES, start += GROUP_DIGITS) {
    const end = Math.min(start + GROUP_DIGITS, text.length);
    if (!decodeGroup(text, start, end, bytes, from, Math.min(from + GROUP_BYTES, bytes.length)))
      return undefined;
  }
  return bytes;
}
