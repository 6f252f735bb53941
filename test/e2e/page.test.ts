// The main job when the other person has nothing installed.
import { describe, expect, test } from 'vitest';
import { copyAllLinks, openWithPassphrase, sendText, shownMessage } from '../../scripts/browser/flows.ts';
import { asAnchors } from '../../scripts/browser/site.ts';
import { listedLinks, newHost, newPhone, onDisk, openLink } from './phone.ts';
import { BROWSERS, filler, newUser, pasteLinks, scratchFile } from './support.ts';

const keptBy = (phone) =>
  phone.run(() => JSON.stringify([localStorage, sessionStorage, history.state, document.cookie]));

describe.each(BROWSERS)('%s', (browser) => {
  test('the extension sends, a phone opens the links one after another and replies, and the extension reads that', async () => {
    const [user, phone, host] = await Promise.all([newUser(browser), newPhone(browser), newHost()]);
    const popup = await user.popupOver();
    await popup.click('Send');
    const text = `The code is ${filler(600)}`;
    const { passphrase } = await sendText(popup, text, 'IRC');
    await popup.waitForText('The reader needs Chunklink.');
    await popup.click("They don't have Chunklink");
    await popup.fill('Page address', host.address);
    await popup.click('Make links for this page');
    await popup.waitForText('The reader needs only a browser.');
    await popup.click('A sentence to send with them');
    const note = await popup.waitFor(() => document.querySelector('.cover-note')?.textContent);
    expect(note).toMatch(/links are one encrypted message/);
    expect(note).not.toContain(passphrase);
    const links = await copyAllLinks(popup);
    expect(links.length).toBeGreaterThan(2);
    await popup.close();

    for (const link of links.toReversed()) await openLink(phone, link);
    // It is the passphrase of the first encryption, so there was no second.
    expect(await openWithPassphrase(phone, passphrase)).toBe(text);
    await phone.click('Reply');
    await phone.fill('Message', 'Got it');
    await phone.chooseFiles([scratchFile('photo.bin', 'bytes')]);
    await phone.waitForText('photo.bin');
    await phone.click('Encrypt');
    const reply = await listedLinks(phone);
    expect(reply[0]).toContain(`${host.address}#CLNK1`);
    expect(await keptBy(phone)).not.toMatch(new RegExp(`${passphrase}|Got it|The code`));
    expect(host.requests.join()).not.toMatch(/CLNK|POST/);

    const back = await user.popupOver(asAnchors(reply));
    expect(await openWithPassphrase(back, passphrase)).toBe('Got it');
    await back.waitForText('photo.bin');
  });

  test('asking for a secret leads through making a key, and works by links and by a saved page', async () => {
    const [user, phone, host] = await Promise.all([newUser(browser), newPhone(browser), newHost()]);
    const { tab } = user;
    await tab.click('Inbox');
    await tab.click('Ask for a secret');
    await tab.waitForText('First you need a key');
    await tab.fill('Name', 'Asker');
    await tab.paste('Passphrase', 'key words');
    await tab.paste('The same again', 'key words');
    await tab.click('Create key');
    await tab.click('Save as a page');
    const saved = onDisk(await user.downloaded(/^write-to-me-.*\.html$/));
    await tab.paste('Page address', host.address);
    await tab.click('Make links for this page');
    const [link] = await copyAllLinks(tab);
    const [{ fingerprint }] = await tab.ask('listKeys', {});

    for (const [address, start] of [
      [link, host.address],
      [saved, 'https://chunklink.invalid/'],
    ]) {
      await openLink(phone, address);
      expect((await phone.waitForText('Write to Asker')).replaceAll(/\s/g, '')).toContain(fingerprint);
      await phone.fill('Message', `Via ${start.length}`);
      await phone.click('Encrypt');
      const answer = await listedLinks(phone);
      expect(answer[0]).toContain(`${start}#CLNK1`);
      expect(await phone.text()).not.toMatch(/passphrase/i);

      await pasteLinks(tab, answer.join('\n'));
      await tab.click('Open');
      expect(await shownMessage(tab)).toBe(`Via ${start.length}`);
      if (address !== link) continue;
      await openLink(phone, answer[0]);
      await phone.waitForText('it needs the Chunklink extension');
    }
  });
});
