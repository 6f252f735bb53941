import { type Cut, countWithSpares } from '../../src/send/index.ts';
import type { SentMessage } from './model.ts';

/** The record of links that have just been cut, with the usual spares. */
export function newSentMessage(
  { id, total }: Cut,
  kind: SentMessage['kind'],
  size: number,
  cut: SentMessage['cut'],
): SentMessage {
  const spares = countWithSpares(total, cut) - total;
  return { id, kind, createdAt: Date.now(), size, cut, total, spares, copied: [] };
}
