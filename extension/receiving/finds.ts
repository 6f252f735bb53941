import { type Block, messageKey } from '../../src/chunks/block.ts';
import { scan } from '../../src/links/scan.ts';
import type { Damage, LooseProblem } from '../model.ts';

export type Header = Pick<Block, 'form' | 'id' | 'total' | 'size'>;
export type Shard = Pick<Block, 'number' | 'shard'>;

/** What one text holds of one message. */
export interface Find {
  header: Header;
  shards: Shard[];
  damage: Damage[];
}

/** Scans a text, and sorts what it holds by message key. Each loose problem is named once. */
export function findMessagesIn(text: string): { finds: Map<string, Find>; problems: LooseProblem[] } {
  const finds = new Map<string, Find>();
  const findOf = ({ form, id, total, size }: Header): Find => {
    const header = { form, id, total, size };
    const key = messageKey(header);
    const find = finds.get(key) ?? { header, shards: [], damage: [] };
    finds.set(key, find);
    return find;
  };
  const scanned = scan(text);
  for (const block of scanned.blocks) findOf(block).shards.push({ number: block.number, shard: block.shard });
  const problems = new Map<string, LooseProblem>();
  for (const problem of scanned.problems) {
    if (!('key' in problem)) problems.set(problem.kind, problem);
    else
      findOf(problem).damage.push({
        number: problem.number,
        kind: problem.kind,
        keptLength: problem.keptLength,
      });
  }
  return { finds, problems: [...problems.values()] };
}
