import { deliver } from '../../../src/links/deliver.ts';
import { linkNumbers } from '../../progress.ts';
import { startJob } from '../jobs.ts';
import { changeSent, getSent, linksByNumber } from './outbox.ts';

/** Requests a sent message's links, and keeps note of those that did not arrive. */
export function deliverSent(id: string, onlyUndelivered: boolean): Promise<void> {
  return startJob('deliver', id, async ({ signal, onProgress }) => {
    const sent = await getSent(id);
    const numbers = onlyUndelivered
      ? (sent.undelivered ?? []).map(({ number }) => number)
      : linkNumbers(sent);
    const { failed } = await deliver(await linksByNumber(sent, numbers), {
      signal,
      onProgress: (count) => onProgress((count.done + count.failed) / count.total),
    });
    const undelivered = failed.map(({ index, reason, status }) => ({
      number: numbers[index] ?? 0,
      reason,
      status,
    }));
    await changeSent(id, () => ({ undelivered: undelivered.sort((a, b) => a.number - b.number) }));
    return id;
  });
}
