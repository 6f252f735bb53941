// A sentence to send with the links, for someone who has never seen such a thing. It never holds the passphrase.

import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { type SentMessage, t } from '../../shared/index.ts';
import { CopyButton } from '../button.tsx';
import { Disclosure } from '../layout.tsx';

/** What the other person opens it with. */
export type Way = 'extension' | 'page' | 'file';

/** It opens at the foot of a screen, perhaps under the footer. */
const reveal = (element: HTMLElement | null): void => element?.scrollIntoView({ block: 'nearest' });

export function CoverNote({
  kind,
  way,
  count,
}: {
  kind: SentMessage['kind'];
  way: Way;
  count: number;
}): JSX.Element {
  const [isOpen, setOpen] = useState(false);
  const note = t(`note_${kind}_${way}`, { count });
  return (
    <Disclosure
      label={t('note_label', { count: way === 'file' ? 1 : count })}
      isOpen={isOpen}
      onToggle={setOpen}
    >
      <div ref={reveal} class="well row">
        <p class="cover-note grow">{note}</p>
        <CopyButton label={t('note_copy')} text={note} />
      </div>
    </Disclosure>
  );
}
