import {
  Download,
  FileText,
  ShieldAlert,
  ShieldCheck,
  ShieldOff,
  ShieldQuestion,
  ShieldX,
} from 'lucide-preact';
import type { JSX } from 'preact';
import type { Bytes } from '../../src/common/index.ts';
import { type Opened, type Part, t } from '../shared/index.ts';
import { Button, CopyButton } from './button.tsx';
import { saveFile } from './files.tsx';
import { useAction } from './hooks.ts';
import { FailureNotice, Notice } from './notice.tsx';
import { grouped, keyName, sizeText } from './wording.ts';

const SIGNATURE_LOOKS = {
  none: { tone: 'plain', Icon: ShieldOff },
  verified: { tone: 'good', Icon: ShieldCheck },
  unverified: { tone: 'info', Icon: ShieldQuestion },
  unknown: { tone: 'warning', Icon: ShieldQuestion },
  expired: { tone: 'warning', Icon: ShieldAlert },
  revoked: { tone: 'error', Icon: ShieldAlert },
  bad: { tone: 'error', Icon: ShieldX },
};

function signatureState({ signature, signer }: Opened): keyof typeof SIGNATURE_LOOKS {
  if (signature.state === 'good') return signer?.verified ? 'verified' : 'unverified';
  return signature.state === 'unknown-key' ? 'unknown' : signature.state;
}

/** Always there, above the content, in a shape and colour that no text can take. The verdict is its own line, before any name. */
function SignatureBar({ opened, hasNoKeys }: { opened: Opened; hasNoKeys?: boolean }): JSX.Element {
  const state = signatureState(opened);
  const { tone, Icon } = SIGNATURE_LOOKS[state];
  const { signature, signer } = opened;
  const hint =
    hasNoKeys && state === 'unknown' ? 'page' : 'weak' in signature && signature.weak ? 'weak' : state;
  return (
    <div class={`signature ${tone}`} data-state={state}>
      <Icon aria-hidden="true" />
      <div class="grow">
        <strong>{t(`signature_${state}`)}</strong>
        {signer && <bdi class="signer">{keyName(signer)}</bdi>}
        <p>
          {t(`signature_${hint}_hint`, {
            keyId: 'keyId' in signature ? grouped(signature.keyId) : '',
          })}
        </p>
      </div>
    </div>
  );
}

/** Only ever a text node: nothing that a sender wrote is parsed as markup. */
function PlainText({ part, label }: { part: Part; label: string }): JSX.Element {
  return (
    <>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a region that scrolls must be reachable by keyboard */}
      <section class="plain-text" aria-label={label} tabIndex={0}>
        <pre dir="auto" translate={false}>
          {part.text}
        </pre>
      </section>
      {part.shortened && <p class="hint">{t('text_shortened')}</p>}
    </>
  );
}

function PartView({ part, read }: { part: Part; read(): Promise<Bytes> }): JSX.Element {
  const saving = useAction();
  const { name, size, text, shortened } = part;
  const wholeText = async (): Promise<string> =>
    new TextDecoder('utf-8', { ignoreBOM: true }).decode(await read());
  const save = (
    <Button
      icon={Download}
      isBusy={saving.isBusy}
      onClick={() => saving.run(async () => saveFile(name ?? t('text_file_name'), [await read()]))}
    >
      {t('save')}
    </Button>
  );
  return (
    <div class={name === undefined ? 'stack tight' : 'card stack tight'}>
      {name !== undefined && (
        <div class="row">
          <span class="emblem">
            <FileText aria-hidden="true" />
          </span>
          <span class="grow">
            <bdi class="file-name">{name}</bdi>
            <span class="item-detail">{sizeText(size)}</span>
          </span>
          {save}
        </div>
      )}
      {text !== undefined && (text !== '' || name === undefined) && (
        <>
          <PlainText part={part} label={name ?? t('message')} />
          <div class="row">
            <CopyButton kind="plain" label={t('copy_text')} text={shortened ? wholeText : text} />
            {name === undefined && save}
          </div>
        </>
      )}
      <FailureNotice failure={saving.failure} />
    </div>
  );
}

export function OpenedMessage({
  opened,
  read,
  hasNoKeys,
}: {
  opened: Opened;
  /** On the stand-alone page, where no key can be imported. */
  hasNoKeys?: boolean;
  read(index: number): Promise<Bytes>;
}): JSX.Element {
  return (
    <>
      {!opened.encrypted && <Notice tone="warning">{t('never_encrypted')}</Notice>}
      <SignatureBar opened={opened} hasNoKeys={hasNoKeys} />
      {opened.subject && (
        <p class="subject">
          {t('subject')} <bdi>{opened.subject}</bdi>
        </p>
      )}
      {opened.parts.map((part, index) => (
        <PartView key={index} part={part} read={() => read(index)} />
      ))}
    </>
  );
}
