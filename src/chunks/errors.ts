import { errorsFrom } from './errors-from.ts';
import { MAX_MESSAGES_IN_PROGRESS } from './limits.ts';

const SENTENCES = {
  'empty-message': () => 'The message is empty. Give it at least one byte.',
  'message-too-large': ({ limit }: { limit: number }) =>
    `The message is over the limit of 32 MiB (${limit} bytes). Send it as several smaller ones.`,
  'too-many-spares': ({ limit }: { limit: number }) =>
    `The number of spares must be a whole number from 0 to the limit of ${limit}.`,
  'too-many-messages': ({ limit }: { limit: number }) =>
    `More than the limit of ${limit} messages are in progress. Read fewer at a time.`,
  'too-much-held': ({ limit }: { limit: number }) =>
    `Unfinished messages take more than the limit of ${limit} bytes. Read fewer at a time.`,
  'bad-block': () => 'The block contradicts its own header. Pass blocks as scan() returned them.',
};

export type ChunkErrorCode = keyof typeof SENTENCES;

export const chunkError = errorsFrom(SENTENCES);

export const tooManyMessages = () => chunkError('too-many-messages', { limit: MAX_MESSAGES_IN_PROGRESS });
