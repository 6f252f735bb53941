import type { Bytes } from '../bytes.ts';

/** Few enough to pass as the arguments of one call. */
const CHUNK_BYTES = 8192;
const strictUtf8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

/** Decodes valid UTF-8 so that encoding it again gives the same bytes, a byte-order mark included. */
export function decodeUtf8(bytes: Uint8Array): string | undefined {
  try {
    return strictUtf8.decode(bytes);
  } catch {
    return undefined;
  }
}

/**
 * The bytes as text, exactly, or undefined when they are not UTF-8 text.
 * A zero byte is valid UTF-8, but it marks a binary file or UTF-16.
 */
export function asText(bytes: Uint8Array): string | undefined {
  return bytes.includes(0) ? undefined : decodeUtf8(bytes);
}

/** For file names and user IDs, which old programs wrote in Latin-1. */
export function decodeLabel(bytes: Uint8Array): string {
  return decodeUtf8(bytes) ?? new TextDecoder('latin1').decode(bytes);
}

/** For text of which only the ASCII matters, saved as UTF-8 or as UTF-16 with or without a byte-order mark. */
export function decodeTextFile(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if (first === 0 || (first === 0xfe && second === 0xff)) return new TextDecoder('utf-16be').decode(bytes);
  if (second === 0 || (first === 0xff && second === 0xfe)) return new TextDecoder('utf-16le').decode(bytes);
  return new TextDecoder().decode(bytes);
}

/** One character a byte, as `btoa` takes it. `fromByteString` turns it back exactly. */
export function toByteString(bytes: Uint8Array): string {
  let text = '';
  for (let i = 0; i < bytes.length; i += CHUNK_BYTES)
    text += String.fromCharCode(...bytes.subarray(i, i + CHUNK_BYTES));
  return text;
}

export function fromByteString(text: string): Bytes {
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}
