import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import { t } from '../shared/index.ts';

const announcement = signal({ text: '', turn: 0 });

/** Says something to a screen reader. */
export function announce(text: string): void {
  announcement.value = { text, turn: announcement.peek().turn + 1 };
}

export function Announcer(): JSX.Element {
  const { text, turn } = announcement.value;
  return (
    <div class="visually-hidden" role="status">
      <span key={turn}>{text}</span>
    </div>
  );
}

interface WorkingProps {
  label: string;
  fraction?: number;
  onCancel(): unknown;
}

export function Working({ label, fraction, onCancel }: WorkingProps): JSX.Element {
  return (
    <div class="working">
      <div class="grow">
        <span role="status">{label}</span>
        {fraction === undefined ? (
          <progress key="unknown" aria-label={label} />
        ) : (
          <progress aria-label={label} value={fraction} />
        )}
      </div>
      <button type="button" class="button plain" onClick={onCancel}>
        {t('cancel')}
      </button>
    </div>
  );
}
