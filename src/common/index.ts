// What every room may use.

export { type Bytes, concatBytes, equalBytes, MIB, toHex } from './bytes.ts';
export type { Attachment, Content } from './content.ts';
export { ChunklinkError, type DetailsFor, type ErrorDetails, errorsFrom } from './errors.ts';
export * from './limits.ts';
export { createQueue } from './queue.ts';
