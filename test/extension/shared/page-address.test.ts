import { expect, test } from 'vitest';
import { leadsToPage, readPageAddress } from '../../../extension/shared/index.ts';

test.each([
  ['  ', ''],
  ['example.org/chunklink/', 'https://example.org/chunklink/'],
  ['example.org:8443', 'https://example.org:8443/'],
  [' HTTPS://Example.org/reader.html?from=chat#CLNK1abc\n', 'https://example.org/reader.html'],
  ['https://example.org/é/#{chunk}', 'https://example.org/%C3%A9/'],
  ['http://localhost:8000/', 'http://localhost:8000/'],
])('%j is the address %j', (typed, address) => {
  expect(readPageAddress(typed)).toBe(address);
});

test.each([
  ['http://example.org/', 'page-address-insecure'],
  ...[
    'two words',
    'hello',
    'https://example.org/view?page=chunklink',
    'javascript:alert(1)',
    'file:///page.html',
    'https://me:secret@example.org/',
    'https://example.org/in?d={chunk}',
    'https://chunklink.invalid/',
  ].map((typed) => [typed, 'bad-page-address']),
])('%j is refused: %s', (typed, code) => {
  expect(() => readPageAddress(typed)).toThrow(code);
});

test.each([
  ['https://example.org/a/#x', true],
  ['https://example.org/a#x', true],
  ['https://example.org/a/index.html?b#x', true],
  ['https://example.org/a/reader.html#x', true],
  ['https://example.org/a/', false],
  ['https://example.org/ab/#x', false],
  ['https://example.org/a/other.html#x', false],
  ['https://example.org.example/a/#x', false],
])('%s leads to the page: %s', (link, leads) => {
  expect([leadsToPage(link, 'https://example.org/a/'), leadsToPage(link, '')]).toEqual([leads, false]);
});
