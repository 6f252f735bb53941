import { signal } from '@preact/signals';
import { CircleDashed, Link, Mail } from 'lucide-preact';
import type { JSX } from 'preact';
import {
  Announcer,
  Arrived,
  Brand,
  Button,
  Empty,
  FailureNotice,
  Item,
  PasteBox,
  ProblemNotices,
  progressText,
  Title,
  WhatIsMissing,
} from '../components/index.ts';
import { t } from '../shared/index.ts';
import { addLinks, type Entry, entries, forgetAll, remarks, shownKey } from './inbox.ts';
import { KEEP_DAYS } from './kept-links.ts';
import { Opening } from './opening.tsx';

const pastedText = signal('');

function Overview(): JSX.Element {
  const all = [...entries.value.values()].reverse();
  return (
    <>
      <Title text={t('reader_title')} />
      <PasteBox text={pastedText} onText={addLinks} />
      {all.length === 0 ? (
        <Empty icon={Link} title={t('inbox_empty')}>
          <p>{t('reader_empty_hint')}</p>
        </Empty>
      ) : (
        <ul class="list" aria-label={t('inbox_messages')}>
          {all.map(({ message, body }) => (
            <Item
              key={message.key}
              icon={body ? Mail : CircleDashed}
              title={`${t('message')} ${message.id.slice(0, 8)}`}
              detail={progressText(message)}
              onClick={() => (shownKey.value = message.key)}
            />
          ))}
        </ul>
      )}
    </>
  );
}

function Message({ message, body }: Entry): JSX.Element {
  return (
    <>
      <Title text={t('message')} onBack={() => (shownKey.value = undefined)} />
      {body ? (
        <Opening key={message.key} body={body}>
          <Arrived message={message} />
        </Opening>
      ) : (
        <>
          <WhatIsMissing message={message} />
          <p>{t('reader_more')}</p>
          <PasteBox text={pastedText} onText={addLinks} />
        </>
      )}
    </>
  );
}

export function Reader(): JSX.Element {
  const shown = entries.value.get(shownKey.value ?? '');
  const { failure, problems = [] } = remarks.value;
  return (
    <>
      <header class="app-header">
        <Brand />
      </header>
      <main>
        <FailureNotice failure={failure} />
        <ProblemNotices problems={problems} />
        {shown ? <Message {...shown} /> : <Overview />}
        <p class="hint">{t('reader_trust', { count: KEEP_DAYS })}</p>
        {entries.value.size > 0 && (
          <div class="row">
            <Button onClick={forgetAll}>{t('reader_forget')}</Button>
          </div>
        )}
        <Announcer />
      </main>
    </>
  );
}
