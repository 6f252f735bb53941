import { RefreshCw } from 'lucide-preact';
import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Button, CopyButton, IconButton, PassphraseField, WeakWarning } from '../../components/index.ts';
import { generatePassphrase, t } from '../../shared/index.ts';
import { changeDraft, draft } from './draft.ts';

export function PassphraseWell({
  passphrase,
  children,
}: {
  passphrase: string;
  children?: ComponentChildren;
}): JSX.Element {
  return (
    <div class="well row">
      <output class="passphrase grow" aria-label={t('passphrase')}>
        {passphrase}
      </output>
      {children}
      <CopyButton label={t('passphrase_copy')} text={passphrase} />
    </div>
  );
}

export function PassphraseChooser(): JSX.Element {
  const { generated, typed } = draft.value;
  const [hasSwitched, setSwitched] = useState(false);
  const switchKind = (): void => {
    setSwitched(true);
    changeDraft({ typed: typed === undefined ? '' : undefined });
  };
  return (
    <div class="stack tight">
      {typed === undefined ? (
        <PassphraseWell passphrase={generated}>
          <IconButton
            icon={RefreshCw}
            label={t('passphrase_regenerate')}
            onClick={() => changeDraft({ generated: generatePassphrase() })}
          />
        </PassphraseWell>
      ) : (
        <PassphraseField
          label={t('passphrase_yours')}
          value={typed}
          hasFocus={hasSwitched}
          onChange={(value) => changeDraft({ typed: value })}
        />
      )}
      <div class="row">
        <p class="hint grow">{t('passphrase_other_way')}</p>
        <Button kind="quiet" onClick={switchKind}>
          {t(typed === undefined ? 'passphrase_type_own' : 'passphrase_use_generated')}
        </Button>
      </div>
      {typed !== undefined && <WeakWarning passphrase={typed} guards="links" />}
    </div>
  );
}
