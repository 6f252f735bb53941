// State that is still there when the popup opens again, and is gone when the browser closes.
import { effect, type Signal, signal } from '@preact/signals';
import { slot } from '../../session.ts';

/** Tells this page's own writes from those of the popup or tab that is open beside it. */
const writer = Math.random();
const restorers: (() => Promise<void>)[] = [];

/** Set while the session has no room for what was last typed. */
export const isForgetful = signal(false);

/** Call it while a module loads. The signal has its value once `restoreRemembered` is done. */
export function remembered<Value>(name: string, initial: Value): Signal<Value> {
  const state = signal(initial);
  const store = slot<{ writer: number; value: Value }>(`ui:${name}`);
  restorers.push(async () => {
    let stored = (await store.get())?.value;
    if (stored !== undefined) state.value = stored;
    store.subscribe((change) => {
      if (!change || change.writer === writer) return;
      stored = change.value;
      state.value = change.value;
    });
    effect(() => {
      if (state.value === stored) return;
      stored = state.value;
      store.set({ writer, value: state.value }).then(
        () => (isForgetful.value = false),
        () => (isForgetful.value = true),
      );
    });
  });
  return state;
}

export async function restoreRemembered(): Promise<void> {
  await Promise.all(restorers.map((restore) => restore()));
}
