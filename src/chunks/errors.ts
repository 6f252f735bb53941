import { errorsFrom } from '../common/index.ts';

const SENTENCES = {
  'empty-message': 'The message is empty. Give it at least one byte.',
  'message-too-large':
    'The message is over the limit of 32 MiB ({limit} bytes). Send it as several smaller ones.',
  'too-many-spares': 'The number of spares must be a whole number from 0 to the limit of {limit}.',
} as const;

export type ChunkErrorCode = keyof typeof SENTENCES;

export const chunkError = errorsFrom(SENTENCES);
