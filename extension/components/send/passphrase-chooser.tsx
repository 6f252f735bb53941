import { RefreshCw } from 'lucide-preact';
import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import { generatePassphrase, t } from '../../shared/index.ts';
import { Button, CopyButton, IconButton } from '../button.tsx';
import { PassphraseField } from '../fields.tsx';
import { WeakWarning } from '../weak-warning.tsx';

export function PassphraseWell({
  passphrase,
  children,
}: {
  passphrase: string;
  children?: ComponentChildren;
}): JSX.Element {
  return (
    <div class="well row">
      <output class="passphrase grow" translate={false} aria-label={t('passphrase')}>
        {passphrase}
      </output>
      {children}
      <CopyButton label={t('passphrase_copy')} text={passphrase} />
    </div>
  );
}

interface PassphraseChooserProps {
  generated: string;
  /** Undefined while the generated one is in use. */
  typed: string | undefined;
  onGenerated(generated: string): unknown;
  onTyped(typed: string | undefined): unknown;
  hint?: string;
}

export function PassphraseChooser({
  generated,
  typed,
  onGenerated,
  onTyped,
  hint,
}: PassphraseChooserProps): JSX.Element {
  const [hasSwitched, setSwitched] = useState(false);
  const switchKind = (): void => {
    setSwitched(true);
    onTyped(typed === undefined ? '' : undefined);
  };
  return (
    <div class="stack tight">
      {typed === undefined ? (
        <PassphraseWell passphrase={generated}>
          <IconButton
            icon={RefreshCw}
            label={t('passphrase_regenerate')}
            onClick={() => onGenerated(generatePassphrase())}
          />
        </PassphraseWell>
      ) : (
        <PassphraseField
          label={t('passphrase_yours')}
          value={typed}
          hasFocus={hasSwitched}
          onChange={onTyped}
        />
      )}
      <div class="row">
        <p class="hint grow">{hint ?? t('passphrase_other_way')}</p>
        <Button kind="quiet" onClick={switchKind}>
          {t(typed === undefined ? 'passphrase_type_own' : 'passphrase_use_generated')}
        </Button>
      </div>
      {typed !== undefined && <WeakWarning passphrase={typed} guards="links" />}
    </div>
  );
}
