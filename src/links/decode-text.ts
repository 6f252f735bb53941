import { decodeBase64 } from './base64.ts';

/** Enough of a text's start to tell its encoding. */
const SAMPLE_BYTES = 4096;

/** UTF-16 by its byte-order mark or, since links are ASCII, by the side that its zero bytes fall on. */
export function detectEncoding(bytes: Uint8Array): 'utf-8' | 'utf-16le' | 'utf-16be' {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const lean = sample.reduce((sum, byte, at) => (byte === 0 ? sum + (at % 2 ? 1 : -1) : sum), 0);
  if (Math.abs(lean) * 16 <= sample.length) return 'utf-8';
  return lean > 0 ? 'utf-16le' : 'utf-16be';
}

const decodeCharacters = (bytes: Uint8Array): string => new TextDecoder(detectEncoding(bytes)).decode(bytes);

/** The body of a MIME part in base64, which is how mail programs send long lines and attachments. */
const BASE64_PART =
  /^content-transfer-encoding: *base64 *\r?\n(?:.{1,998}\r?\n){0,30}\r?\n([0-9a-z+/\r\n]*)/gim;

/**
 * A file's text, good for scanning, followed by that of any base64 parts if the file is a saved mail.
 *
 * A legacy code page needs no guess: whatever in it is not ASCII becomes U+FFFD, which the scanner skips like
 * the no-break space or soft hyphen that it may have been.
 */
export function decodeText(bytes: Uint8Array): string {
  const text = decodeCharacters(bytes);
  const parts = Array.from(text.matchAll(BASE64_PART), ([, body = '']) =>
    decodeCharacters(decodeBase64(body.replace(/\s+/g, ''))),
  );
  return [text, ...parts].join('|');
}
