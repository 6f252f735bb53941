// What a message becomes when more of its links arrive. No storage and no browser: just the rules.
import { equalBytes } from '../../../src/bytes.ts';
import type { Block } from '../../../src/chunks/block.ts';
import { MAX_VERSIONS } from '../../../src/chunks/limits.ts';
import { rebuild } from '../../../src/chunks/rebuild.ts';
import type { Damage, InboxMessage, Sighting, Source } from '../../model.ts';
import type { Batch } from '../database.ts';
import type { Update } from './shelf.ts';

type Shards = Batch['shards'];

/** Sources that added nothing are only worth listing up to a point. */
const MAX_IDLE_SIGHTINGS = 10;
const MAX_DAMAGE_NOTES = 256;

/**
 * The shards that are not stored yet. The user's own acts and the pages have separate allowances
 * of versions, so a page cannot use up the room for the genuine link.
 */
export function freshShards(stored: readonly Batch[], batch: Batch): { fresh: Shards; overLimit: boolean } {
  const versions = new Map<number, { shard: Uint8Array; byUser: boolean }[]>();
  const note = (number: number, shard: Uint8Array, byUser: boolean): void => {
    versions.set(number, [...(versions.get(number) ?? []), { shard, byUser }]);
  };
  for (const { shards, byUser } of stored)
    for (const { number, shard } of shards) note(number, shard, byUser);

  const fresh: Shards = [];
  let overLimit = false;
  for (const { number, shard } of batch.shards) {
    const known = versions.get(number) ?? [];
    if (known.some((version) => equalBytes(version.shard, shard))) continue;
    if (known.filter(({ byUser }) => byUser === batch.byUser).length >= MAX_VERSIONS) {
      overLimit = true;
      continue;
    }
    note(number, shard, batch.byUser);
    // A view would drag its whole buffer onto the disk.
    fresh.push({ number, shard: shard.slice() });
  }
  return { fresh, overLimit };
}

export function withSighting(sightings: Sighting[], source: Source, bytes: number, now: number): Sighting[] {
  const before = sightings.find((sighting) => sighting.source === source);
  if (bytes === 0 && (before || sightings.length >= MAX_IDLE_SIGHTINGS)) return sightings;
  const others = sightings.filter((sighting) => sighting !== before);
  return [...others, { source, at: now, bytes: bytes + (before?.bytes ?? 0) }];
}

/** The message with these link numbers added. A good copy of a link settles its damage. */
export function withLinks(message: InboxMessage, numbers: readonly number[], damage: Damage[]): InboxMessage {
  const present = new Set(message.present);
  const conflicts = new Set(message.conflicts);
  for (const number of numbers) (present.has(number) ? conflicts : present).add(number);

  // Of several cut copies, the longest says what the channel keeps.
  const notes = [...message.damaged, ...damage].sort((a, b) => a.keptLength - b.keptLength);
  const damaged = [...new Map(notes.map((note) => [note.number, note])).values()]
    .filter(({ number }) => !present.has(number))
    .sort((a, b) => a.number - b.number)
    .slice(0, MAX_DAMAGE_NOTES);
  const ascending = (set: Set<number>): number[] => [...set].sort((a, b) => a - b);
  return { ...message, present: ascending(present), conflicts: ascending(conflicts), damaged };
}

export function mayBeComplete({ present, total }: InboxMessage): boolean {
  return present.length > 0 && present.length >= total;
}

/** Tries to put the message together. Once that works, its bytes take the place of its links. */
export async function assemble(message: InboxMessage, batches: readonly Batch[]): Promise<Update> {
  const { form, id, total, size } = message;
  const blocks = batches.flatMap(({ shards }) =>
    shards.map((shard): Block => ({ form, id, total, size, ...shard })),
  );
  const result = await rebuild(blocks);
  if (result.status === 'incomplete') return { message: { ...message, state: 'incomplete' } };
  if (result.status === 'conflict') {
    return {
      message: { ...message, state: 'conflict', limit: result.gaveUp ? 'combinations' : message.limit },
    };
  }
  return {
    message: {
      ...message,
      state: 'complete',
      total: total || message.present.length,
      size: result.message.length,
      present: [],
      damaged: [],
      rebuilt: result.rebuilt,
      limit: undefined,
    },
    replaceBatches: true,
    body: result.message.slice(),
  };
}
