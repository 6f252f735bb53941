import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { DEFAULT_TEMPLATE } from '../../../src/send/index.ts';
import { FailureNotice, keyName, Title } from '../../components/index.ts';
import { t } from '../../shared/index.ts';
import { BackupReminder } from '../keys/backup-screen.tsx';
import { CreateKeyForm } from '../keys/create-screen.tsx';
import { go } from '../state/navigation.ts';
import { chosenCut } from '../state/settings.ts';
import { ask, isLoading, useAnswer } from '../state/worker.ts';
import { OwnKeySelect } from './signing.tsx';
import { Ways } from './ways.tsx';

/** Hands out the user's public key as a page on which anyone can write to it. */
export function AskScreen(): JSX.Element | null {
  const answer = useAnswer('keys', 'listKeys', {});
  const [chosen, setChosen] = useState<string>();
  if (isLoading(answer)) return null;
  const usable = answer.value?.filter(({ secret, cannotEncrypt }) => secret && !cannotEncrypt) ?? [];
  const key = usable.find(({ fingerprint }) => fingerprint === chosen) ?? usable[0];
  const title = <Title text={t('ask_title')} onBack={() => go({ screen: 'inbox' })} />;
  if (answer.failure)
    return (
      <>
        {title}
        <FailureNotice failure={answer.failure} />
      </>
    );
  if (!key) {
    return (
      <CreateKeyForm>
        {title}
        <p>{t('ask_needs_key')}</p>
      </CreateKeyForm>
    );
  }

  function prepare(fingerprint: string, template = DEFAULT_TEMPLATE): Promise<string> {
    return ask('shareKey', { fingerprint, cut: { ...chosenCut(), template, form: 'link' } });
  }
  return (
    <>
      {title}
      <p>{t('ask_hint', { name: keyName(key) })}</p>
      {usable.length > 1 && <OwnKeySelect keys={usable} value={key.fingerprint} onChange={setChosen} />}
      <Ways kind="key" prepare={(template) => prepare(key.fingerprint, template)} />
      {key.needsBackup && <BackupReminder />}
    </>
  );
}
