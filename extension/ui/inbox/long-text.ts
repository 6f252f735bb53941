// Loaded only when needed, since it brings the scanner into the popup.
import { findTokens } from '../../../src/receive/index.ts';
import { joinApart, slices } from '../../shared/index.ts';

/** Boils a text down to its tokens, in pieces that each fit one message to the worker. */
export function tokensInSlices(text: string): string[] {
  return Array.from(slices(findTokens(text)), joinApart);
}
