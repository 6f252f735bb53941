import { type Bytes, concatBytes, MAX_MESSAGE_BYTES } from '../common/index.ts';
import { endsExactly, pgpKind } from '../packets/index.ts';
import type { Block } from './block.ts';
import { chunkError } from './errors.ts';
import { findGenuineMessage, type SearchResult } from './forgeries/search.ts';
import { contestedNumbers, groupVersions, type Versions } from './versions.ts';

export type Rebuild = SearchResult | { status: 'incomplete' };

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
  const isWhole = total > 0 || (endsExactly(message) && pgpKind(message) !== undefined);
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
    ? findGenuineMessage(header, versions, effort)
    : concatenate(header.total, versions);
}
