import { readdirSync, readFileSync } from 'node:fs';
import { wordlist } from '@scure/bip39/wordlists/english.js';
import { describe, expect, test } from 'vitest';
import { cellsOf, MAX_CELLS } from '../../../extension/components/cells.ts';
import { numberList } from '../../../extension/components/index.ts';
import { isGuessable } from '../../../extension/components/strength.ts';
import { generatePassphrase, setCatalog, t } from '../../../extension/shared/index.ts';
import english from '../../../public/_locales/en/messages.json';
import { messageWith } from '../messages.ts';

setCatalog((key) => english[key]?.message ?? '');

describe('passphrases', () => {
  test('a generated one has at least 75 bits, from the whole word list', () => {
    const drawn = Array.from({ length: 10_000 }, () => generatePassphrase().split('-'));
    expect(new Set(drawn.flat())).toEqual(new Set(wordlist));
    expect(drawn[0].length * Math.log2(wordlist.length)).toBeGreaterThanOrEqual(75);
  });

  test.each([
    'test',
    'Passw0rd!',
    'Summer2026',
    'aaaaaaaaaaaaaaaaaaaaaaaa',
    'qwertyuiop123456',
    'i love you',
  ])('%s is weak', (typed) => {
    expect(isGuessable(typed)).toBe(true);
  });

  test('five unrelated words are not', () => {
    expect(isGuessable('walnut ferry antique pigeon clause')).toBe(false);
  });
});

describe('the picture of a message', () => {
  test('has a cell for each data link and each spare that arrived', () => {
    const cells = cellsOf(messageWith('a', { present: [1, 4, 9], damaged: [{ number: 2 }] }));
    expect(cells.map(({ first, state }) => `${first} ${state}`)).toEqual([
      '1 present',
      '2 damaged',
      '3 missing',
      '4 present',
      '5 missing',
      '9 present',
    ]);
  });

  test('still shows one missing link among thousands', () => {
    const present = Array.from({ length: 9000 }, (_, index) => index + 1).filter((number) => number !== 4321);
    const cells = cellsOf(messageWith('a', { total: 9000, present }));
    expect(cells.length).toBeLessThanOrEqual(MAX_CELLS);
    expect(cells.filter(({ state }) => state === 'missing')).toEqual([
      { first: 4302, last: 4324, state: 'missing' },
    ]);
  });
});

describe('texts', () => {
  test('plurals and numbers', () => {
    expect([1, 2, 1200].map((count) => t('needed', { count }))).toEqual([
      '1 more link needed',
      '2 more links needed',
      '1,200 more links needed',
    ]);
    expect(numberList([2, 5, 6, 7, 9, 10])).toBe('2, 5–7, 9, and 10');
  });

  test('each plural has both of its English forms', () => {
    const stems = (ending) =>
      Object.keys(english)
        .filter((key) => key.endsWith(ending))
        .map((key) => key.slice(0, -ending.length));
    expect(stems('_one')).toEqual(stems('_other'));
  });

  test('each text is used', () => {
    const files = readdirSync('extension', { recursive: true }).filter((name) => /\.tsx?$/.test(name));
    const source = [...files.map((name) => `extension/${name}`), 'manifest.json']
      .map((path) => readFileSync(path, 'utf8'))
      .join('\n');
    const madeAtRunTime = [...source.matchAll(/`(\w+_)\$\{/g)].map(([, prefix]) => prefix);
    const isUsed = (key) =>
      [`'${key}'`, `__MSG_${key}__`].some((use) => source.includes(use)) ||
      madeAtRunTime.some((prefix) => key.startsWith(prefix));
    expect(Object.keys(english).filter((key) => !isUsed(key.replace(/_(one|other)$/, '')))).toEqual([]);
  });
});
