import { MIB } from '../bytes.ts';

export const MAX_MESSAGE_BYTES = 32 * MIB;
export const MAX_SPARES = 256;
/** With its spares, every link of a message has a 16-bit number. */
export const MAX_TOTAL = 65_279;
export const MAX_SHARD_BYTES = 65_534;
/** Differing copies kept of one link: half for the earliest to arrive, half for the latest. */
export const MAX_VERSIONS = 64;
export const MAX_MESSAGES_IN_PROGRESS = 1000;
/** Shard bytes that an assembler holds for all its unfinished messages together. */
export const MAX_HELD_BYTES = 256 * MIB;
/** Guesses at which links are forged, for one message. */
export const MAX_COMBINATIONS = 16_384;
/** Bytes hashed or multiplied over all those guesses, so a large message gets fewer of them. */
export const MAX_SEARCH_BYTES = 4096 * MIB;
/** Parts of an armor that states no total. Each arrival has to check them all for the message's end. */
export const MAX_UNCOUNTED_PARTS = 4096;
/** Finished messages whose late links an assembler still knows as repeats. */
export const MAX_REMEMBERED = 10_000;
