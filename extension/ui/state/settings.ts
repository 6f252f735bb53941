import { signal } from '@preact/signals';
import { changeSlot } from '../../platform/index.ts';
import {
  DEFAULT_SETTINGS,
  type Failure,
  maxLengthOf,
  readPageAddress,
  type SentMessage,
  type Settings,
  templateFor,
  toFailure,
} from '../../shared/index.ts';
import { dismissJob } from './jobs.ts';
import { remarks } from './navigation.ts';
import { ask } from './worker.ts';

export const settings = signal(DEFAULT_SETTINGS);
/** Set when the stored data cannot be read at all. */
export const settingsFailure = signal<Failure>();

let unsaved = 0;

async function load(): Promise<void> {
  try {
    const stored = await ask('getSettings', {});
    // What is being typed is newer than what is stored.
    if (unsaved === 0) settings.value = stored;
  } catch (error) {
    settingsFailure.value = toFailure(error);
  }
}

export function followSettings(): Promise<void> {
  changeSlot('settings').subscribe(load);
  return load();
}

export async function changeSettings(changes: Partial<Settings>): Promise<void> {
  settings.value = { ...settings.value, ...changes };
  // A refusal of the old choices says nothing about the new.
  dismissJob('encrypt');
  unsaved++;
  try {
    await ask('changeSettings', { changes });
  } catch (error) {
    remarks.value = { failure: toFailure(error) };
  } finally {
    unsaved--;
  }
}

/** How the user has chosen to cut messages into links. */
export function chosenCut(): SentMessage['cut'] {
  const { pageAddress, templates, templateName, form } = settings.value;
  return {
    maxLength: maxLengthOf(settings.value),
    template: templates.find(({ name }) => name === templateName)?.template ?? templateFor(pageAddress),
    form,
  };
}

/** Makes new links lead to the page at this address, or to the extension if it is empty. */
export async function setPageAddress(typed: string): Promise<void> {
  const pageAddress = readPageAddress(typed);
  await changeSettings({ pageAddress, ...(pageAddress && { templateName: '' }) });
}
