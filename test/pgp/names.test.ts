import fc from 'fast-check';
import { expect, test } from 'vitest';
import { safeFileName } from '../../src/pgp/index.ts';
import { safeUserId } from '../../src/pgp/names.ts';
import { asText } from '../../src/text/index.ts';
import { utf8 } from './helpers.ts';

test.each([
  ['Bericht März 2026.pdf', 'Bericht März 2026.pdf'],
  ['.profile', '.profile'],
  ['../../etc/passwd', 'passwd'],
  ['C:\\Users\\a\\notes.txt', 'notes.txt'],
  ['photo\u202egpj.exe', 'photogpj.exe'],
  ['a\u0000b\r\n.txt', 'ab.txt'],
  ['<img src=x>.html', '_img src=x_.html'],
  ['NUL.txt', '_NUL.txt'],
  ['run.exe. . ', 'run.exe'],
  ['..', 'message.bin'],
  ['folder/', 'message.bin'],
  ['👩‍💻.png', '👩‍💻.png'],
  [`${'é'.repeat(300)}.pdf`, `${'é'.repeat(125)}.pdf`],
])('the file name %j becomes %j', (name, safe) => {
  expect(safeFileName(name)).toBe(safe);
});

test('any file name becomes one that fits its packet and needs no second cleaning', () => {
  fc.assert(
    fc.property(fc.string({ unit: 'binary', maxLength: 400, size: 'max' }), (name) => {
      const safe = safeFileName(name);
      expect(utf8(safe).length).toBeLessThanOrEqual(255);
      expect(safe).toMatch(/^[^/\\\p{Cc}\p{Bidi_Control}]+$/u);
      expect(safeFileName(safe)).toBe(safe);
    }),
  );
});

test('a user ID becomes one bounded line without direction marks', () => {
  expect(safeUserId('Eve\u202e\u2066\n  ✓ signed\u0007 <eve@example.org>')).toBe(
    'Eve ✓ signed <eve@example.org>',
  );
  expect([...safeUserId('😀'.repeat(5000))]).toHaveLength(256);
});

test('text keeps every byte, and other data is not text', () => {
  expect(asText(utf8('\ufeffa\r\n '))).toBe('\ufeffa\r\n ');
  expect(asText(Uint8Array.of(0x63, 0xe9))).toBeUndefined();
  expect(asText(Buffer.from('wide', 'utf16le'))).toBeUndefined();
});
