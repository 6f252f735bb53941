import type { JSX } from 'preact';
import { FailureNotice, Notice, Title } from '../../components/index.ts';
import { type SentMessage, t } from '../../shared/index.ts';
import { go } from '../state/navigation.ts';
import { ask, isLoading, useAnswer } from '../state/worker.ts';
import { Ways } from './ways.tsx';

/** Switches a message that is already encrypted over to the page. */
export function NoExtensionScreen({ id }: { id: string }): JSX.Element | null {
  const answer = useAnswer('sent', 'getSent', { id });
  if (isLoading(answer)) return null;
  const { value, failure } = answer;
  const prepareWith = (cut: SentMessage['cut']) => async (template?: string) =>
    template ? ask('cutAgain', { id, cut: { ...cut, template, form: 'link' } }) : id;
  return (
    <>
      <Title text={t('no_extension')} onBack={() => go({ screen: 'links', id })} />
      <FailureNotice failure={failure} />
      {value?.opensInPage && <Ways kind={value.sent.kind} prepare={prepareWith(value.sent.cut)} />}
      {value && !value.opensInPage && <Notice tone="info">{t('no_extension_keys')}</Notice>}
    </>
  );
}
