import { KeyRound, Send } from 'lucide-preact';
import type { JSX } from 'preact';
import { Empty, FailureNotice, Item, sizeText, Title, timeText } from '../../components/index.ts';
import { t } from '../../shared/index.ts';
import { go } from '../state/navigation.ts';
import { useAnswer } from '../state/worker.ts';

export function SentScreen(): JSX.Element {
  const { value: messages, failure } = useAnswer('sent', 'listSent', {});
  return (
    <>
      <Title text={t('sent_title')} onBack={() => go({ screen: 'compose' })} />
      <FailureNotice failure={failure} />
      {messages?.length === 0 && (
        <Empty icon={Send} title={t('sent_empty')}>
          <p>{t('sent_hint')}</p>
        </Empty>
      )}
      {messages && messages.length > 0 && (
        <>
          <p class="hint">{t('sent_hint')}</p>
          <ul class="list">
            {messages.map(({ id, kind, createdAt, total, spares, size }) => (
              <Item
                key={id}
                icon={kind === 'key' ? KeyRound : Send}
                title={timeText(createdAt)}
                detail={`${t(kind === 'key' ? 'links_key_title' : 'links_title', { count: total + spares })} · ${sizeText(size)} · ${id.slice(0, 8)}`}
                onClick={() => go({ screen: 'links', id })}
              />
            ))}
          </ul>
        </>
      )}
    </>
  );
}
