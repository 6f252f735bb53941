import { Copy, CopyCheck, Download, Minus, Plus, SquarePen } from 'lucide-preact';
import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { MAX_SPARES } from '../../../src/common/index.ts';
import {
  announce,
  Button,
  DeleteButton,
  FailureNotice,
  Footer,
  IconButton,
  saveFile,
  Title,
  useAction,
} from '../../components/index.ts';
import {
  linkNumbers,
  nextUncopied,
  type SentMessage,
  SLICE_SIZE,
  t,
  type UiReply,
} from '../../shared/index.ts';
import { isCopyWanted } from '../state/first-screen.ts';
import { go } from '../state/navigation.ts';
import { isPrivate } from '../state/window.ts';
import { ask, useAnswer } from '../state/worker.ts';
import { Delivery } from './delivery.tsx';
import { draft, startMessage } from './draft.ts';
import { LinkList } from './link-list.tsx';
import { PassphraseWell } from './passphrase-chooser.tsx';

/** All links, one a line, in pieces that each fit one message from the worker. */
async function allLinks({ id, total, spares, cut }: SentMessage): Promise<string[]> {
  const count = Math.max(1, Math.floor(SLICE_SIZE / cut.maxLength));
  const pieces: string[] = [];
  for (let first = 1; first <= total + spares; first += count) {
    pieces.push(`${(await ask('getLinks', { id, first, count })).join('\n')}\n`);
  }
  return pieces;
}

async function copyOne({ id }: SentMessage, number: number): Promise<void> {
  const [link = ''] = await ask('getLinks', { id, first: number, count: 1 });
  await navigator.clipboard.writeText(link);
  await ask('markCopied', { id, numbers: [number] });
  announce(t('link_copied', { number }));
}

async function copyAll(sent: SentMessage): Promise<void> {
  await navigator.clipboard.writeText((await allLinks(sent)).join('').trimEnd());
  await ask('markCopied', { id: sent.id, numbers: linkNumbers(sent) });
  announce(t('copied'));
}

function Spares({ sent, onChange }: { sent: SentMessage; onChange(spares: number): unknown }): JSX.Element {
  const { total, spares, cut } = sent;
  const all = total + spares;
  return (
    <div class="row spares">
      <p class="grow" role="status">
        {spares > 0 ? t('spares_any', { total, all }) : t('spares_none', { count: total })}
      </p>
      {spares > 0 && (
        <IconButton icon={Minus} label={t('spares_fewer')} onClick={() => onChange(spares - 1)} />
      )}
      {cut.form === 'link' && (
        <Button kind="quiet" icon={Plus} isBusy={spares >= MAX_SPARES} onClick={() => onChange(spares + 1)}>
          {t('spares_more')}
        </Button>
      )}
    </div>
  );
}

function Links({ sent, passphrase, isReply }: UiReply<'getSent'>): JSX.Element {
  const action = useAction();
  const { id, total, spares, kind } = sent;
  const next = nextUncopied(sent);
  const copyNext = (): unknown => next && action.run(() => copyOne(sent, next));
  useEffect(() => {
    if (isCopyWanted.value) copyNext();
    isCopyWanted.value = false;
  }, [isCopyWanted.value]);

  const remove = (): unknown =>
    action.run(async () => {
      await ask('deleteSent', { id });
      go({ screen: 'sent' });
    });

  return (
    <>
      <Title
        text={t(kind === 'key' ? 'links_key_title' : 'links_title', { count: total + spares })}
        onBack={() => go({ screen: draft.value.sentId === id ? 'compose' : 'sent' })}
      >
        {next && <IconButton icon={SquarePen} label={t('new_message')} onClick={() => startMessage()} />}
        <DeleteButton label={t('sent_delete')} question={t('sent_delete_question')} onDelete={remove} />
      </Title>
      {passphrase && (
        <div class="stack tight">
          <PassphraseWell passphrase={passphrase} />
          <p class="hint">
            {isReply
              ? t('passphrase_of_reply')
              : `${t('passphrase_other_way')} ${t(isPrivate ? 'passphrase_not_kept_private' : 'passphrase_not_kept')}`}
          </p>
        </div>
      )}
      <Delivery sent={sent} />
      <div class="stack tight">
        <LinkList sent={sent} next={next} onCopy={(number) => action.run(() => copyOne(sent, number))} />
        <Spares sent={sent} onChange={(count) => action.run(() => ask('setSpares', { id, spares: count }))} />
      </div>
      <Footer>
        <FailureNotice failure={action.failure} />
        <div class="row wrap">
          <Button icon={CopyCheck} onClick={() => action.run(() => copyAll(sent))}>
            {t('copy_all')}
          </Button>
          <Button
            icon={Download}
            onClick={() =>
              action.run(async () => saveFile(`chunklink-${id.slice(0, 8)}.txt`, await allLinks(sent)))
            }
          >
            {t('save')}
          </Button>
          <span class="grow" />
          {next ? (
            <Button key="next" kind="primary" icon={Copy} hasFocus isBusy={action.isBusy} onClick={copyNext}>
              {t('copy_next')}
            </Button>
          ) : (
            <Button key="new" kind="primary" icon={SquarePen} onClick={() => startMessage()}>
              {t('new_message')}
            </Button>
          )}
        </div>
      </Footer>
    </>
  );
}

export function LinksScreen({ id }: { id: string }): JSX.Element | null {
  const { value, failure } = useAnswer('sent', 'getSent', { id });
  if (value) return <Links {...value} />;
  if (!failure) return null;
  return (
    <>
      <Title text={t('sent_title')} onBack={() => go({ screen: 'compose' })} />
      <FailureNotice failure={failure} />
    </>
  );
}
