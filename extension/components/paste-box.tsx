import type { Signal } from '@preact/signals';
import { ClipboardPaste, FolderOpen } from 'lucide-preact';
import type { JSX } from 'preact';
import { MAX_INPUT_CHARS } from '../../src/common/index.ts';
import { textOfFile } from '../../src/files/index.ts';
import { inputTooLarge } from '../../src/text/index.ts';
import { joinApart, refusal, t } from '../shared/index.ts';
import { Button } from './button.tsx';
import { UNRECORDED } from './fields.tsx';
import { FileButton } from './files.tsx';
import { useAction } from './hooks.ts';
import { Form } from './layout.tsx';
import { FailureNotice } from './notice.tsx';

/** A longer paste would freeze the field, so it is read without being shown. */
const MAX_FIELD_CHARS = 200_000;

interface PasteBoxProps {
  text: Signal<string>;
  /** Says whether the text held a message. If not, it stays in the box. */
  onText(text: string, source: 'pasted' | 'file'): Promise<boolean>;
  pickElsewhere?: () => unknown;
  /** For phones, where pasting into a field takes a long press. */
  hasPasteButton?: boolean;
}

async function readFile(file: File): Promise<string> {
  // UTF-16 takes two bytes a character.
  if (file.size > 2 * MAX_INPUT_CHARS) throw inputTooLarge();
  return textOfFile(new Uint8Array(await file.arrayBuffer()));
}

/** Takes any text with links in it. A paste is read at once, with no further click. */
export function PasteBox({ text, onText, pickElsewhere, hasPasteButton }: PasteBoxProps): JSX.Element {
  const adding = useAction();

  const addTyped = (): Promise<void> =>
    adding.run(async () => {
      const taken = text.value;
      if ((await onText(taken, 'pasted')) && text.value === taken) text.value = '';
    });
  const addFiles = (files: File[]): Promise<void> =>
    adding.run(async () => onText(joinApart(await Promise.all(files.map(readFile))), 'file'));

  const addFromClipboard = (): Promise<void> =>
    adding.run(async () => {
      const pasted = await navigator.clipboard.readText().catch(() => {
        throw refusal('cannot-paste');
      });
      await onText(pasted, 'pasted');
    });

  function onPaste(event: ClipboardEvent): void {
    const pasted = event.clipboardData?.getData('text/plain') ?? '';
    const { value, selectionStart, selectionEnd } = event.target as HTMLTextAreaElement;
    const whole = value.slice(0, selectionStart) + pasted + value.slice(selectionEnd);
    if (whole.length > MAX_FIELD_CHARS) event.preventDefault();
    // Where a site shortens a link's text, only the copied markup has the whole of it.
    const markup = event.clipboardData?.getData('text/html') ?? '';
    void adding.run(async () => {
      if (await onText(joinApart([whole, markup]), 'pasted')) text.value = '';
    });
  }

  return (
    <Form onSubmit={addTyped}>
      <div class="composer">
        <textarea
          rows={2}
          aria-label={t('paste_label')}
          placeholder={t('paste_placeholder')}
          value={text.value}
          {...UNRECORDED}
          onPaste={onPaste}
          onInput={({ currentTarget }) => {
            text.value = currentTarget.value;
          }}
        />
        <div class="row wrap">
          {hasPasteButton && (
            <Button kind="quiet" icon={ClipboardPaste} onClick={addFromClipboard}>
              {t('paste')}
            </Button>
          )}
          <FileButton label={t('paste_file')} icon={FolderOpen} onFiles={addFiles} instead={pickElsewhere} />
          <span class="grow" />
          <Button isBusy={adding.isBusy}>{t(adding.isBusy ? 'paste_reading' : 'paste_add')}</Button>
        </div>
      </div>
      <FailureNotice failure={adding.failure} />
    </Form>
  );
}
