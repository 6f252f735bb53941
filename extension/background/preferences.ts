import { createQueue } from '../../src/common/index.ts';
import { announceChange } from '../platform/index.ts';
import { DEFAULT_SETTINGS, type Settings } from '../shared/index.ts';
import { database, type Preferences } from './database.ts';

const inTurn = createQueue();

export async function getPreference<Name extends keyof Preferences>(
  name: Name,
): Promise<Preferences[Name] | undefined> {
  return (await (await database()).get('preferences', name)) as Preferences[Name] | undefined;
}

export async function setPreference<Name extends keyof Preferences>(
  name: Name,
  value: Preferences[Name],
): Promise<void> {
  await (await database()).put('preferences', value, name);
}

export async function getSettings(): Promise<Settings> {
  return { ...DEFAULT_SETTINGS, ...(await getPreference('settings')) };
}

export function changeSettings(changes: Partial<Settings>): Promise<void> {
  return inTurn(async () => {
    await setPreference('settings', { ...(await getPreference('settings')), ...changes });
    await announceChange('settings');
  });
}
