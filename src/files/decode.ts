import { decodeCharacters } from '../text/index.ts';
import { mailParts } from './mail.ts';

/** How deep files may lie in files, as when a mail is attached to another. */
const MAX_NESTING = 4;

/** Each gives the files that a file holds, if it is of that kind, and none otherwise. */
const CONTAINERS: ((file: { bytes: Uint8Array; text: string }) => Uint8Array[])[] = [mailParts];

function textWithContents(bytes: Uint8Array, depth: number): string {
  const text = decodeCharacters(bytes);
  const inner = depth < MAX_NESTING ? CONTAINERS.flatMap((unpack) => unpack({ bytes, text })) : [];
  return [text, ...inner.map((file) => textWithContents(file, depth + 1))].join('|');
}

/** A file's text, good for scanning, followed by that of the files in it, such as a saved mail's attachments. */
export function textOfFile(bytes: Uint8Array): string {
  return textWithContents(bytes, 0);
}
