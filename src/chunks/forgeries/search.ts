// The search for the genuine message among links of which some are forged.
//
// Anyone can post a link with a right checksum and a wrong shard. But a message's id is its hash, so a rebuilt
// message can always be tested, and the search can afford to guess: it never returns wrong bytes, and at worst
// gives up. A guess says which version to believe of each link that came in several, and which links to treat
// as lost, so that spares stand in for them.
//
// - `guesses.ts` lists the guesses, likeliest first.
// - `check.ts` tests one, at the cost of its differences from the first versions and one hash.
// - `locate.ts` lets the spares that a guess leaves over point at false links, which saves most of the guessing.

import { MAX_COMBINATIONS, MAX_SEARCH_BYTES } from '../../common/index.ts';
import type { BlockHeader } from '../block.ts';
import type { Versions } from '../versions.ts';
import { createGuessChecker, type Rebuilt } from './check.ts';
import { guesses } from './guesses.ts';

export type SearchResult =
  | ({ status: 'complete' } & Rebuilt)
  /** Enough links, but no combination is the message. `gaveUp`: the search ended at its limit. */
  | { status: 'conflict'; gaveUp: boolean };

/** Enough to leave out all contested links, and to believe all the first or all the last versions. */
const GUESSES_ALWAYS_TRIED = 4;

/** For at least `total` links. `effort` is the fraction of the search's limits to spend. */
export async function findGenuineMessage(
  header: BlockHeader,
  versions: Versions,
  effort: number,
): Promise<SearchResult> {
  const checker = createGuessChecker(header, versions);
  const plain = await checker.believe({ picks: new Map(), distrusted: [] });
  if (plain) return { status: 'complete', ...plain };

  let tried = 0;
  for (const guess of guesses(versions, versions.size - header.total)) {
    const isSpent = tried >= effort * MAX_COMBINATIONS || checker.work() >= effort * MAX_SEARCH_BYTES;
    if (isSpent && tried >= GUESSES_ALWAYS_TRIED) return { status: 'conflict', gaveUp: true };
    tried++;
    const found = await checker.examine(guess);
    if (found) return { status: 'complete', ...found };
  }
  return { status: 'conflict', gaveUp: false };
}
