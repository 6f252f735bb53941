// The secrets that the lock takes away: unlocked keys, and the passphrases of opened messages.
import browser from 'webextension-polyfill';
import { createQueue } from '../../src/common/index.ts';
import { announceChange, screenSlot, slot, TYPED_PASSPHRASE } from '../platform/index.ts';
import { cancelJob } from './jobs.ts';
import { getSettings } from './preferences.ts';

export const LOCK_ALARM = 'lock';

interface Secrets {
  /** Unprotected keys in base64, by fingerprint. */
  keys: Record<string, string>;
  /** The passphrase of each opened message, by its key. Empty where none was needed. */
  messages: Record<string, string>;
  lockAt: number;
}

const store = slot<Secrets>('secrets');
const inTurn = createQueue();
const lockListeners: (() => void)[] = [];

export async function getSecrets(): Promise<Secrets> {
  const secrets = await store.get();
  // An alarm can come late, as after the computer has slept.
  return secrets && secrets.lockAt > Date.now() ? secrets : { keys: {}, messages: {}, lockAt: 0 };
}

function changeSecrets(change: (secrets: Secrets) => void, restartsTime: boolean): Promise<void> {
  return inTurn(async () => {
    const secrets = await getSecrets();
    change(secrets);
    const lockAt = restartsTime ? Date.now() + (await getSettings()).lockMinutes * 60_000 : secrets.lockAt;
    await store.set({ ...secrets, lockAt });
    if (restartsTime) await browser.alarms.create(LOCK_ALARM, { when: lockAt });
    await announceChange('keys', 'inbox');
  });
}

/** The time until the lock starts anew with each secret that is added. */
export const addSecret = (add: (secrets: Secrets) => void): Promise<void> => changeSecrets(add, true);
export const dropSecret = (drop: (secrets: Secrets) => void): Promise<void> => changeSecrets(drop, false);
export const restartLockTime = (): Promise<void> => addSecret(() => undefined);

/** For a cache in the worker's memory that must go with the secrets. */
export function onLock(listener: () => void): void {
  lockListeners.push(listener);
}

export async function lock(): Promise<void> {
  await cancelJob('decrypt');
  await inTurn(() => store.clear());
  await screenSlot(TYPED_PASSPHRASE).clear();
  for (const listener of lockListeners) listener();
  await announceChange('keys', 'inbox');
}
