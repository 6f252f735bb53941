import { Scissors, Send } from 'lucide-preact';
import type { JSX } from 'preact';
import { checkTemplate, SAFE_QUERY_CHARS } from '../../../src/send/index.ts';
import { Button, FailureNotice, Notice, numberList, useAction, Working } from '../../components/index.ts';
import { patternFor } from '../../platform/index.ts';
import { type SentMessage, t, type Undelivered } from '../../shared/index.ts';
import { failureOf, jobAbout } from '../state/jobs.ts';
import { go } from '../state/navigation.ts';
import { ask, withAccess } from '../state/worker.ts';

function reasonText({ reason, status = 0 }: Undelivered): string {
  return t(reason === 'too-long' ? 'undelivered_too_long' : `undelivered_${reason}`, {
    status: String(status),
  });
}

function Report({ sent, undelivered }: { sent: SentMessage; undelivered: Undelivered[] }): JSX.Element {
  if (undelivered.length === 0)
    return <Notice tone="good">{t('delivered_all', { count: sent.total + sent.spares })}</Notice>;
  const numbers = numberList(undelivered.map(({ number }) => number));
  return (
    <Notice tone="warning">
      <p>{t('undelivered', { count: undelivered.length, numbers })}</p>
      {[...new Set(undelivered.map(reasonText))].map((reason) => (
        <p key={reason}>{reason}</p>
      ))}
      {undelivered.some(({ mayBeTooLong }) => mayBeTooLong) && (
        <p>{t('undelivered_maybe_long', { limit: SAFE_QUERY_CHARS })}</p>
      )}
      {undelivered.length <= sent.spares && <p>{t('undelivered_covered')}</p>}
    </Notice>
  );
}

/** Sending the links as GET requests. It is offered only where they would reach a server. */
export function Delivery({ sent }: { sent: SentMessage }): JSX.Element | null {
  const action = useAction();
  const { id, cut, undelivered } = sent;
  const { origin, deliverable, insecure } = checkTemplate(cut.template);
  if (cut.form === 'armor' || !deliverable || !origin) return null;

  const job = jobAbout('deliver', id);
  if (job?.state === 'running') {
    return (
      <div class="card">
        <Working
          label={t('delivering', { host: new URL(origin).host })}
          fraction={job.fraction}
          onCancel={() => ask('cancelJob', { job: 'deliver' })}
        />
      </div>
    );
  }

  const onlyUndelivered = Boolean(undelivered?.length);
  const send = (): unknown =>
    action.run(() => withAccess([patternFor(origin)], { action: 'deliver', id, onlyUndelivered }));
  const mayBeTooLong = undelivered?.some((each) => each.mayBeTooLong);
  const shorten = (): unknown =>
    action.run(async () => {
      const [link = ''] = await ask('getLinks', { id, first: 1, count: 1 });
      const maxLength = Math.min(Math.floor(link.length / 2), mayBeTooLong ? SAFE_QUERY_CHARS : Infinity);
      go({
        screen: 'links',
        id: await ask('cutAgain', { id, cut: { ...cut, maxLength } }),
      });
    });

  return (
    <div class="stack tight">
      {insecure && <Notice tone="warning">{t('template_insecure')}</Notice>}
      {undelivered && <Report sent={sent} undelivered={undelivered} />}
      <FailureNotice failure={action.failure ?? failureOf(job)} />
      <div class="row wrap">
        {(mayBeTooLong || undelivered?.some(({ reason }) => reason === 'too-long')) && (
          <Button icon={Scissors} isBusy={action.isBusy} onClick={shorten}>
            {t('deliver_shorter')}
          </Button>
        )}
        <Button icon={Send} isBusy={action.isBusy} onClick={send}>
          {t(onlyUndelivered ? 'deliver_again' : 'deliver')}
        </Button>
        <span class="hint">{t('deliver_to', { host: new URL(origin).host })}</span>
      </div>
    </div>
  );
}
