import { Lock } from 'lucide-preact';
import type { JSX } from 'preact';
import { announce, Button } from '../components/index.ts';
import { t } from '../shared/index.ts';
import { ask } from './state/worker.ts';

export function LockButton(): JSX.Element {
  return (
    <Button icon={Lock} onClick={() => ask('lock', {}).then(() => announce(t('locked')))}>
      {t('lock_now')}
    </Button>
  );
}
