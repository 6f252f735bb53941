import type { JSX } from 'preact';
import { t } from '../../i18n.ts';

/** The same drawing as `scripts/icon.svg`, inline so that the reader page needs no second file. */
export function Logo(): JSX.Element {
  return (
    <svg class="logo" viewBox="0 0 32 32" aria-hidden="true">
      <rect width="32" height="32" rx="7.5" />
      <path d="M13 10h-2a6 6 0 0 0 0 12h2M19 10h2a6 6 0 0 1 0 12h-2M12 16h8" />
    </svg>
  );
}

export function Brand(): JSX.Element {
  return (
    <span class="brand">
      <Logo />
      <span class="brand-name">{t('name')}</span>
    </span>
  );
}
