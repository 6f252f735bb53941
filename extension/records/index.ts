// The Inbox's record of a received message, apart from where it is stored.
export type { Batch } from './batches.ts';
export { addFound, assemble, keyFor, newMessage, reduceTo, type Update } from './update.ts';
