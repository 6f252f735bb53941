import { newMessage } from '../../extension/records/index.ts';

export const messageWith = (key, fields = {}) => ({
  ...newMessage(key, { form: 'link', id: key, total: 5, size: 100 }),
  ...fields,
});
