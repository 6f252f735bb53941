// OpenPGP.js has a different build in the browser, so the main cases run here too.
import { randomBytes } from 'node:crypto';
import * as openpgp from 'openpgp';
import { describe, expect, onTestFinished, test } from 'vitest';
import { copyAllLinks, openWithPassphrase, sendText, shownMessage } from '../../../scripts/browser/flows.ts';
import { split } from '../../../src/send/index.ts';
import { createSqop } from '../../support/sqop.ts';
import { withBadSignature } from '../forgeries.ts';
import {
  AWKWARD_TEXT,
  BROWSERS,
  createKey,
  importKeyFiles,
  joinLinks,
  newGpg,
  newUser,
  PASSPHRASE,
  pasteLinks,
  scratchFile,
} from '../support.ts';

const receive = async (view, bytes) => pasteLinks(view, (await split(bytes)).join('\n'));
const signatureStates = (view) =>
  view.run(() => [...document.querySelectorAll('.signature')].map(({ dataset }) => dataset.state));
const literal = (text) => openpgp.createMessage({ binary: new TextEncoder().encode(text) });

/** Both programs, behind the same three calls. */
const PEERS = {
  gpg() {
    const gpg = newGpg();
    const own = gpg.createKey('Peer <peer@example.org>');
    return {
      publicKey: gpg.publicKey(own),
      write: (plaintext, key) => gpg.run(['--recipient-file', gpg.file(key), '-u', own, '-se'], plaintext),
      read(message, key) {
        gpg.importKeys(key);
        const { stdout, stderr } = gpg.attempt(['--status-fd', '2', '-d'], message);
        return { bytes: stdout, verifications: /VALIDSIG.*/.exec(stderr)?.[0] };
      },
    };
  },
  sqop() {
    const sqop = createSqop();
    onTestFinished(sqop.close);
    const secretKey = sqop.createKey('Peer <peer@example.org>');
    return {
      publicKey: sqop.publicKey(secretKey),
      write: (plaintext, key) => sqop.encrypt(plaintext, { recipients: [key], signer: secretKey }),
      read: (message, key) => sqop.decrypt(message, { secretKey, signer: key }),
    };
  },
};

describe.each(BROWSERS)('%s', (browser) => {
  test.each(Object.keys(PEERS))('keys, signatures and a file, to and from %s', async (name) => {
    const peer = PEERS[name]();
    const user = await newUser(browser);
    const { tab } = user;
    const fingerprint = await createKey(tab, 'Browser', '', 'words');
    await tab.click('Share my key as links');
    const ownKey = await joinLinks(await copyAllLinks(tab));

    const file = Buffer.concat([Buffer.of(0xff), randomBytes(3000)]);
    await receive(tab, peer.write(file, ownKey));
    await tab.click('Open');
    await tab.waitForText(/Signed by an unknown key\s+Import the key (\w{4} ){4}/);
    await importKeyFiles(tab, [peer.publicKey]);
    await tab.waitForText('Imported.');
    await tab.click('Inbox');
    await tab.waitForText('Signed by an unverified contact');
    expect(user.downloads()).toEqual([]);
    await tab.click('Save');
    expect((await user.downloaded(/./)).equals(file)).toBe(true);

    await tab.click('Reply');
    await tab.waitForFocus('Message');
    await tab.chooseFiles([scratchFile('back.bin', file)]);
    await tab.waitForText('back.bin');
    await tab.click('Encrypt');
    const { bytes, verifications } = peer.read(await joinLinks(await copyAllLinks(tab)), ownKey);
    expect(file.equals(bytes)).toBe(true);
    expect(verifications).toContain(fingerprint);
  });

  test('a text under the generated passphrase opens in GnuPG, byte for byte', async () => {
    const user = await newUser(browser);
    const { links, passphrase } = await sendText(await user.popupOver(), AWKWARD_TEXT, 'IRC');
    expect(Buffer.from(newGpg().decrypt(await joinLinks(links), passphrase)).toString()).toBe(AWKWARD_TEXT);
  });

  test('an ordinary armor is read from a page that has turned its line breaks into spaces', async () => {
    const user = await newUser(browser);
    const armor = Buffer.from(newGpg().encryptWithPassphrase('from gpg', PASSPHRASE, ['--armor'])).toString();
    const popup = await user.popupOver(
      `<p>${armor.replaceAll('\n', '&nbsp;').replaceAll('-----', '—–-')}</p>`,
    );
    expect(await openWithPassphrase(popup, PASSPHRASE)).toBe('from gpg');
  });

  test("GnuPG's old and new settings, and RFC 9580", async () => {
    const { tab } = await newUser(browser);
    const gpg = newGpg();
    for (const [cipher, compression] of [
      ['3DES', 'ZIP'],
      ['CAST5', 'BZIP2'],
      ['AES128', 'ZLIB'],
    ]) {
      const args = ['--cipher-algo', cipher, '--compress-algo', compression, '--s2k-count', '65536'];
      await receive(tab, gpg.encryptWithPassphrase(`${cipher} ${compression}`, PASSPHRASE, args));
      expect(await openWithPassphrase(tab, PASSPHRASE)).toBe(`${cipher} ${compression}`);
    }
    const config = {
      aeadProtect: true,
      preferredAEADAlgorithm: openpgp.enums.aead.ocb,
      s2kType: openpgp.enums.s2k.argon2,
    };
    await receive(
      tab,
      await openpgp.encrypt({
        message: await literal('SEIPDv2'),
        passwords: [PASSPHRASE],
        format: 'binary',
        config,
      }),
    );
    expect(await openWithPassphrase(tab, PASSPHRASE)).toBe('SEIPDv2');

    const mail = [
      'Content-Type: multipart/mixed; boundary=b',
      '',
      '--b',
      'Content-Type: text/plain; charset=iso-8859-1',
      'Content-Transfer-Encoding: quoted-printable',
      '',
      'Gr=FC=DFe',
      '--b',
      'Content-Disposition: attachment; filename=plan.pdf',
      'Content-Type: application/pdf',
      'Content-Transfer-Encoding: base64',
      '',
      '/wA=',
      '--b--',
    ];
    await receive(tab, gpg.encryptWithPassphrase(mail.join('\r\n'), PASSPHRASE));
    expect((await openWithPassphrase(tab, PASSPHRASE)).trim()).toBe('Grüße');
    await tab.waitForText(/plan\.pdf\s+2 bytes/);

    await receive(
      tab,
      gpg.encryptWithPassphrase('unprotected', PASSPHRASE, ['--rfc2440', '--cipher-algo', 'CAST5']),
    );
    await tab.waitForText('The message has no integrity protection');
    await receive(tab, gpg.encryptWithPassphrase(Buffer.alloc(65 * 2 ** 20), PASSPHRASE));
    await tab.fill('Passphrase', PASSPHRASE);
    await tab.press('Enter');
    await tab.waitForText('unpacks to more than 64 MiB');
  });

  test('each signature state, plain data, and a message for someone else', async () => {
    const { tab } = await newUser(browser);
    const gpg = newGpg();
    const longAgo = ['--faked-system-time', '20200101T000000!'];
    const expired = gpg.createKey('Expired', { expires: '2d', args: longAgo });
    const { privateKey } = await openpgp.generateKey({ userIDs: { name: 'Current' }, format: 'object' });
    const { privateKey: stolen } = await openpgp.generateKey({
      userIDs: { name: 'Stolen' },
      format: 'object',
    });
    const signedBy = async (signingKeys, date?) =>
      openpgp.encrypt({
        message: await literal('text'),
        signingKeys,
        date,
        passwords: [PASSPHRASE],
        format: 'binary',
      });
    const messages = {
      expired: gpg.encryptWithPassphrase('text', PASSPHRASE, [...longAgo, '-u', expired, '-s']),
      revoked: await signedBy(stolen),
      bad: await withBadSignature('text', privateKey.write(), PASSPHRASE),
      // From a clock that is three minutes fast.
      unverified: await signedBy(privateKey, new Date(Date.now() + 180_000)),
    };
    const { publicKey: revoked } = await openpgp.revokeKey({ key: stolen, format: 'binary' });
    await importKeyFiles(tab, [gpg.publicKey(expired), privateKey.toPublic().write(), revoked]);
    await tab.waitForText('Stolen');
    for (const [state, message] of Object.entries(messages)) {
      await receive(tab, message);
      await openWithPassphrase(tab, PASSPHRASE);
      expect(await signatureStates(tab)).toEqual([state]);
    }

    await receive(tab, gpg.run(['--store'], 'in the open'));
    await tab.click('Open');
    expect(await shownMessage(tab)).toBe('in the open');
    await tab.waitForText('This was never encrypted.');

    const forOthers = await openpgp.encrypt({
      message: await literal('x'),
      encryptionKeys: privateKey.toPublic(),
      format: 'binary',
    });
    await receive(tab, forOthers);
    const shown = await tab.waitForText('This message is for someone else.');
    expect(shown.replaceAll(' ', '')).toContain(privateKey.subkeys[0].getKeyID().toHex().toUpperCase());
    expect(await tab.run(() => document.querySelector('input[type=password]'))).toBeNull();
  });
});
