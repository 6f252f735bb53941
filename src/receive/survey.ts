import { type Rebuild, rebuild } from '../chunks/index.ts';
import { MAX_MESSAGES_IN_PROGRESS } from '../common/index.ts';
import type { Damage, LooseProblem } from '../forms/index.ts';
import { tooManyMessages } from './errors.ts';
import {
  addBlock,
  blocksOf,
  type Gathered,
  lastingDamage,
  type Progress,
  progressOf,
  sortByMessage,
  startGathering,
} from './gather.ts';
import type { Scan } from './scan.ts';

/** All that some texts hold of one message. */
export interface Report {
  progress: Progress;
  /** Links of which no good copy arrived, in number order. */
  damaged: Damage[];
  /** Some link came in more versions than are kept. */
  overflowed: boolean;
  result: Rebuild;
}

export interface Survey {
  reports: Report[];
  /** The problems that name no message. */
  problems: LooseProblem[];
}

/** Whether the id begins as the user gave it. No id matches all. */
export function matchesId(header: { id: string }, id = ''): boolean {
  return header.id.toLowerCase().startsWith(id.toLowerCase());
}

/** Sorts what was scanned by message and rebuilds each. `id`, or its beginning, selects the messages. */
export async function survey(scans: readonly Scan[], id?: string): Promise<Survey> {
  const { messages, problems } = sortByMessage(scans);
  const entries: { gathered: Gathered; damaged: Damage[]; result: Rebuild }[] = [];
  let conflicts = 0;
  for (const { header, blocks, damaged } of messages.values()) {
    if (!matchesId(header, id)) continue;
    const gathered = startGathering(header);
    for (const block of blocks) addBlock(gathered, block);
    const result = await rebuild(blocksOf(gathered), 0);
    if (result.status === 'conflict' && ++conflicts > MAX_MESSAGES_IN_PROGRESS) throw tooManyMessages();
    entries.push({ gathered, damaged, result });
  }
  // The messages in conflict share one search's limits, or many small ones would multiply them.
  const open = entries.filter(({ result }) => result.status === 'conflict' && result.gaveUp);
  for (const entry of open) entry.result = await rebuild(blocksOf(entry.gathered), 1 / open.length);

  const reports = entries.map(({ gathered, damaged, result }) => ({
    progress: progressOf(gathered),
    damaged: lastingDamage(damaged, gathered.versions),
    overflowed: gathered.overflowed,
    result,
  }));
  return { reports, problems };
}
