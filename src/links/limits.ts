import { MIB } from '../bytes.ts';

/** The longest text that one scan takes: room for the largest message in short links or in hex. */
export const MAX_INPUT_CHARS = 128 * MIB;
/** Ways to read one link's ambiguous escapes. */
export const MAX_READINGS = 256;
/** Escapes open inside one another. */
export const MAX_ESCAPE_DEPTH = 12;
/** The longest escape or HTML tag that is skipped inside a link. */
export const MAX_ESCAPE_CHARS = 1000;
