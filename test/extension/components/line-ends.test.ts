import fc from 'fast-check';
import { expect, test } from 'vitest';
import { asShown, replayEdit } from '../../../extension/components/send/line-ends.ts';

test.each([
  ['a paste keeps its line ends', '', 'a\nb\nc', 5, 'a\r\nb\rc', 'a\r\nb\rc'],
  ['typing leaves the others alone', 'a\r\nb', 'a\nxb', 3, '', 'a\r\nxb'],
  ['a typed line end is LF', 'a\r\nb', 'a\n\nb', 3, '', 'a\r\n\nb'],
  ['deleting a line end takes both characters', 'a\r\nb\r\nc', 'ab\nc', 1, '', 'ab\r\nc'],
  ['a paste over the same text brings its own line ends', 'a\nb', 'a\nb', 3, 'a\r\nb', 'a\r\nb'],
])('%s', (_name, exact, shown, cursor, pasted, expected) => {
  expect(replayEdit(exact, shown, cursor, pasted)).toBe(expected);
});

test('after any edit, the exact text shows as the field does', () => {
  const text = fc.string({ unit: fc.constantFrom('a', 'b', '\n', '\r', '\r\n'), maxLength: 12 });
  fc.assert(
    fc.property(text, text, fc.nat(12), fc.nat(4), (exact, pasted, start, removed) => {
      const head = asShown(exact).slice(0, start) + asShown(pasted);
      const shown = head + asShown(exact).slice(start + removed);
      expect(asShown(replayEdit(exact, shown, head.length, pasted))).toBe(shown);
    }),
    { seed: 1, numRuns: 2000 },
  );
});
