import type { Bytes } from './bytes.ts';

export interface Attachment {
  name: string;
  bytes: Bytes;
}

/** What a person sends or receives: a text, files, or both. */
export interface Content {
  text?: string;
  files: Attachment[];
}
