import { MailOpen, Pin } from 'lucide-preact';
import type { JSX } from 'preact';
import { Button, FailureNotice, Logo, useAction } from '../components/index.ts';
import { isFirefox } from '../platform/index.ts';
import { t } from '../shared/index.ts';
import { go } from './state/navigation.ts';
import { ask } from './state/worker.ts';

async function openSample(): Promise<void> {
  const {
    keys: [key],
    refusal: failure,
  } = await ask('addSample', { text: t('sample_text'), passphrase: t('sample_passphrase') });
  go(key ? { screen: 'message', key } : { screen: 'inbox' }, { failure });
}

export function WelcomeScreen(): JSX.Element {
  const opening = useAction();
  return (
    <>
      <div class="welcome">
        <Logo />
        <h1>{t('welcome_title')}</h1>
        <p class="muted">{t('welcome_lead')}</p>
      </div>
      <section class="card row top">
        <span class="emblem">
          <Pin aria-hidden="true" />
        </span>
        <div class="stack tight grow">
          <h2>{t('welcome_pin')}</h2>
          <p>{t(isFirefox ? 'welcome_pin_firefox' : 'welcome_pin_chromium')}</p>
        </div>
      </section>
      <section class="card row top">
        <span class="emblem">
          <MailOpen aria-hidden="true" />
        </span>
        <div class="stack tight grow">
          <h2>{t('welcome_sample')}</h2>
          <p>{t('sample_hint', { passphrase: t('sample_passphrase') })}</p>
          <FailureNotice failure={opening.failure} />
          <div class="row">
            <Button kind="primary" isBusy={opening.isBusy} onClick={() => opening.run(openSample)}>
              {t('welcome_open')}
            </Button>
          </div>
        </div>
      </section>
    </>
  );
}
