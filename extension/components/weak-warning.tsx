import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { t } from '../shared/index.ts';
import { Notice } from './notice.tsx';

const TYPING_PAUSE_MS = 250;

/** Warns of a passphrase that can be guessed, without standing in the way. */
export function WeakWarning({
  passphrase,
  guards,
}: {
  passphrase: string;
  guards: 'links' | 'file';
}): JSX.Element {
  const [isWeak, setWeak] = useState(false);
  useEffect(() => {
    let isCurrent = true;
    const timer = setTimeout(async () => {
      // The word lists are large, and most users keep the generated passphrase.
      const verdict = passphrase !== '' && (await import('./strength.ts')).isGuessable(passphrase);
      if (isCurrent) setWeak(verdict);
    }, TYPING_PAUSE_MS);
    return () => {
      isCurrent = false;
      clearTimeout(timer);
    };
  }, [passphrase]);
  // The verdict comes just as the user reaches for the next control, so its room is kept free.
  return (
    <div class="weak-warning" key={isWeak} data-shown={isWeak}>
      <Notice tone="warning">{t(`weak_${guards}`)}</Notice>
    </div>
  );
}
