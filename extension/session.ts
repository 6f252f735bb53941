// `storage.session`: memory that outlives the popup and the worker, but not the browser. It never
// reaches the disk and is closed to content scripts, so all that is secret and must last lives here.
import browser from 'webextension-polyfill';
import type { Errand, Job, JobName, Topic } from './model.ts';

export interface Slot<Value> {
  name: string;
  get(): Promise<Value | undefined>;
  set(value: Value): Promise<void>;
  clear(): Promise<void>;
  /** Returns the function that ends the subscription. */
  subscribe(listener: (value: Value | undefined) => void): () => void;
}

export function slot<Value>(name: string): Slot<Value> {
  const area = browser.storage.session;
  return {
    name,
    get: async () => (await area.get(name))[name] as Value | undefined,
    set: (value) => area.set({ [name]: value }),
    clear: () => area.remove(name),
    subscribe(listener) {
      const onChanged = (changes: Record<string, browser.Storage.StorageChange>): void => {
        if (name in changes) listener(changes[name]?.newValue as Value | undefined);
      };
      area.onChanged.addListener(onChanged);
      return () => area.onChanged.removeListener(onChanged);
    },
  };
}

// The slots through which the worker speaks to the screens, open or not.
export const jobSlot = (name: JobName): Slot<Job> => slot(`job:${name}`);
export const changeSlot = (topic: Topic): Slot<string> => slot(`changed:${topic}`);
export const errandSlot = (surface: 'popup' | 'tab'): Slot<Errand> => slot(`errand:${surface}`);

/** What a screen has `remembered`. Clearing the slot puts that back to its first value. */
export const screenSlot = <Value>(name: string): Slot<{ writer: number; value: Value }> => slot(`ui:${name}`);
/** The worker clears this one as soon as it has served, even if the popup has closed by then. */
export const TYPED_PASSPHRASE = 'typed-passphrase';
