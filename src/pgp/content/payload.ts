import {
  type Bytes,
  type Content,
  concatBytes,
  MAX_ATTACHMENT_BYTES,
  MAX_DECOMPRESSED_BYTES,
  MAX_FILES,
  MAX_TEXT_BYTES,
  MIB,
} from '../../common/index.ts';
import { asText, decodeLabel, decodeUtf8 } from '../../text/index.ts';
import { pgpError } from '../errors.ts';
import { tooLargeUnpacked } from '../messages/decompress.ts';
import type { Plaintext } from '../messages/plaintext.ts';
import { FALLBACK_FILE_NAME, safeFileName } from '../names.ts';
import { BUNDLE_NAME, readBundle, writeBundle } from './bundle.ts';
import { looksLikeMime, type Mail, readMime, splitSignedMime } from './mime.ts';

// Content as the body of a literal data packet, RFC 9580 section 5.9: format, file name, date, data.

const BINARY_FORMAT = 'b'.charCodeAt(0);
const DATE_BYTES = 4;
/**
 * One second past the epoch marks a typed text, which comes back as it is even when it reads like a mail.
 * Mail programs use the same format and empty name as we do, and any other of those changes what gpg prints.
 */
const TYPED_TEXT_DATE = new Date(1000);
const NO_DATE = new Date(0);
/** What programs write as the name of data that came from no file. */
const NO_FILE_NAMES = ['', '-', '_CONSOLE', 'stdin', '/dev/stdin'];

/** A literal packet to be, as `createMessage` takes it. */
export interface Literal {
  filename: string;
  date: Date;
  binary: Bytes;
}

/** The body of a literal packet without a name, for what is signed outside any packet. */
function namelessLiteral(date: Date, data: Bytes): Bytes {
  return concatBytes([Uint8Array.of(BINARY_FORMAT, 0, 0, 0, 0, date.getTime() / 1000), data]);
}

export function typedTextLiteral(text: Bytes): Bytes {
  return namelessLiteral(TYPED_TEXT_DATE, text);
}

function checkSize(text: Bytes, { files }: Content): void {
  if (text.length === 0 && files.length === 0) throw pgpError('empty-message');
  if (text.length > MAX_TEXT_BYTES) throw pgpError('text-too-large', { limitMiB: MAX_TEXT_BYTES / MIB });
  if (files.length > MAX_FILES) throw pgpError('too-many-files', { limit: MAX_FILES });
  if (files.reduce((sum, { bytes }) => sum + bytes.length, 0) > MAX_ATTACHMENT_BYTES) {
    throw pgpError('attachments-too-large', { limitMiB: MAX_ATTACHMENT_BYTES / MIB });
  }
}

export function writePayload(content: Content): Literal {
  const text = new TextEncoder().encode(content.text);
  checkSize(text, content);
  const files = content.files.map(({ name, bytes }) => ({ name: safeFileName(name), bytes }));
  const [file] = files;
  if (!file) return { filename: '', date: TYPED_TEXT_DATE, binary: text };
  // A file whose name means something else to the reader travels in a bundle, where it means nothing.
  const reserved = file.name === BUNDLE_NAME || NO_FILE_NAMES.includes(file.name);
  if (files.length === 1 && text.length === 0 && !reserved) {
    return { filename: file.name, date: NO_DATE, binary: file.bytes };
  }
  return { filename: BUNDLE_NAME, date: NO_DATE, binary: writeBundle(text, files) };
}

export interface Payload extends Mail {
  /** The signatures inside a PGP/MIME body. They cover all of the content. */
  inner?: Plaintext;
}

async function readMail(bytes: Bytes): Promise<Payload> {
  const signed = splitSignedMime(bytes);
  if (!signed) return readMime(bytes);
  const inner = { literal: namelessLiteral(NO_DATE, signed.part), signatures: signed.signatures };
  return { ...(await readMime(signed.part)), inner };
}

export async function readPayload(body: Bytes): Promise<Payload> {
  const nameEnd = 2 + (body[1] ?? 0);
  const dateEnd = nameEnd + DATE_BYTES;
  if (body.length < dateEnd) throw pgpError('message-altered');
  const name = decodeLabel(body.subarray(2, nameEnd));
  if (body.length - dateEnd > MAX_DECOMPRESSED_BYTES) throw tooLargeUnpacked();
  // A copy: whoever stores a view stores the whole buffer behind it.
  const bytes = body.slice(dateEnd);

  if (!NO_FILE_NAMES.includes(name)) {
    const bundle = name === BUNDLE_NAME ? readBundle(bytes) : undefined;
    return { content: bundle ?? { files: [{ name: safeFileName(name), bytes }] } };
  }
  const typed =
    new DataView(body.buffer, body.byteOffset).getUint32(nameEnd) * 1000 === TYPED_TEXT_DATE.getTime();
  if (!typed && looksLikeMime(bytes)) return readMail(bytes);
  const text = typed ? decodeUtf8(bytes) : asText(bytes);
  return {
    content: text === undefined ? { files: [{ name: FALLBACK_FILE_NAME, bytes }] } : { text, files: [] },
  };
}
