import PostalMime, { type Email } from 'postal-mime';
import type { Bytes } from '../bytes.ts';
import type { Attachment, Content } from './content.ts';
import { MAX_FILES, MAX_MIME_DEPTH, MAX_MIME_HEADER_BYTES } from './limits.ts';
import { safeFileName, safeUserId } from './names.ts';

const HEADER_SEARCH_BYTES = 64 * 1024;
const HEADER_LINE = /^(?:[!-9;-~]+:|[ \t])/;
const CONTENT_TYPE = /^content-type:\s*[\w.+-]+\/[\w.+-]+\s*?(?:;|$)/im;
const REPLACEMENT_CHARACTER = '\ufffd';

export interface Mail {
  content: Content;
  /** Mail programs move the real subject inside the encryption. */
  subject?: string;
}

/** The block of headers that the bytes start with. Empty if they start with anything else. */
export function mimeHeaders(bytes: Bytes): string {
  const start = new TextDecoder().decode(bytes.subarray(0, HEADER_SEARCH_BYTES));
  const headers = start.slice(0, Math.max(start.search(/\r?\n\r?\n/), 0));
  return headers.split('\n').every((line) => HEADER_LINE.test(line)) ? headers : '';
}

export function looksLikeMime(bytes: Bytes): boolean {
  return CONTENT_TYPE.test(mimeHeaders(bytes));
}

function listFiles({ attachments, text, html }: Email): Attachment[] {
  const files = attachments.map(({ filename, mimeType, content }, index) => ({
    name: safeFileName(
      filename || `attachment-${index + 1}.${mimeType === 'message/rfc822' ? 'eml' : 'bin'}`,
    ),
    bytes: typeof content === 'string' ? new TextEncoder().encode(content) : new Uint8Array(content),
  }));
  if (html && !text) files.unshift({ name: 'message.html', bytes: new TextEncoder().encode(html) });
  return files;
}

/** The text part and the attachments. A body that cannot be read faithfully is offered whole, as a file. */
export async function readMime(bytes: Bytes): Promise<Mail> {
  const source = { name: 'message.eml', bytes };
  const email = await PostalMime.parse(bytes, {
    maxPartCount: MAX_FILES,
    maxNestingDepth: MAX_MIME_DEPTH,
    maxHeadersSize: MAX_MIME_HEADER_BYTES,
    forceRfc822Attachments: true,
  }).catch(() => undefined);
  if (!email) return { content: { files: [source] } };

  const { text, html, subject } = email;
  const files = listFiles(email);
  const garbled = (text || html)?.includes(REPLACEMENT_CHARACTER);
  if (garbled || (!text && files.length === 0)) files.push(source);
  return { content: text ? { text, files } : { files }, ...(subject && { subject: safeUserId(subject) }) };
}
