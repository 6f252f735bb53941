// The screens' side of the lock. The worker clears the session; what a screen holds by itself goes here.

import { signal } from '@preact/signals';
import { announce } from '../../components/index.ts';
import { changeSlot } from '../../platform/index.ts';
import { t } from '../../shared/index.ts';
import { remarks } from './navigation.ts';
import { ask } from './worker.ts';

/** Far less than the shortest time until the lock. */
const TELL_EVERY_MS = 5000;

/** The screen is keyed by this, so at each lock it starts afresh, with nothing in its fields. */
export const lockCount = signal(0);

export function followLock(): void {
  let toldAt = 0;
  changeSlot('lock').subscribe(() => {
    toldAt = 0;
    remarks.value = {};
    lockCount.value++;
  });
  function noteTyping(): void {
    if (Date.now() - toldAt < TELL_EVERY_MS) return;
    toldAt = Date.now();
    // A worker that cannot answer is reported by the screen's own requests.
    ask('noteTyping', {}).catch(() => undefined);
  }
  for (const type of ['input', 'paste', 'drop']) addEventListener(type, noteTyping, { capture: true });
}

export async function lockNow(): Promise<void> {
  await ask('lock', {});
  announce(t('locked'));
}
