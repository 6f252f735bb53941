import { type Bytes, equalBytes } from '../../../src/common/index.ts';
import {
  applyRevocation,
  describeKey,
  inspect,
  type KeyInfo,
  mergeKeys,
  protectKey,
  publicPart,
  readKeys,
  replacesSecrets,
  restoreKeys,
  unlockKey,
} from '../../../src/pgp/index.ts';
import { hasCode, type KeyCard, type KeyImport, refusal, toError, toFailure } from '../../shared/index.ts';
import type { KeyRecord } from '../database.ts';
import { bodyOf, markOpened } from '../inbox/opening.ts';
import { allRecords, cardFor, findRecord, keyringTurn, saveKey } from './keyring.ts';
import { lockKey } from './unlocked.ts';

interface Incoming {
  key: Bytes;
  verified?: boolean;
  revocationCertificate?: string;
  isFromBackup?: boolean;
}

type Unreadable = Awaited<ReturnType<typeof readKeys>>['failures'];

function asResults(failures: Unreadable): KeyImport[] {
  return failures.map(({ label, code, details }) => ({
    outcome: 'failed',
    label,
    failure: { code, details },
  }));
}

async function store(incoming: Incoming, stored: KeyRecord | undefined): Promise<KeyImport> {
  const key = stored ? await mergeKeys(stored.key, incoming.key) : incoming.key;
  const info = await saveKey({
    key,
    verified: Boolean(stored?.verified || incoming.verified),
    needsBackup: stored?.needsBackup ?? false,
    revocationCertificate: stored?.revocationCertificate ?? incoming.revocationCertificate,
  });
  const outcome = stored && equalBytes(key, stored.key) ? 'unchanged' : 'updated';
  if (outcome === 'updated') await lockKey(info.fingerprint);
  return { outcome: stored ? outcome : 'added', card: await cardFor(info) };
}

function fits(key: Bytes, passphrase: string): Promise<boolean> {
  return unlockKey(key, passphrase).then(
    () => true,
    (error: unknown) => (hasCode(error, 'wrong-passphrase') ? false : Promise.reject(error)),
  );
}

async function importSecret(incoming: Incoming, info: KeyInfo, passphrase: string): Promise<KeyImport> {
  const before = await findRecord(info.fingerprint);
  // A renewal or a revocation takes effect whatever becomes of the secrets.
  const first = before && (await store({ ...incoming, key: await publicPart(incoming.key) }, before));
  if (!info.protected && passphrase === '') return { outcome: 'needs-passphrase', card: await cardFor(info) };

  const key = info.protected ? incoming.key : await protectKey(incoming.key, passphrase);
  const stored = await findRecord(info.fingerprint);
  // Knowing the passphrase shows that the key is the user's own, and that it may replace stored secrets.
  const isProven = !info.protected || (incoming.isFromBackup && !stored?.info.secret);
  if (!isProven && (!stored?.info.secret || (await replacesSecrets(stored.key, key)))) {
    if (passphrase === '') return { outcome: 'needs-unlocking', card: await cardFor(info) };
    if (!(await fits(key, passphrase))) return { outcome: 'wrong-passphrase', card: await cardFor(info) };
  }
  const second = await store({ ...incoming, key, verified: true }, stored);
  return first && second.outcome === 'unchanged' ? first : second;
}

async function importOne(incoming: Incoming, passphrase: string): Promise<KeyImport> {
  let label = '';
  try {
    const info = await describeKey(incoming.key);
    label = info.userIds[0] ?? info.fingerprint;
    if (info.secret) return await importSecret(incoming, info, passphrase);
    return await store(incoming, await findRecord(info.fingerprint));
  } catch (error) {
    return { outcome: 'failed', label, failure: toFailure(error) };
  }
}

async function importRevocation(certificate: Bytes): Promise<KeyImport> {
  for (const record of await allRecords()) {
    const key = await applyRevocation(record.key, certificate);
    if (key) return importOne({ key }, '');
  }
  return { outcome: 'failed', label: '', failure: toFailure(refusal('revocation-without-key')) };
}

function importAll(entries: Incoming[], revocations: Bytes[], passphrase: string): Promise<KeyImport[]> {
  return keyringTurn(async () => {
    const results: KeyImport[] = [];
    for (const entry of entries) results.push(await importOne(entry, passphrase));
    for (const certificate of revocations) results.push(await importRevocation(certificate));
    return results;
  });
}

/** Imports a file or a paste: keys, revocation certificates, or a backup of the keyring. */
export async function importKeyFile(file: Bytes, passphrase: string): Promise<KeyImport[] | 'is-backup'> {
  const outside = await inspect(file).catch(() => undefined);
  if (outside?.kind === 'encrypted') {
    if (passphrase === '') return 'is-backup';
    const { entries, failures } = await restoreKeys(file, passphrase);
    return [
      ...(await importAll(
        entries.map((entry) => ({ ...entry, isFromBackup: true })),
        [],
        passphrase,
      )),
      ...asResults(failures),
    ];
  }
  const { keys, revocations, failures } = await readKeys(file);
  const entries = keys.map((key) => ({ key }));
  return [...(await importAll(entries, revocations, passphrase)), ...asResults(failures)];
}

/** Links bring public keys only, whatever else a sender has put behind the first one. */
async function publicKeysIn(body: Bytes): Promise<{ keys: Bytes[]; failures: Unreadable }> {
  const { keys, failures } = await readKeys(body);
  const [first] = failures;
  if (keys.length === 0) throw first ? toError(first) : refusal('not-openpgp');
  return { keys: await Promise.all(keys.map((key) => publicPart(key))), failures };
}

export async function previewKeys(body: Bytes): Promise<KeyCard[]> {
  const { keys } = await publicKeysIn(body);
  return Promise.all(keys.map(async (key) => cardFor(await describeKey(key))));
}

export async function importKeysFromMessage(messageKey: string): Promise<KeyImport[]> {
  const { keys, failures } = await publicKeysIn(await bodyOf(messageKey));
  const entries = keys.map((key) => ({ key }));
  const results = await importAll(entries, [], '');
  await markOpened(messageKey);
  return [...results, ...asResults(failures)];
}
