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
import { announceChange, slot } from '../../platform/index.ts';
import { type DraftFile, estimatePackedSize, MAX_DRAFT_FILES, refusal } from '../../shared/index.ts';
import { database } from '../database.ts';

type Entry = DraftFile & { secret: string };

const entries = slot<Entry[]>('draft-files');
const inTurn = createQueue();

const load = async (): Promise<Entry[]> => (await entries.get()) ?? [];

function importSecret(secret: string): Promise<CryptoKey> {
  return crypto.subtle.importKey('raw', Uint8Array.fromBase64(secret), 'AES-GCM', false, [
    'encrypt',
    'decrypt',
  ]);
}

export async function listDraftFiles(): Promise<DraftFile[]> {
  return (await load()).map(({ secret: _secret, ...file }) => file);
}

export function addDraftFile(name: string, bytes: Bytes): Promise<void> {
  return inTurn(async () => {
    const before = await load();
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
    await entries.set([...before, { id, name: safeFileName(name), size: bytes.length, packedSize, secret }]);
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

export function readDraftFiles(): Promise<Attachment[]> {
  return inTurn(async () => Promise.all((await load()).map(unseal)));
}

/** Removes these files, or all. Files whose key went with an earlier session go too. */
export function removeDraftFiles(ids?: readonly string[]): Promise<void> {
  return inTurn(async () => {
    const kept = ids ? (await load()).filter(({ id }) => !ids.includes(id)) : [];
    await entries.set(kept);
    const disk = await database();
    for (const id of await disk.getAllKeys('sealedFiles')) {
      if (!kept.some((file) => file.id === id)) await disk.delete('sealedFiles', id);
    }
    await announceChange('files');
  });
}

export function dropOrphanedFiles(): Promise<void> {
  return removeDraftFiles([]);
}
