import { createPartReader } from './mail-parts.ts';

/** Enough of a text's start to tell its encoding. */
const SAMPLE_BYTES = 4096;
/** So many ASCII bytes in a row are no UTF-16 that a link could be in. */
const ASCII_RUN = 48;
/** How often a mail may have been attached to another. */
const MAX_MAIL_DEPTH = 4;

/** UTF-16 by its byte-order mark or, since links are ASCII, by the side that its zero bytes fall on. */
export function detectEncoding(bytes: Uint8Array): 'utf-8' | 'utf-16le' | 'utf-16be' {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const lean = sample.reduce((sum, byte, at) => (byte === 0 ? sum + (at % 2 ? 1 : -1) : sum), 0);
  if (Math.abs(lean) * 16 <= sample.length) return 'utf-8';
  return lean > 0 ? 'utf-16le' : 'utf-16be';
}

function hasAsciiRun(bytes: Uint8Array): boolean {
  for (let at = 0, run = 0; at < bytes.length; at++) {
    const byte = bytes[at] as number;
    run = byte > 0 && byte < 0x80 ? run + 1 : 0;
    if (run === ASCII_RUN) return true;
  }
  return false;
}

/** A file that two programs appended to may be UTF-16 only in part, and is then read both ways. */
function decodeCharacters(bytes: Uint8Array): string {
  const encoding = detectEncoding(bytes);
  const text = new TextDecoder(encoding).decode(bytes);
  return encoding !== 'utf-8' && hasAsciiRun(bytes) ? `${text}|${new TextDecoder().decode(bytes)}` : text;
}

function decodeNested(bytes: Uint8Array, depth: number): string {
  const text = decodeCharacters(bytes);
  const parts = depth < MAX_MAIL_DEPTH ? createPartReader()(text, true) : [];
  return [text, ...parts.map((part) => decodeNested(part, depth + 1))].join('|');
}

/**
 * A file's text, good for scanning, followed by that of any base64 parts if the file is a saved mail.
 *
 * A legacy code page needs no guess: whatever in it is not ASCII becomes U+FFFD, which the scanner skips like
 * the no-break space or soft hyphen that it may have been.
 */
export function decodeText(bytes: Uint8Array): string {
  return decodeNested(bytes, 0);
}
