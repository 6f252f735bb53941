import { UserRoundPlus } from 'lucide-preact';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Button, FailureNotice, Footer, KeyCardView, useAction } from '../../components/index.ts';
import { type KeyCard, type KeyImport, t } from '../../shared/index.ts';
import { go } from '../state/navigation.ts';
import { ask } from '../state/worker.ts';
import { ImportResults } from './import-results.tsx';

/** Public keys that came as links. Nothing is imported before the user says so. */
export function KeyOffer({ messageKey, cards }: { messageKey: string; cards: KeyCard[] }): JSX.Element {
  const importing = useAction();
  const [results, setResults] = useState<KeyImport[]>();
  if (results) return <ImportResults results={results} />;

  async function importKeys(): Promise<void> {
    const imported = await ask('importKeysFromMessage', { key: messageKey });
    const [only] = imported;
    if (imported.length === 1 && only && 'card' in only)
      go({ screen: 'key', fingerprint: only.card.info.fingerprint });
    else setResults(imported);
  }

  const isKnown = cards.every(({ known }) => known);
  return (
    <>
      {cards.map((card) => (
        <KeyCardView key={card.info.fingerprint} card={card} />
      ))}
      <p class="hint">{t(isKnown ? 'key_offer_known' : 'key_offer_hint')}</p>
      <Footer>
        <FailureNotice failure={importing.failure} />
        <Button
          kind="primary"
          icon={UserRoundPlus}
          isBusy={importing.isBusy}
          onClick={() => importing.run(importKeys)}
        >
          {t(isKnown ? 'key_offer_update' : 'key_offer_import', { count: cards.length })}
        </Button>
      </Footer>
    </>
  );
}
