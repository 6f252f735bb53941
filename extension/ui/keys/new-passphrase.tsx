import type { JSX } from 'preact';
import { PassphraseField, WeakWarning } from '../../components/index.ts';
import { refusal, t } from '../../shared/index.ts';

/** Typed twice, because a slip in a passphrase that nobody can reset loses the key. */
export interface TypedTwice {
  first: string;
  second: string;
}

export const NOTHING_TYPED: TypedTwice = { first: '', second: '' };

export function confirmed({ first, second }: TypedTwice): string {
  if (first !== second) throw refusal('passphrases-differ');
  return first;
}

interface NewPassphraseProps {
  label: string;
  value: TypedTwice;
  onChange(value: TypedTwice): unknown;
  hasFocus?: boolean;
}

export function NewPassphrase({ label, value, onChange, hasFocus }: NewPassphraseProps): JSX.Element {
  return (
    <>
      <PassphraseField
        label={label}
        value={value.first}
        hasFocus={hasFocus}
        onChange={(first) => onChange({ ...value, first })}
      />
      <PassphraseField
        label={t('passphrase_repeat')}
        value={value.second}
        onChange={(second) => onChange({ ...value, second })}
      />
      <WeakWarning passphrase={value.first} guards="file" />
    </>
  );
}
