import { messageKey } from '../chunks/block.ts';
import { addToDraft, blocksOf, createDraft, type Draft, type Progress, progressOf } from '../chunks/draft.ts';
import { tooManyMessages } from '../chunks/errors.ts';
import { MAX_MESSAGES_IN_PROGRESS } from '../chunks/limits.ts';
import { type Rebuild, rebuild } from '../chunks/rebuild.ts';
import type { Damage, Problem, Scan } from './scan.ts';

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
  problems: Exclude<Problem, Damage>[];
}

type Surveyed = Draft & { damaged: Map<number, Damage> };

/** Whether the id begins as the user gave it. No id matches all. */
export function matchesId(header: { id: string }, id = ''): boolean {
  return header.id.toLowerCase().startsWith(id.toLowerCase());
}

/** Sorts what was scanned by message and rebuilds each. `id`, or its beginning, selects the messages. */
export async function survey(scans: readonly Scan[], id?: string): Promise<Survey> {
  const drafts = new Map<string, Surveyed>();
  const problems = new Map<string, Exclude<Problem, Damage>>();
  function draftFor(header: Draft['header']): Surveyed | undefined {
    if (!matchesId(header, id)) return undefined;
    const key = messageKey(header);
    if (!drafts.has(key)) drafts.set(key, { ...createDraft(header), damaged: new Map() });
    return drafts.get(key);
  }
  for (const scan of scans) {
    for (const block of scan.blocks) {
      const draft = draftFor(block);
      if (draft) addToDraft(draft, block);
    }
    for (const problem of scan.problems) {
      if ('key' in problem) draftFor(problem)?.damaged.set(problem.number, problem);
      else problems.set(JSON.stringify(problem), problem);
    }
  }

  const outcomes = new Map<Draft, Rebuild>();
  let conflicts = 0;
  for (const draft of drafts.values()) {
    const result = await rebuild(blocksOf(draft), 0);
    outcomes.set(draft, result);
    if (result.status === 'conflict' && ++conflicts > MAX_MESSAGES_IN_PROGRESS) throw tooManyMessages();
  }
  // The messages in conflict share one search's limits, or many small ones would multiply them.
  const open = [...outcomes].filter(([, result]) => result.status === 'conflict' && result.gaveUp);
  for (const [draft] of open) outcomes.set(draft, await rebuild(blocksOf(draft), 1 / open.length));

  const reports = [...drafts.values()].map((draft) => ({
    progress: progressOf(draft),
    damaged: [...draft.damaged.values()]
      .filter(({ number }) => !draft.versions.has(number))
      .sort((a, b) => a.number - b.number),
    overflowed: draft.overflowed,
    result: outcomes.get(draft) as Rebuild,
  }));
  return { reports, problems: [...problems.values()] };
}
