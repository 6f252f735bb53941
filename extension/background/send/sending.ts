import { encrypt, publicPart } from '../../../src/pgp/index.ts';
import { countLinks, deliver, mayBeTooLong } from '../../../src/send/index.ts';
import { linkNumbers, type UiPayload } from '../../shared/index.ts';
import { startJob } from '../jobs.ts';
import { keyRecord } from '../keys/keyring.ts';
import { unlockedKey } from '../keys/unlocked.ts';
import { readDraftFiles } from './draft-files.ts';
import { addSent, changeSent, getSent, linksByNumber } from './outbox.ts';

export function encryptDraft(draft: UiPayload<'encrypt'>): Promise<void> {
  const { text, passphrase, argon2, cut } = draft;
  return startJob('encrypt', '', async (controls) => {
    // A bad template or limit is refused before the slow part.
    countLinks(1, cut);
    const [files, recipients, signer] = await Promise.all([
      readDraftFiles(),
      Promise.all(draft.recipients.map(async (fingerprint) => (await keyRecord(fingerprint)).key)),
      draft.signer === undefined ? undefined : unlockedKey(draft.signer),
    ]);
    const content = { text: text || undefined, files };
    const body = await encrypt(content, { passphrase, recipients, signer, argon2, ...controls });
    controls.signal.throwIfAborted();
    return addSent(body, 'message', cut, passphrase);
  });
}

export async function shareKey({ fingerprint, cut }: UiPayload<'shareKey'>): Promise<string> {
  return addSent(await publicPart((await keyRecord(fingerprint)).key), 'key', cut);
}

/** Requests a sent message's links, and keeps note of those that did not arrive. */
export function deliverSent(id: string, onlyUndelivered: boolean): Promise<void> {
  return startJob('deliver', id, async ({ signal, onProgress }) => {
    const sent = await getSent(id);
    const numbers = onlyUndelivered
      ? (sent.undelivered ?? []).map(({ number }) => number)
      : linkNumbers(sent);
    const links = await linksByNumber(sent, numbers);
    const delivery = await deliver(links, {
      signal,
      onProgress: (count) => onProgress((count.done + count.failed) / count.total),
    });
    const suspicion = mayBeTooLong(links, delivery) ? ({ mayBeTooLong: true } as const) : {};
    const undelivered = delivery.failed.map(({ index, reason, status }) => ({
      number: numbers[index] ?? 0,
      reason,
      status,
      ...suspicion,
    }));
    await changeSent(id, () => ({ undelivered: undelivered.sort((a, b) => a.number - b.number) }));
    return id;
  });
}
