import { RefreshCw } from 'lucide-preact';
import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Button, CopyButton, IconButton, PassphraseField, WeakWarning } from '../../components/index.ts';
import { generatePassphrase, t } from '../../shared/index.ts';
import { changeDraft, draft, setTypedPassphrase, typedPassphrase } from './draft.ts';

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

export function PassphraseChooser(): JSX.Element {
  const { generated, isReply } = draft.value;
  const typed = typedPassphrase();
  const [hasSwitched, setSwitched] = useState(false);
  const switchKind = (): void => {
    setSwitched(true);
    setTypedPassphrase(typed === undefined ? '' : undefined);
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
          onChange={setTypedPassphrase}
        />
      )}
      <div class="row">
        <p class="hint grow">{t(isReply ? 'passphrase_of_reply' : 'passphrase_other_way')}</p>
        <Button kind="quiet" onClick={switchKind}>
          {t(typed === undefined ? 'passphrase_type_own' : 'passphrase_use_generated')}
        </Button>
      </div>
      {typed !== undefined && <WeakWarning passphrase={typed} guards="links" />}
    </div>
  );
}
