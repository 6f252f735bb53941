// `storage.session`: memory that outlives the popup and the worker, but not the browser. It never
// reaches the disk and is closed to content scripts, so all that is secret and must last lives here.
import browser from 'webextension-polyfill';
import type { Destination, Job, JobName, Topic } from '../shared/index.ts';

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
export const destinationSlot = (surface: 'popup' | 'tab'): Slot<Destination> =>
  slot(`destination:${surface}`);

/** What a screen has `remembered`. Clearing the slot puts that back to its first value. */
export const screenSlot = <Value>(name: string): Slot<{ writer: number; value: Value }> => slot(`ui:${name}`);
/** The worker clears this one as soon as it has served, even if the popup has closed by then. */
export const TYPED_PASSPHRASE = 'typed-passphrase';

/** Tells the open screens to load these things again. */
export async function announceChange(...topics: Topic[]): Promise<void> {
  await Promise.all(topics.map((topic) => changeSlot(topic).set(crypto.randomUUID())));
}
