import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { MAX_INPUT_CHARS } from '../../src/common/index.ts';
import { textOfFile } from '../../src/files/index.ts';
import { findTokens, join, scan } from '../../src/receive/index.ts';
import { split } from '../../src/send/index.ts';
import { hexOf, noise, vector, vectorPath } from '../support/samples.ts';
import { CHANNELS, INSERTING, RESPELLING, through } from './channels.ts';

const message = noise(1500);
const links = await split(message, { maxLength: 1200 });
const [link] = links;
const { blocks: sent } = scan(link);
const token = link.slice(link.indexOf('CLNK1'));
const splice = (text: string, at: number, junk: string) => text.slice(0, at) + junk + text.slice(at);

test.each(readdirSync(vectorPath('received')))('the vector %s', async (name) => {
  const text = textOfFile(vector(`received/${name}`));
  expect(hexOf(await join(text))).toBe(hexOf(vector('message.pgp')));
  expect(scan(text).problems).toEqual([]);
});

test.each(Object.keys(INSERTING))('%s, under every other channel', (inner) => {
  for (const outer of Object.keys(CHANNELS)) {
    const damaged = through(link, [
      [inner, 29],
      [outer, 47],
    ]);
    expect(scan(damaged), outer).toEqual({ blocks: sent, problems: [] });
  }
});

test.each(Object.keys(RESPELLING))(
  'a wrapped, quoted link under %s and then every other channel',
  (middle) => {
    for (const outer of Object.keys(CHANNELS)) {
      const damaged = through(link, [
        ['replyWrap', 64],
        [middle, 0],
        [outer, 71],
      ]);
      expect(scan(damaged).blocks, outer).toEqual(sent);
    }
  },
);

test.each([
  ...[
    '\t',
    '\u2028',
    '\u3000',
    '\u200d',
    '\u202c',
    '\u{e0020}',
    '\u2010',
    '?',
    '=\n',
    '= \r\n',
    '!\n ',
    '\\\n',
  ],
  ...[
    '%250D%250A',
    '%252520',
    '%E2%80%8B',
    '%u200B',
    '+',
    '=3D\r\n',
    '=20',
    '=C2=A0',
    '=3D=\r\n20',
    '=3D3D\n',
  ],
  ...['\n&amp;gt; ', '&amp;amp;nbsp;', '&#8203;', '&#x200B;', '&ZeroWidthSpace;', '&nbsp', '\\u00=\r\n26gt;'],
  ...[
    '\\r\\n',
    '\\\\r\\\\n',
    '\\u200b',
    '\\u{200b}',
    '\\U0000200b',
    '\\xE2\\x80\\x8B',
    '\\302\\240',
    '\x1b[01;31m',
  ],
  ...[
    '<br clear="all">',
    '<WBR />',
    '&lt;wbr&#x2F;&gt;',
    '%3Cbr+%2F%3E',
    '</a><span class=3D"x">',
    '<!-- x -->',
  ],
])('skips %j anywhere, the marker included', (junk) => {
  for (const at of [1, 2, 3, 4, 5, 6, 30, 47, 48, 49, 600, token.length - 1]) {
    expect(scan(splice(token, at, junk)).blocks, `at ${at}`).toEqual(sent);
  }
});

describe('an = before two hex digits', () => {
  const places = [...token.matchAll(/(?=[\dA-Fa-f]{2})/g)].map(({ index }) => index);

  test.each(['=\r\n', '= ', '='])('is a soft break when written %j', (softBreak) => {
    for (const at of places) expect(scan(splice(token, at, softBreak)).blocks, `at ${at}`).toEqual(sent);
  });

  test('is told from real escapes, whole and broken, in the same link', () => {
    for (const at of places.filter((place) => place > 100)) {
      const damaged = splice(splice(splice(token, at, '=\n'), 90, '=\n20'), 70, '=20');
      expect(scan(damaged).blocks, `at ${at}`).toEqual(sent);
    }
  });
});

test.each(['%2', '=3', '&', '\\', '<', 'C', 'CLNK1', 'CLNK1abc '])(
  'finds a token right after %j',
  (before) => {
    expect(scan(before + token).blocks).toEqual(sent);
  },
);

test('reads a link whose marker grep has coloured', () => {
  expect(scan(link.replace('CLNK1', '\x1b[01;31m\x1b[K$&\x1b[m\x1b[K')).blocks).toEqual(sent);
});

test('a misread header that is still well formed does not decide the length', () => {
  // The > after the line end looks like quoting, so the likeliest reading loses the digits after it.
  for (let at = 30; at < 42; at++) {
    const damaged = splice(splice(token, at + 9, '<i>'), at, '<span class="a"\n> ');
    expect(scan(damaged).blocks, `at ${at}`).toEqual(sent);
  }
});

test('reads JSON inside JSON that is wrapped between its backslashes', () => {
  const stack = ['upperBr', 'asciiJson', 'asciiJson', 'wrap'].map((name) => [name, 20]);
  expect(scan(through(link, stack)).blocks).toEqual(sent);
});

test('reads any UTF-8 character whose quoted-printable escapes are wrapped', () => {
  const stack = ['zeroWidth', 'mojibake', 'quotedPrintable', 'wrap'].map((name) => [name, 20]);
  expect(scan(through(link, stack)).blocks).toEqual(sent);
});

test('a | ends a candidate', () => {
  expect(scan(splice(token, 500, '|'))).toMatchObject({
    blocks: [],
    problems: [{ kind: 'cut', keptLength: 500 }],
  });
});

test.each(['&NewLine;', '&NoBreak;'])('a marker may hold %s', (entity) => {
  expect(findTokens(token.replace(/./g, `$&${entity}`))).toEqual([token]);
});

test.each([1, 2, 3, 4])(
  'a marker may be broken after letter %i by a quoted line end in three layers of entities',
  (at) => {
    const gap = through('\r\n> ', [
      ['hexEntities', 0],
      ['hexEntities', 0],
      ['hexEntities', 0],
    ]);
    expect(findTokens(splice(token, at, gap))).toEqual([token]);
  },
);

test('the token of an armor with no tail line keeps a last full line that junk has broken', async () => {
  const [part] = await split(noise(700), { form: 'armor', maxLength: 400 });
  const headless = part.slice(0, part.indexOf('-----END'));
  const text = splice(headless, headless.lastIndexOf('\n', headless.indexOf('\n=') - 1) - 19, '&amp;');
  expect(scan(findTokens(text).join('|')).blocks).toEqual(scan(part).blocks);
});

test('reads UTF-8 in quoted-printable that was escaped again and then wrapped', async () => {
  const links = await split(noise(900, 622040946), { maxLength: 700 });
  const text = through(links.join('\n'), [
    ['wordJoiner', 33],
    ['quotedPrintableLf', 0],
    ['hexEntities', 0],
    ['wrap', 23],
  ]);
  expect(await join(text)).toEqual(noise(900, 622040946));
});

test('findTokens gives clean, distinct tokens', () => {
  expect(findTokens(`see ${through(link, [['wbr', 9]])} or ${link}, thanks`)).toEqual([token]);
});

describe('encodings', () => {
  const text = `Grüße\r\n${through(links.join('\r\n'), [['noBreakSpace', 50]])}\r\n`;
  const mail = (body: Buffer) =>
    `Subject: x\r\nContent-Transfer-Encoding: base64\r\nX: y\r\n\r\n${through(body.toString('base64'), [['wrapCrLf', 76]])}\r\n--end--`;
  const middle = text.indexOf('CLNK1', text.length / 4);
  const mixed = (first, second) =>
    Buffer.concat([Buffer.from(text.slice(0, middle), first), Buffer.from(text.slice(middle), second)]);

  test.each([
    ['UTF-8 with a mark', Buffer.from(`\ufeff${text}`)],
    ['UTF-16LE', Buffer.from(text, 'utf16le')],
    ['UTF-16BE', Buffer.from(text, 'utf16le').swap16()],
    ['UTF-16BE with a mark', Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
    ['UTF-16LE that begins with much Chinese', Buffer.from('漢字'.repeat(9000) + text, 'utf16le')],
    [
      'a UTF-8 log with UTF-16 appended',
      Buffer.concat([Buffer.from('log\n'.repeat(9000)), Buffer.from(text, 'utf16le')]),
    ],
    ['a short UTF-8 text with UTF-16 appended', mixed('utf8', 'utf16le')],
    ['UTF-16 with UTF-8 appended', mixed('utf16le', 'utf8')],
    ['a mail in base64 with CR line ends', Buffer.from(mail(Buffer.from(text)).replace(/\r?\n/g, '\r'))],
    ['a mail in base64 with CR CR LF', Buffer.from(mail(Buffer.from(text)).replace(/\r?\n/g, '\r\r\n'))],
    ['a mail in base64 inside another', Buffer.from(mail(Buffer.from(mail(Buffer.from(text)))))],
    ['Latin-1', Buffer.from(text, 'latin1')],
    ['a mail in base64', Buffer.from(mail(Buffer.from(text)))],
    ['a mail with a UTF-16 attachment', Buffer.from(mail(Buffer.from(text, 'utf16le')))],
  ])('%s', async (_, bytes) => {
    expect(await join(textOfFile(bytes))).toEqual(message);
  });
});

describe('hostile text', () => {
  test('over the limit is refused by name', () => {
    expect(() => scan(' '.repeat(MAX_INPUT_CHARS + 1))).toThrow(String(MAX_INPUT_CHARS));
  });

  // A quadratic scan of any of these would not end.
  test.each([
    'CLNK1',
    'C L N K 1 ',
    'clnk1',
    '%0C',
    'AAAAE',
    '00000010',
    '-----BEGIN PGP MESSAGE-----\n',
    ' ',
    '<a',
  ])('two megabytes of %j do not hide a link', (unit) => {
    expect(scan(`CLNK1${unit.repeat(2e6 / unit.length)}\n${through(link, [['wrap', 72]])}`).blocks).toEqual(
      sent,
    );
  });

  test('a header repeated is one problem', () => {
    expect(scan(token.slice(0, 48).repeat(20_000)).problems).toMatchObject([{ kind: 'cut', number: 1 }]);
  });
});
