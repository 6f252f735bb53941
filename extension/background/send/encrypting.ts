import { countLinks } from '../../../src/links/split.ts';
import { encrypt } from '../../../src/pgp/encrypt.ts';
import { publicPart } from '../../../src/pgp/key-edit.ts';
import type { UiPayload } from '../../protocol.ts';
import { startJob } from '../jobs.ts';
import { keyRecord } from '../keys/keyring.ts';
import { unlockedKey } from '../keys/unlocked.ts';
import { readDraftFiles } from './draft-files.ts';
import { addSent } from './outbox.ts';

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
