import { Archive, Lock } from 'lucide-preact';
import type { JSX } from 'preact';
import { t } from '../../i18n.ts';
import { Button } from '../parts/button.tsx';
import { Notice } from '../parts/notice.tsx';
import { announce } from '../parts/status.tsx';
import { go } from '../state/place.ts';
import { ask } from '../state/worker.ts';

export function LockButton(): JSX.Element {
  return (
    <Button icon={Lock} onClick={() => ask('lock', {}).then(() => announce(t('locked')))}>
      {t('lock_now')}
    </Button>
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
