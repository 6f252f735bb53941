import type { Form } from '../../src/chunks/index.ts';

export interface Settings {
  channel: 'get' | 'chat' | 'outlook' | 'mail' | 'irc' | 'custom';
  customLength: number;
  templates: { name: string; template: string }[];
  /** Empty for the default link. */
  templateName: string;
  form: Form;
  argon2: boolean;
  expiryDays: number;
  lockMinutes: number;
}

export const DEFAULT_SETTINGS: Settings = {
  channel: 'get',
  customLength: 2000,
  templates: [],
  templateName: '',
  form: 'link',
  argon2: false,
  expiryDays: 30,
  lockMinutes: 15,
};
