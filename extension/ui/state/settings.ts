import { signal } from '@preact/signals';
import { DEFAULT_TEMPLATE } from '../../../src/send/index.ts';
import { changeSlot } from '../../platform/index.ts';
import {
  DEFAULT_SETTINGS,
  type Failure,
  type SentMessage,
  type Settings,
  toFailure,
} from '../../shared/index.ts';
import { dismissJob } from './jobs.ts';
import { remarks } from './navigation.ts';
import { ask } from './worker.ts';

export const CHANNEL_LENGTHS = { get: 4096, chat: 1900, outlook: 1500, mail: 900, irc: 400 };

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
  const { channel, customLength, templates, templateName, form } = settings.value;
  return {
    maxLength: channel === 'custom' ? customLength : CHANNEL_LENGTHS[channel],
    template: templates.find(({ name }) => name === templateName)?.template ?? DEFAULT_TEMPLATE,
    form,
  };
}
