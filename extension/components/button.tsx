import { Check, Copy, type LucideIcon, Trash2 } from 'lucide-preact';
import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { t, toFailure } from '../shared/index.ts';
import { useFocus } from './hooks.ts';
import { announce } from './status.tsx';
import { failureText } from './wording.ts';

const CONFIRMATION_MS = 1600;

interface ButtonProps {
  children: ComponentChildren;
  kind?: 'primary' | 'plain' | 'quiet' | 'danger';
  icon?: LucideIcon;
  /** Without it, the button submits its form. */
  onClick?(): unknown;
  /** The button keeps the focus while it is busy, which a disabled one would lose. */
  isBusy?: boolean;
  hasFocus?: boolean;
}

export function Button({
  children,
  kind = 'plain',
  icon: Icon,
  onClick,
  isBusy,
  hasFocus,
}: ButtonProps): JSX.Element {
  return (
    <button
      ref={useFocus<HTMLButtonElement>(hasFocus)}
      type={onClick ? 'button' : 'submit'}
      class={`button ${kind}`}
      aria-disabled={isBusy || undefined}
      onClick={(event) => (isBusy ? event.preventDefault() : onClick?.())}
    >
      {Icon && <Icon aria-hidden="true" />}
      {children}
    </button>
  );
}

interface IconButtonProps {
  icon: LucideIcon;
  label: string;
  onClick(): unknown;
  isDisabled?: boolean;
}

export function IconButton({ icon: Icon, label, onClick, isDisabled }: IconButtonProps): JSX.Element {
  return (
    <button
      type="button"
      class="icon-button"
      aria-label={label}
      title={label}
      disabled={isDisabled}
      onClick={onClick}
    >
      <Icon aria-hidden="true" />
    </button>
  );
}

interface CopyButtonProps {
  label: string;
  text: string | (() => Promise<string>);
  /** Without a kind, it shows the icon alone. */
  kind?: ButtonProps['kind'];
}

export function CopyButton({ label, text, kind }: CopyButtonProps): JSX.Element {
  const [outcome, setOutcome] = useState<'copied' | 'failed'>();
  useEffect(() => {
    const timer = outcome === 'copied' ? setTimeout(() => setOutcome(undefined), CONFIRMATION_MS) : undefined;
    return () => clearTimeout(timer);
  }, [outcome]);

  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(typeof text === 'string' ? text : await text());
      setOutcome('copied');
      announce(t('copied'));
    } catch (error) {
      setOutcome('failed');
      announce(failureText(toFailure(error)));
    }
  }

  const icon = outcome === 'copied' ? Check : Copy;
  if (!kind && outcome !== 'failed') return <IconButton icon={icon} label={label} onClick={copy} />;
  return (
    <Button kind={kind} icon={icon} onClick={copy}>
      {outcome === 'failed' ? t('copy_failed') : label}
    </Button>
  );
}

interface DeleteButtonProps {
  label: string;
  question: string;
  onDelete(): unknown;
}

/** Asks before it deletes. */
export function DeleteButton({ label, question, onDelete }: DeleteButtonProps): JSX.Element {
  const [dialog, setDialog] = useState<HTMLDialogElement | null>(null);
  return (
    <>
      <IconButton icon={Trash2} label={label} onClick={() => dialog?.showModal()} />
      <dialog ref={setDialog} aria-label={label}>
        <p>{question}</p>
        <div class="row end">
          <Button onClick={() => dialog?.close()}>{t('keep')}</Button>
          <Button
            kind="danger"
            onClick={() => {
              dialog?.close();
              onDelete();
            }}
          >
            {t('delete')}
          </Button>
        </div>
      </dialog>
    </>
  );
}
