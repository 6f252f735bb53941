import { Lock } from 'lucide-preact';
import type { JSX } from 'preact';
import { Button } from '../components/index.ts';
import { t } from '../shared/index.ts';
import { lockNow } from './state/lock.ts';

export function LockButton(): JSX.Element {
  return (
    <Button icon={Lock} onClick={lockNow}>
      {t('lock_now')}
    </Button>
  );
}
