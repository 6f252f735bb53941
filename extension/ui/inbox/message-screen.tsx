import { Lock, Reply } from 'lucide-preact';
import type { JSX } from 'preact';
import { type Bytes, concatBytes } from '../../../src/bytes.ts';
import { t } from '../../i18n.ts';
import { SLICE_SIZE } from '../../limits.ts';
import { type Access, type InboxMessage, type Opened, PRIVATE_PREFIX } from '../../model.ts';
import { KeyOffer } from '../keys/key-offer.tsx';
import { useAction } from '../parts/action.ts';
import { Button, DeleteButton } from '../parts/button.tsx';
import { Footer, Title } from '../parts/layout.tsx';
import { FailureNotice, Notice } from '../parts/notice.tsx';
import { OpenedMessage } from '../parts/opened.tsx';
import { Arrived, WhatIsMissing } from '../parts/progress.tsx';
import { dateText, grouped, sourceText, timeText } from '../parts/wording.ts';
import { startMessage } from '../send/draft.ts';
import { go } from '../state/place.ts';
import { settings } from '../state/settings.ts';
import { ask, useAnswer } from '../state/worker.ts';
import { AddLinks } from './add-links.tsx';
import { PageGaps } from './page-status.tsx';
import { Unlock } from './unlock.tsx';

async function readPart(key: string, index: number, size: number): Promise<Bytes> {
  const slices: Bytes[] = [];
  for (let offset = 0; offset < size; offset += SLICE_SIZE) {
    slices.push(Uint8Array.fromBase64(await ask('readPart', { key, index, offset })));
  }
  return concatBytes(slices);
}

async function reply(key: string, { signer, signature }: Opened): Promise<void> {
  if (signer && signature.state === 'good' && !signer.cannotEncrypt) {
    startMessage({
      protection: 'contacts',
      recipients: [signer.fingerprint],
      alsoPassphrase: false,
      sign: true,
    });
    return;
  }
  const typed = await ask('getReplyPassphrase', { key });
  startMessage(typed ? { protection: 'passphrase', typed } : { protection: 'contacts', recipients: [] });
}

function Whereabouts({ message }: { message: InboxMessage }): JSX.Element {
  const { key, sightings, state, updatedAt } = message;
  const expiry = new Date(updatedAt);
  expiry.setDate(expiry.getDate() + settings.value.expiryDays);
  return (
    <ul class="hint whereabouts" aria-label={t('found_label')}>
      {sightings.map(({ source, at }) => (
        <li key={source}>
          {sourceText(source)} · {timeText(at)}
        </li>
      ))}
      {key.startsWith(PRIVATE_PREFIX) ? (
        <li>{t('kept_private')}</li>
      ) : (
        state !== 'complete' && <li>{t('kept_until', { date: dateText(expiry.getTime()) })}</li>
      )}
    </ul>
  );
}

function Complete({ message, access }: { message: InboxMessage; access: Access }): JSX.Element {
  const { key } = message;
  const action = useAction();
  if (access.kind === 'public-key') return <KeyOffer messageKey={key} cards={access.cards} />;
  if (access.kind === 'opened') {
    const { opened } = access;
    return (
      <>
        <OpenedMessage
          opened={opened}
          read={(index) => readPart(key, index, opened.parts[index]?.size ?? 0)}
        />
        <Whereabouts message={message} />
        <Footer>
          <FailureNotice failure={action.failure} />
          <div class="row">
            <Button icon={Lock} onClick={() => action.run(() => ask('closeMessage', { key }))}>
              {t('message_close')}
            </Button>
            <span class="grow" />
            <Button kind="primary" icon={Reply} onClick={() => action.run(() => reply(key, opened))}>
              {t('reply')}
            </Button>
          </div>
        </Footer>
      </>
    );
  }
  return (
    <>
      <Arrived message={message} />
      {access.kind === 'refused' && <FailureNotice failure={access.failure} />}
      {access.kind === 'not-for-you' && (
        <Notice tone="warning">
          <p>{t('not_for_you')}</p>
          {access.keyIds.map((keyId) => (
            <code key={keyId}>{grouped(keyId)}</code>
          ))}
          {access.hiddenRecipients && <p>{t('not_for_you_hidden')}</p>}
          <p>{t('not_for_you_advice')}</p>
        </Notice>
      )}
      {message.sightings[0]?.source === 'sample' && (
        <p class="hint">{t('sample_hint', { passphrase: t('sample_passphrase') })}</p>
      )}
      {(access.kind === 'locked' || access.kind === 'unencrypted') && (
        <Unlock messageKey={key} access={access} />
      )}
      <Whereabouts message={message} />
    </>
  );
}

export function MessageScreen({ messageKey: key }: { messageKey: string }): JSX.Element | null {
  const { value, failure } = useAnswer('inbox', 'getMessage', { key });
  const deleting = useAction();
  if (!value && !failure) return null;
  const back = (): void => go({ screen: 'inbox' });
  const remove = (): unknown => deleting.run(() => ask('deleteMessage', { key }).then(back));
  return (
    <>
      <Title text={t(value?.access?.kind === 'public-key' ? 'public_key' : 'message')} onBack={back}>
        {value && (
          <DeleteButton
            label={t('message_delete')}
            question={t('message_delete_question')}
            onDelete={remove}
          />
        )}
      </Title>
      <FailureNotice failure={failure ?? deleting.failure} />
      {value?.access && <Complete message={value.message} access={value.access} />}
      {value && !value.access && (
        <>
          <WhatIsMissing message={value.message} />
          <PageGaps />
          <AddLinks />
          <Whereabouts message={value.message} />
        </>
      )}
    </>
  );
}
