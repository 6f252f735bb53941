import { FileText, Paperclip, X } from 'lucide-preact';
import type { ComponentChildren, JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { MAX_ATTACHMENT_BYTES, MIB } from '../../../src/common/index.ts';
import {
  FailureNotice,
  FileButton,
  IconButton,
  Notice,
  sizeText,
  UNRECORDED,
  useAction,
  useFocus,
} from '../../components/index.ts';
import { type DraftFile, MAX_DRAFT_CHARS, MAX_DRAFT_FILES, refusal, t } from '../../shared/index.ts';
import { pickElsewhere } from '../state/navigation.ts';
import { isForgetful } from '../state/remembered.ts';
import { ask } from '../state/worker.ts';
import { changeDraft, draftText, setDraftText } from './draft.ts';
import { asShown, replayEdit } from './line-ends.ts';

async function attach(files: File[], attached: DraftFile[]): Promise<void> {
  const all = [...attached, ...files];
  // Refused before a byte is read.
  if (all.reduce((sum, { size }) => sum + size, 0) > MAX_ATTACHMENT_BYTES || all.length > MAX_DRAFT_FILES) {
    throw refusal('files-too-large', { limit: MAX_ATTACHMENT_BYTES / MIB, files: MAX_DRAFT_FILES });
  }
  changeDraft();
  for (const file of files) {
    const bytes = await file.arrayBuffer().catch(() => {
      throw refusal('file-unreadable', { name: file.name });
    });
    await ask('addDraftFile', { name: file.name, base64: new Uint8Array(bytes).toBase64() });
  }
}

function detach(id: string): Promise<void> {
  changeDraft();
  return ask('removeDraftFiles', { ids: [id] });
}

interface ComposerProps {
  files: DraftFile[];
  onSubmit(): unknown;
  children: ComponentChildren;
}

/** The message's text and files. */
export function Composer({ files, onSubmit, children }: ComposerProps): JSX.Element {
  const editing = useAction();
  const pasted = useRef('');

  function onPaste(event: ClipboardEvent): void {
    pasted.current = event.clipboardData?.getData('text/plain') ?? '';
    const pastedFiles = pasted.current === '' ? [...(event.clipboardData?.files ?? [])] : [];
    const { selectionStart, selectionEnd, value } = event.target as HTMLTextAreaElement;
    const isTooLong =
      value.length - (selectionEnd - selectionStart) + pasted.current.length > MAX_DRAFT_CHARS;
    if (isTooLong || pastedFiles.length > 0) event.preventDefault();
    void editing.run(async () => {
      if (isTooLong) throw refusal('draft-too-long', { limit: MAX_DRAFT_CHARS });
      if (pastedFiles.length > 0) await attach(pastedFiles, files);
    });
  }

  function onInput({ value, selectionEnd }: HTMLTextAreaElement, typed: string | null): void {
    setDraftText(replayEdit(draftText.value, value, selectionEnd, pasted.current || typed || ''));
    pasted.current = '';
  }

  return (
    <>
      <div class="composer">
        <textarea
          ref={useFocus<HTMLTextAreaElement>(true)}
          class="draft"
          dir="auto"
          aria-label={t('message')}
          placeholder={t('message_placeholder')}
          value={asShown(draftText.value)}
          {...UNRECORDED}
          onPaste={onPaste}
          onInput={(event) => onInput(event.currentTarget, event.data)}
          onKeyDown={({ key, ctrlKey, metaKey }) => {
            if (key === 'Enter' && (ctrlKey || metaKey)) onSubmit();
          }}
        />
        {files.length > 0 && (
          <ul class="chips" aria-label={t('attached_files')}>
            {files.map(({ id, name, size }) => (
              <li key={id}>
                <FileText aria-hidden="true" />
                <bdi title={name}>{name}</bdi>
                <span class="muted">{sizeText(size)}</span>
                <IconButton
                  icon={X}
                  label={t('remove_named', { name })}
                  onClick={() => editing.run(() => detach(id))}
                />
              </li>
            ))}
          </ul>
        )}
        <div class="row">
          <FileButton
            label={t(editing.isBusy ? 'attaching' : 'attach')}
            icon={Paperclip}
            onFiles={(chosen) => editing.run(() => attach(chosen, files))}
            instead={pickElsewhere}
          />
          <span class="grow" />
          {children}
        </div>
      </div>
      <FailureNotice failure={editing.failure} />
      {isForgetful.value && <Notice tone="warning">{t('draft_not_kept')}</Notice>}
    </>
  );
}
