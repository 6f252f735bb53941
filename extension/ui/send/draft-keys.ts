// Which of the stored keys the draft uses.
import type { StoredKey } from '../../model.ts';
import { draft } from './draft.ts';

export const usableOwnKeys = (keys: StoredKey[]): StoredKey[] =>
  keys.filter((key) => key.secret && (key.canSign || !key.cannotEncrypt));

export function ownKeyOf(keys: StoredKey[]): StoredKey | undefined {
  const own = usableOwnKeys(keys);
  return own.find(({ fingerprint }) => fingerprint === draft.value.ownKey) ?? own[0];
}

/** The fingerprints that the draft is encrypted to, the user's own included. */
export function recipientsOf(keys: StoredKey[]): string[] {
  const { protection, recipients, toSelf } = draft.value;
  if (protection !== 'contacts') return [];
  const own = toSelf ? ownKeyOf(keys) : undefined;
  return [...new Set(own && !own.cannotEncrypt ? [...recipients, own.fingerprint] : recipients)];
}
