import * as openpgp from 'openpgp';
import { describe, expect, test } from 'vitest';
import { MAX_FILES } from '../../../src/common/index.ts';
import { decrypt } from '../../../src/pgp/index.ts';
import { knowing, literalPacket, makeKey, textOnly, utf8 } from '../helpers.ts';

const open = (body, options = {}) =>
  decrypt(literalPacket(new Uint8Array(Buffer.from(body, 'latin1'))), options);
const lines = (...all) => all.join('\r\n');
const names = ({ content }) => content.files.map(({ name }) => name);

const MAIL = lines(
  'Content-Type: multipart/mixed; boundary="outer";',
  ' protected-headers="v1"',
  'Subject: =?UTF-8?Q?Gr=C3=BC=C3=9Fe?=',
  '',
  '--outer',
  'Content-Type: multipart/alternative; boundary=inner',
  '',
  '--inner',
  'Content-Type: text/plain; charset=iso-8859-1',
  'Content-Transfer-Encoding: quoted-printable',
  '',
  'Caf=E9 at=',
  ' ten',
  '--inner',
  'Content-Type: text/html',
  '',
  '<p>Caf&eacute; at ten</p>',
  '--inner--',
  '--outer',
  'Content-Type: application/octet-stream',
  "Content-Disposition: attachment; filename*=UTF-8''..%2Fpl%C3%A4ne.bin",
  'Content-Transfer-Encoding: base64',
  '',
  'AP8B',
  '--outer--',
  '',
);

test.each([MAIL, MAIL.replaceAll('\r', '')])(
  'a mail gives its text, subject and attachments',
  async (mail) => {
    const { content, subject } = await open(mail);
    expect(content.text.trim()).toBe('Café at ten');
    expect(subject).toBe('Grüße');
    expect(content.files).toEqual([{ name: 'pläne.bin', bytes: Uint8Array.of(0, 255, 1) }]);
  },
);

test('a mail in HTML alone is offered as a file', async () => {
  const opened = await open(lines('Content-Type: text/html', '', '<script>1</script>'));
  expect(opened.content.text).toBeUndefined();
  expect(names(opened)).toEqual(['message.html']);
});

test('a mail that cannot be read faithfully is offered whole', async () => {
  const parts = '--b\r\n\r\nx\r\n'.repeat(MAX_FILES + 1);
  for (const mail of [
    lines('Content-Type: text/plain; charset=utf-8', '', 'caf\xe9'),
    lines('Content-Type: multipart/mixed; boundary=b', '', 'no parts'),
    lines('Content-Type: multipart/mixed; boundary=b', '', parts),
  ]) {
    expect(names(await open(mail))).toEqual(['message.eml']);
  }
});

test.each([
  'Note: call me\n\nlater',
  'Dear Bob,\nContent-Type: text/plain\n\nis wrong',
  'Content-Type: text/plain',
])('%j is no mail', async (text) => {
  expect((await open(text)).content).toEqual(textOnly(text));
});

describe('a signature in its own MIME part', async () => {
  const key = await makeKey('Alice');
  const message = await openpgp.createMessage({ binary: utf8(MAIL) });
  const signature = await openpgp.sign({ message, signingKeys: key.object, detached: true });
  const signed = (part, ...more) =>
    lines(
      ...[
        'Content-Type: multipart/signed; micalg=pgp-sha512;',
        '\tprotocol="application/pgp-signature"; boundary="=-s"',
      ],
      ...['', 'preamble', '--=-s', part, '--=-s', 'Content-Type: application/pgp-signature', '', signature],
      ...[...more, '--=-s--', ''],
    );
  const state = async (mail) => (await open(mail, knowing(key.public))).signature.state;

  test('is checked, whatever the line ends', async () => {
    expect(await state(signed(MAIL))).toBe('good');
    expect(await state(signed(MAIL).replaceAll('\r', ''))).toBe('good');
    expect(names(await open(signed(MAIL)))).toEqual(['pläne.bin']);
  });

  test('vouches for nothing that it does not cover', async () => {
    expect(await state(signed(MAIL.replace(' ten', ' two')))).toBe('bad');
    expect(await state(signed(MAIL, '--=-s', '', 'and send money'))).toBe('none');
    const wrapped = lines(
      'Content-Type: multipart/mixed; boundary=w',
      '',
      '--w',
      '',
      'send money',
      '--w',
      signed(MAIL),
      '--w--',
    );
    expect(await state(wrapped)).toBe('none');
  });
});
