import { contestedNumbers, type Versions } from '../versions.ts';

/** One way to read a set of links of which some are false. */
export interface Guess {
  /** The version to believe, for numbers where that is not the first. */
  picks: ReadonlyMap<number, number>;
  /** Numbers to treat as lost. */
  distrusted: readonly number[];
}

type Picks = Guess['picks'];

/** Every subset of `size` items, using the front of the list up before reaching further back. */
function* subsets(items: readonly number[], size: number, end = items.length): Generator<number[]> {
  if (size === 0) {
    yield [];
    return;
  }
  for (let last = size - 1; last < end; last++) {
    for (const rest of subsets(items, size - 1, last)) yield [...rest, items[last] as number];
  }
}

/** Takes turns between the sources, admitting one more each round, so that no long one starves the rest. */
function* interleave<Item>(sources: Iterable<Iterator<Item>>): Generator<Item> {
  const waiting = sources[Symbol.iterator]();
  let active: Iterator<Item>[] = [];
  for (;;) {
    const admitted = waiting.next();
    if (!admitted.done) active.push(admitted.value);
    const unfinished: Iterator<Item>[] = [];
    for (const source of active) {
      const next = source.next();
      if (next.done) continue;
      unfinished.push(source);
      yield next.value;
    }
    active = unfinished;
    if (admitted.done && active.length === 0) return;
  }
}

/** Every choice of versions, counting up from "all the first" and down from "all the last" in turn. */
function* allPicks(versions: Versions, contested: readonly number[]): Generator<Picks> {
  const counts = contested.map((number) => versions.get(number)?.length ?? 1);
  const combinations = counts.reduce((product, count) => product * count, 1);
  for (let turn = 0; turn < combinations; turn++) {
    let rest = Math.floor(turn / 2);
    const picks = new Map<number, number>();
    for (const [i, count] of counts.entries()) {
      const pick = turn % 2 ? count - 1 - (rest % count) : rest % count;
      if (pick) picks.set(contested[i] as number, pick);
      rest = Math.floor(rest / count);
    }
    yield picks;
  }
}

/** First, last, second, second to last: a forger's links tend to come before or after the real ones. */
function fromBothEnds(items: readonly number[]): number[] {
  return items.map((_, i) => items[i % 2 ? items.length - (i + 1) / 2 : i / 2] as number);
}

/**
 * Guesses, likeliest first, which in the end include every choice of `total` links. `surplus` is how many
 * more numbers arrived than are needed.
 */
export function* guesses(versions: Versions, surplus: number): Generator<Guess> {
  const contested = contestedNumbers(versions);
  const suspects = fromBothEnds([...versions.keys()]);

  function* distrusting(picks: Picks, count: number, always: readonly number[] = []): Generator<Guess> {
    const others = always.length > 0 && count > 0 ? suspects.filter((n) => !always.includes(n)) : suspects;
    for (const subset of subsets(others, count)) yield { picks, distrusted: [...always, ...subset] };
  }
  /** Leaving out few lets the spares locate the rest; leaving out the whole surplus relies on the id. */
  function blindly(picks: Picks, always: readonly number[] = []): Generator<Guess> {
    const room = surplus - always.length;
    const counts = [...new Set([room, 1, 2])].filter((count) => count >= 1 && count <= room);
    return interleave(counts.map((count) => distrusting(picks, count, always)));
  }
  function* eachPick<Item>(make: (picks: Picks) => Item): Generator<Item> {
    for (const picks of allPicks(versions, contested)) yield make(picks);
  }

  const sources = [eachPick((picks): Guess => ({ picks, distrusted: [] }))];
  if (contested.length > 0 && contested.length <= surplus) {
    yield { picks: new Map(), distrusted: contested };
    sources.push(blindly(new Map(), contested));
  }
  if (surplus > 0) sources.push(interleave(eachPick((picks) => blindly(picks))));
  yield* interleave(sources);
}
