// How many links the draft will take, while it is being typed.
import type { JSX } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { countLinks, countWithSpares } from '../../../src/send/index.ts';
import { failureText, Notice } from '../../components/index.ts';
import {
  type DraftFile,
  estimatePackedSize,
  type Failure,
  type StoredKey,
  t,
  toFailure,
} from '../../shared/index.ts';
import { chosenCut } from '../state/settings.ts';
import { draft, draftPassphrase, draftText, ownKeyOf, recipientsOf } from './draft.ts';

export type Count = { total: number; spares: number } | { failure: Failure } | undefined;

/** More links than anyone would paste one by one. */
export const MANY_LINKS = 50;

/** Roughly what OpenPGP adds, in bytes. */
const OVERHEAD = { message: 55, passphrase: 48, file: 120, curveKey: 110, rsaKey: 480, signature: 100 };

function overhead(files: DraftFile[], keys: StoredKey[]): number {
  const cost = (key: StoredKey | undefined): number =>
    /rsa/i.test(key?.algorithm ?? '') ? OVERHEAD.rsaKey : OVERHEAD.curveKey;
  const recipients = recipientsOf(keys).map((each) =>
    cost(keys.find(({ fingerprint }) => fingerprint === each)),
  );
  return (
    OVERHEAD.message +
    OVERHEAD.file * files.length +
    (draftPassphrase() === undefined ? 0 : OVERHEAD.passphrase) +
    (draft.value.sign ? OVERHEAD.signature + cost(ownKeyOf(keys)) : 0) +
    recipients.reduce((sum, each) => sum + each, 0)
  );
}

/** The bytes that the draft's text takes when packed. Undefined until the first estimate is there. */
export function useTextSize(): number | undefined {
  const text = draftText.value;
  const [textSize, setTextSize] = useState<number>();
  useLayoutEffect(() => {
    void estimatePackedSize(new TextEncoder().encode(text)).then(
      (size) => text === draftText.peek() && setTextSize(size),
    );
  }, [text]);
  return textSize;
}

/** Undefined while the draft is empty and the choices are sound. */
export function linkCountOf(textSize: number, files: DraftFile[], keys: StoredKey[]): Count {
  const cut = chosenCut();
  try {
    const total = countLinks(
      files.reduce((sum, file) => sum + file.packedSize, textSize + overhead(files, keys)),
      cut,
    );
    return draftText.value === '' && files.length === 0
      ? undefined
      : { total, spares: countWithSpares(total, cut) - total };
  } catch (error) {
    return { failure: toFailure(error) };
  }
}

export function LinkCount({ count }: { count: Count }): JSX.Element {
  const { total = 0, spares = 0 } = count && 'total' in count ? count : {};
  return (
    <span class="muted grow" role="status">
      {total > 0 && t('count_about', { count: total })} {spares > 0 && t('count_spares', { count: spares })}
    </span>
  );
}

export function LinkCountAdvice({ count }: { count: Count }): JSX.Element | null {
  if (count && 'failure' in count) return <Notice tone="warning">{failureText(count.failure)}</Notice>;
  return count && count.total > MANY_LINKS ? <Notice tone="info">{t('count_many')}</Notice> : null;
}
