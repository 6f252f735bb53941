import { type Block, isInRange, messageKey, rebuild, shardSize } from '../chunks/index.ts';
import {
  type Bytes,
  createQueue,
  MAX_HELD_BYTES,
  MAX_MESSAGES_IN_PROGRESS,
  MAX_REMEMBERED,
  MAX_TOTAL,
} from '../common/index.ts';
import { receiveError, tooManyMessages } from './errors.ts';
import { addBlock, blocksOf, type Gathered, type Progress, progressOf, startGathering } from './gather.ts';

export interface Completed {
  status: 'complete';
  id: string;
  message: Bytes;
}

/** `conflicting`: the block differs from one with its number, or there are enough blocks but some are false. */
export type Addition = { status: 'added' | 'repeated' | 'conflicting' } | Completed;

export interface AssemblerOptions {
  /**
   * If given, the assembler makes room at its limits by dropping the message that has waited longest, and
   * reports it here with the limit's error. If not, `add` throws that error.
   */
  onDrop?(progress: Progress, reason: Error): void;
}

export interface Assembler {
  /** Takes one block of any message. Each message is `complete` once; its later blocks are `repeated`. */
  add(block: Block): Promise<Addition>;
  /** Searches the messages in conflict in full, where `add` only looks briefly. For when input pauses or ends. */
  settle(): Promise<Completed[]>;
  /** The unfinished messages. */
  pending(): Progress[];
}

interface Entry extends Gathered {
  /** New blocks since the message first had enough and still did not match. */
  sinceConflict: number;
  isSearched: boolean;
}

const BRIEF_EFFORT = 1 / 32;

/** Every block at first, then ever more rarely, so that a flood of forgeries does not cost a search each. */
const deservesSearch = (count: number): boolean => count <= 16 || Number.isInteger(Math.log2(count));

function isConsistent(block: Block): boolean {
  const { form, number, total, size, shard } = block;
  if (![number, total, size].every(Number.isInteger) || !/^[\w-]+$/.test(block.id)) return false;
  if (form === 'link') return isInRange(block) && shard.length === shardSize(block);
  return number >= 1 && number <= (total || MAX_TOTAL) && total <= MAX_TOTAL;
}

/** Gathers the blocks of any number of messages, in any order, in bounded memory. */
export function createAssembler({ onDrop }: AssemblerOptions = {}): Assembler {
  /** The message that has waited longest for a new block comes first. */
  const entries = new Map<string, Entry>();
  const finished = new Set<string>();
  let held = 0;

  function remove(key: string): void {
    held -= entries.get(key)?.bytes ?? 0;
    entries.delete(key);
  }

  function makeRoom(key: string, bytes: number): void {
    for (const [oldest, entry] of entries) {
      const isCrowded = !entries.has(key) && entries.size >= MAX_MESSAGES_IN_PROGRESS;
      if (!isCrowded && held + bytes <= MAX_HELD_BYTES) return;
      const error = isCrowded ? tooManyMessages() : receiveError('too-much-held', { limit: MAX_HELD_BYTES });
      if (!onDrop) throw error;
      remove(oldest);
      onDrop(progressOf(entry), error);
    }
  }

  async function attempt(key: string, entry: Entry, effort: number): Promise<Addition> {
    const result = await rebuild(blocksOf(entry), effort).catch((error: Error) => {
      remove(key);
      if (!onDrop) throw error;
      onDrop(progressOf(entry), error);
      return { status: 'incomplete' } as const;
    });
    if (result.status === 'incomplete') return { status: 'added' };
    if (result.status === 'conflict') {
      entry.sinceConflict ||= 1;
      entry.isSearched = !result.gaveUp;
      return { status: 'conflicting' };
    }
    remove(key);
    finished.add(key);
    if (finished.size > MAX_REMEMBERED) finished.delete(finished.values().next().value as string);
    return { status: 'complete', id: entry.header.id, message: result.message };
  }

  async function add(block: Block): Promise<Addition> {
    if (!isConsistent(block)) throw receiveError('bad-block');
    const key = messageKey(block);
    if (finished.has(key)) return { status: 'repeated' };
    makeRoom(key, block.shard.length);
    const entry = entries.get(key) ?? { ...startGathering(block), sinceConflict: 0, isSearched: true };
    remove(key);
    const status = addBlock(entry, block);
    entries.set(key, entry);
    held += entry.bytes;
    if (status === 'repeated' || entry.versions.size < block.total) return { status };

    if (entry.sinceConflict > 0) {
      entry.isSearched = false;
      if (!deservesSearch(++entry.sinceConflict)) return { status: 'conflicting' };
    }
    const result = await attempt(key, entry, BRIEF_EFFORT);
    return result.status === 'added' ? { status } : result;
  }

  async function settle(): Promise<Completed[]> {
    const open = [...entries].filter(([, entry]) => !entry.isSearched);
    const completed: Completed[] = [];
    for (const [key, entry] of open) {
      const result = await attempt(key, entry, 1 / open.length);
      entry.isSearched = true;
      if (result.status === 'complete') completed.push(result);
    }
    return completed;
  }

  // Hashing is asynchronous, and callers need not wait for one call before they make the next.
  const inTurn = createQueue();
  return {
    add: (block) => inTurn(() => add(block)),
    settle: () => inTurn(settle),
    pending: () => [...entries.values()].map(progressOf),
  };
}
