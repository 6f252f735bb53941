// A draft's files must outlive the popup, are too large for the session, and must not be readable
// on disk. So they are sealed under a random key, and that key and their names stay in the session.

import { v4 as randomId } from 'uuid';
import {
  type Attachment,
  type Bytes,
  createQueue,
  MAX_ATTACHMENT_BYTES,
  MIB,
} from '../../../src/common/index.ts';
import { safeFileName } from '../../../src/pgp/index.ts';
import { announceChange, type Slot, slot } from '../../platform/index.ts';
import { type DraftFile, estimatePackedSize, MAX_DRAFT_FILES, refusal } from '../../shared/index.ts';
import { database } from '../database.ts';

type Entry = DraftFile & { secret: string };

const entries = (isPrivate: boolean): Slot<Entry[]> => slot('draft-files', { isPrivate });
const inTurn = createQueue();

const load = async (isPrivate: boolean): Promise<Entry[]> => (await entries(isPrivate).get()) ?? [];

function importSecret(secret: string): Promise<CryptoKey> {
  return crypto.subtle.importKey('raw', Uint8Array.fromBase64(secret), 'AES-GCM', false, [
    'encrypt',
    'decrypt',
  ]);
}

export async function listDraftFiles(isPrivate: boolean): Promise<DraftFile[]> {
  return (await load(isPrivate)).map(({ secret: _secret, ...file }) => file);
}

export function addDraftFile(name: string, bytes: Bytes, isPrivate: boolean): Promise<void> {
  return inTurn(async () => {
    const before = await load(isPrivate);
    const size = before.reduce((sum, file) => sum + file.size, bytes.length);
    if (size > MAX_ATTACHMENT_BYTES || before.length >= MAX_DRAFT_FILES) {
      throw refusal('files-too-large', { limit: MAX_ATTACHMENT_BYTES / MIB, files: MAX_DRAFT_FILES });
    }
    const id = randomId();
    const secret = crypto.getRandomValues(new Uint8Array(32)).toBase64();
    const iv = crypto.getRandomValues(new Uint8Array(12));
    const sealed = await crypto.subtle.encrypt({ name: 'AES-GCM', iv }, await importSecret(secret), bytes);
    await (await database()).put('sealedFiles', { iv, sealed }, id);
    const packedSize = await estimatePackedSize(bytes);
    await entries(isPrivate).set([
      ...before,
      { id, name: safeFileName(name), size: bytes.length, packedSize, secret },
    ]);
    await announceChange('files');
  });
}

async function unseal({ id, name, secret }: Entry): Promise<Attachment> {
  const stored = await (await database()).get('sealedFiles', id);
  if (!stored) throw refusal('file-gone', { name });
  const key = await importSecret(secret);
  return {
    name,
    bytes: new Uint8Array(
      await crypto.subtle.decrypt({ name: 'AES-GCM', iv: stored.iv }, key, stored.sealed),
    ),
  };
}

export function readDraftFiles(isPrivate: boolean): Promise<Attachment[]> {
  return inTurn(async () => Promise.all((await load(isPrivate)).map(unseal)));
}

async function deleteOrphans(): Promise<void> {
  const known = [...(await load(false)), ...(await load(true))];
  const disk = await database();
  for (const id of await disk.getAllKeys('sealedFiles')) {
    if (!known.some((file) => file.id === id)) await disk.delete('sealedFiles', id);
  }
}

/** Removes these files, or all. */
export function removeDraftFiles(isPrivate: boolean, ids?: readonly string[]): Promise<void> {
  return inTurn(async () => {
    await entries(isPrivate).set(ids ? (await load(isPrivate)).filter(({ id }) => !ids.includes(id)) : []);
    await deleteOrphans();
    await announceChange('files');
  });
}

/** Deletes the files whose keys have gone, with an earlier session or with the private windows. */
export function dropOrphanedFiles(): Promise<void> {
  return inTurn(deleteOrphans);
}
