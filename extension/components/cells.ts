import type { Progress } from '../shared/index.ts';

export type CellState = 'present' | 'rebuilt' | 'missing' | 'damaged';

export interface Cell {
  first: number;
  last: number;
  state: CellState;
}

/** More cells than this would be too small to tell apart, so neighbouring links then share one. */
export const MAX_CELLS = 400;

const WORST_FIRST: CellState[] = ['damaged', 'missing', 'rebuilt', 'present'];

/** One cell for each data link, and one for each spare that arrived. A shared cell shows its worst link. */
export function cellsOf(progress: Progress): Cell[] {
  const { total, state } = progress;
  const present = new Set(progress.present);
  const rebuilt = new Set(progress.rebuilt);
  const damaged = new Set(
    state === 'complete' ? [] : [...progress.damaged.map(({ number }) => number), ...progress.conflicts],
  );
  const stateOf = (number: number): CellState => {
    if (rebuilt.has(number)) return 'rebuilt';
    if (damaged.has(number)) return 'damaged';
    return state === 'complete' || present.has(number) ? 'present' : 'missing';
  };

  const seen = [...new Set([...present, ...damaged])].sort((a, b) => a - b);
  const count = total || (seen.at(-1) ?? 0);
  const numbers = [
    ...Array.from({ length: count }, (_, index) => index + 1),
    ...seen.filter((number) => number > count),
  ];
  const share = Math.ceil(numbers.length / MAX_CELLS);
  const cells: Cell[] = [];
  for (let start = 0; start < numbers.length; start += share) {
    const group = numbers.slice(start, start + share);
    const states = new Set(group.map(stateOf));
    cells.push({
      first: group[0] ?? 0,
      last: group.at(-1) ?? 0,
      state: WORST_FIRST.find((each) => states.has(each)) ?? 'present',
    });
  }
  return cells;
}
