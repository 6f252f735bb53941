import { History, Lock } from 'lucide-preact';
import type { JSX } from 'preact';
import { Button, FailureNotice, Footer, Form, Segments, useAction, Working } from '../../components/index.ts';
import { refusal, type StoredKey, t } from '../../shared/index.ts';
import { failureOf, jobs } from '../state/jobs.ts';
import { go } from '../state/navigation.ts';
import { chosenCut, settings } from '../state/settings.ts';
import { ask, isLoading, useAnswer } from '../state/worker.ts';
import { AdvancedOptions } from './advanced-options.tsx';
import { ChannelChooser } from './channel-chooser.tsx';
import { Composer } from './composer.tsx';
import { changeDraft, draft, draftPassphrase, draftText, ownKeyOf, recipientsOf } from './draft.ts';
import { LinkCount, LinkCountAdvice, linkCountOf, useTextSize } from './link-count.tsx';
import { PassphraseChooser } from './passphrase-chooser.tsx';
import { Recipients } from './recipients.tsx';
import { Signing, signerPassphrase } from './signing.tsx';

async function encrypt(loadedKeys: StoredKey[] | undefined): Promise<void> {
  // The request must leave with the click, as the popup may close right after. Only a list of keys
  // that failed to load is asked for again, or the message could go unsigned.
  const usesKeys = draft.value.sign || draft.value.protection === 'contacts';
  const keys = loadedKeys ?? (usesKeys ? await ask('listKeys', {}) : []);
  const { protection, recipients, sign } = draft.value;
  if (protection === 'contacts' && recipients.length === 0) throw refusal('no-contact-chosen');
  const signer = sign ? ownKeyOf(keys) : undefined;
  if (signer && !signer.unlocked) {
    if (signerPassphrase.value === '') throw refusal('signer-locked');
    await ask('unlockKey', { fingerprint: signer.fingerprint, passphrase: signerPassphrase.value });
    signerPassphrase.value = '';
  }
  await ask('encrypt', {
    text: draftText.value,
    passphrase: draftPassphrase(),
    isReply: draft.value.isReply,
    recipients: recipientsOf(keys),
    signer: signer?.fingerprint,
    argon2: settings.value.argon2,
    cut: chosenCut(),
  });
}

export function ComposeScreen(): JSX.Element | null {
  const keyList = useAnswer('keys', 'listKeys', {});
  const fileList = useAnswer('files', 'listDraftFiles', {});
  const textSize = useTextSize();
  const starting = useAction();
  if (isLoading(keyList, fileList) || textSize === undefined) return null;

  const keys = keyList.value ?? [];
  const files = fileList.value ?? [];
  const count = linkCountOf(textSize, files, keys);
  const job = jobs.encrypt.value;
  const failure = starting.failure ?? failureOf(job);
  const { protection } = draft.value;
  const submit = (): unknown => job?.state !== 'running' && starting.run(() => encrypt(keyList.value));

  return (
    <Form onSubmit={submit}>
      <h1 class="visually-hidden">{t('new_message')}</h1>
      {/* What is being encrypted must not change underneath. */}
      <div class="stack" inert={job?.state === 'running'}>
        <Composer files={files} onSubmit={submit}>
          <Button kind="quiet" icon={History} onClick={() => go({ screen: 'sent' })}>
            {t('sent_title')}
          </Button>
        </Composer>
        <Segments
          label={t('protect_with')}
          value={protection}
          onChange={(chosen) => changeDraft({ protection: chosen })}
          options={[
            ['passphrase', t('passphrase')],
            ['contacts', t('contacts')],
          ]}
        />
        {protection === 'contacts' && <Recipients keys={keys} />}
        {draftPassphrase() !== undefined && <PassphraseChooser />}
        <Signing keys={keys} />
        <ChannelChooser />
        <AdvancedOptions />
      </div>
      <Footer>
        {failure ? <FailureNotice failure={failure} /> : <LinkCountAdvice count={count} />}
        {job?.state === 'running' ? (
          <Working
            label={t('encrypting')}
            fraction={job.fraction}
            onCancel={() => ask('cancelJob', { job: 'encrypt' })}
          />
        ) : (
          <div class="row">
            <LinkCount count={count} />
            <Button kind="primary" icon={Lock} isBusy={starting.isBusy}>
              {t('encrypt')}
            </Button>
          </div>
        )}
      </Footer>
    </Form>
  );
}
