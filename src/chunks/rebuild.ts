import { type Bytes, concatBytes } from '../bytes.ts';
import type { Block, BlockHeader } from './block.ts';
import { chunkError } from './errors.ts';
import { guesses } from './guesses.ts';
import { MAX_COMBINATIONS, MAX_MESSAGE_BYTES, MAX_SEARCH_BYTES } from './limits.ts';
import { pgpKind, readFraming } from './packets.ts';
import { createTrials } from './trial.ts';
import { contestedNumbers, groupVersions, type Versions } from './versions.ts';

export type Rebuild =
  | { status: 'complete'; message: Bytes; rebuilt: number[] }
  | { status: 'incomplete' }
  /** Enough links, but no combination is the message. `gaveUp`: the search ended at its limit. */
  | { status: 'conflict'; gaveUp: boolean };

/** Enough to leave out all contested links, and to believe all the first or all the last versions. */
const GUESSES_ALWAYS_TRIED = 4;

async function rebuildLinks(header: BlockHeader, versions: Versions, effort: number): Promise<Rebuild> {
  const trials = createTrials(header, versions);
  const plain = await trials.believe({ picks: new Map(), distrusted: [] });
  if (plain) return { status: 'complete', ...plain };

  let tried = 0;
  for (const guess of guesses(versions, versions.size - header.total)) {
    const isSpent = tried >= effort * MAX_COMBINATIONS || trials.work() >= effort * MAX_SEARCH_BYTES;
    if (isSpent && tried >= GUESSES_ALWAYS_TRIED) return { status: 'conflict', gaveUp: true };
    tried++;
    const found = await trials.examine(guess);
    if (found) return { status: 'complete', ...found };
  }
  return { status: 'conflict', gaveUp: false };
}

/** Qt blocks and armor parts carry no hash, so nothing can choose between two versions of one. */
function concatenate(total: number, versions: Versions): Rebuild {
  const parts: Bytes[] = [];
  for (let number = 1; number <= (total || versions.size); number++) {
    const part = versions.get(number)?.[0];
    if (!part) return { status: 'incomplete' };
    parts.push(part);
  }
  if (contestedNumbers(versions).length > 0) return { status: 'conflict', gaveUp: false };
  if (parts.reduce((size, part) => size + part.length, 0) > MAX_MESSAGE_BYTES) {
    throw chunkError('message-too-large', { limit: MAX_MESSAGE_BYTES });
  }
  const message = concatBytes(parts);
  // Without a total, only the packets can tell; a packet of no stated length never does.
  const isWhole = total > 0 || (readFraming(message).ending === 'exact' && pgpKind(message) !== undefined);
  return isWhole ? { status: 'complete', message, rebuilt: [] } : { status: 'incomplete' };
}

/**
 * Rebuilds a message from blocks that share one message key, in any order and with any repeats. In the link
 * form, the result is complete only if its hash is the id. Order of arrival, where the caller knows it, helps
 * the search for forgeries; `effort` is the fraction of that search's limits to spend.
 *
 * @throws `message-too-large` if Qt blocks or armor parts add up to more than the limit.
 */
export async function rebuild(blocks: readonly Block[], effort = 1): Promise<Rebuild> {
  const [header] = blocks;
  const versions = groupVersions(blocks);
  if (!header || versions.size < header.total) return { status: 'incomplete' };
  return header.form === 'link'
    ? rebuildLinks(header, versions, effort)
    : concatenate(header.total, versions);
}
