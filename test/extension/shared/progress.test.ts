import { expect, test } from 'vitest';
import { chooseMessage, markOf } from '../../../extension/shared/index.ts';
import { messageWith } from '../messages.ts';

const partial = messageWith('partial', { present: [1] });
const whole = messageWith('whole', { state: 'complete' });
const read = messageWith('read', { state: 'complete', openedAt: 1 });
const own = (message) => ({ ...message, own: true });

test.each([
  ['a new page with a message', [partial], 'other', [], 'partial'],
  ['an unread whole message before the rest', [partial, whole, read], 'other', [], 'whole'],
  ['a known message on another page', [read], 'other', [read], 'read'],
  ['nothing new on the same page', [partial, whole], 'this', [partial, whole], undefined],
  [
    'one more link on the same page',
    [{ ...partial, present: [1, 2] }, whole],
    'this',
    [partial, whole],
    'partial',
  ],
  ['links that the user is pasting there', [own(partial)], 'other', [], undefined],
  ['the last of those links', [own(whole)], 'this', [], undefined],
  ["the user's own whole message elsewhere", [own(whole)], 'other', [], 'whole'],
])('%s', (_name, messages, lastPage, seen, expected) => {
  expect(chooseMessage({ page: 'this', messages }, { page: lastPage, marks: seen.map(markOf) })?.key).toBe(
    expected,
  );
});
