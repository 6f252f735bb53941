import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import { Checkbox, keyName, PassphraseField, Select } from '../../components/index.ts';
import { type StoredKey, t } from '../../shared/index.ts';
import { lockCount } from '../state/lock.ts';
import { changeDraft, draft, ownKeyOf, usableOwnKeys } from './draft.ts';

export const signerPassphrase = signal('');
lockCount.subscribe(() => {
  signerPassphrase.value = '';
});

export function OwnKeySelect({
  keys,
  ...choice
}: {
  keys: StoredKey[];
  value: string;
  onChange(fingerprint: string): unknown;
}): JSX.Element {
  const options = keys.map(
    (key) => [key.fingerprint, `${keyName(key)} · ${key.fingerprint.slice(-8)}`] as const,
  );
  return <Select label={t('own_key')} options={options} {...choice} />;
}

export function Signing({ keys }: { keys: StoredKey[] }): JSX.Element | null {
  const own = ownKeyOf(keys);
  if (!own) return null;
  const { sign, protection, toSelf } = draft.value;
  const isUsed = sign || (protection === 'contacts' && toSelf);
  const choices = usableOwnKeys(keys);
  return (
    <div class="stack tight">
      <Checkbox label={t('sign')} value={sign} onChange={(value) => changeDraft({ sign: value })} />
      {choices.length === 1 && isUsed && (
        <bdi class="item-detail">{t('own_key_named', { name: keyName(own) })}</bdi>
      )}
      {choices.length > 1 && isUsed && (
        <OwnKeySelect keys={choices} value={own.fingerprint} onChange={(ownKey) => changeDraft({ ownKey })} />
      )}
      {sign && !own.unlocked && (
        <PassphraseField
          label={t('key_passphrase')}
          value={signerPassphrase.value}
          onChange={(value) => (signerPassphrase.value = value)}
        />
      )}
    </div>
  );
}
