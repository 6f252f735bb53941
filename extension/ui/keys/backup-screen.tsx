import { Archive, Download } from 'lucide-preact';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import {
  Button,
  FailureNotice,
  Footer,
  Form,
  Notice,
  saveFile,
  Title,
  useAction,
} from '../../components/index.ts';
import { t } from '../../shared/index.ts';
import { go } from '../state/navigation.ts';
import { ask } from '../state/worker.ts';
import { confirmed, NewPassphrase, NOTHING_TYPED } from './new-passphrase.tsx';

export function BackupScreen(): JSX.Element {
  const saving = useAction();
  const [passphrase, setPassphrase] = useState(NOTHING_TYPED);
  const [savedName, setSavedName] = useState<string>();

  async function save(): Promise<void> {
    const backup = await ask('backUpKeys', { passphrase: confirmed(passphrase) });
    const name = `chunklink-keys-${new Date().toISOString().slice(0, 10)}.pgp`;
    saveFile(name, [Uint8Array.fromBase64(backup)]);
    await ask('noteBackupSaved', {});
    setSavedName(name);
  }

  return (
    <Form onSubmit={() => saving.isBusy || saving.run(save)}>
      <Title text={t('backup_title')} onBack={() => go({ screen: 'keys' })} />
      <p>{t('backup_hint')}</p>
      <NewPassphrase label={t('backup_passphrase')} value={passphrase} hasFocus onChange={setPassphrase} />
      <Footer>
        {savedName && <Notice tone="good">{t('backup_saved', { name: savedName })}</Notice>}
        <FailureNotice failure={saving.failure} />
        <Button kind="primary" icon={Download} isBusy={saving.isBusy}>
          {t('backup_save')}
        </Button>
      </Footer>
    </Form>
  );
}

export function BackupReminder(): JSX.Element {
  return (
    <Notice tone="warning">
      <p>{t('backup_reminder')}</p>
      <Button icon={Archive} onClick={() => go({ screen: 'backup' })}>
        {t('backup_now')}
      </Button>
    </Notice>
  );
}
