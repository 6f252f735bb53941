import { randomBytes } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { copyAllLinks, openWithPassphrase, shownPassphrase } from '../../scripts/browser/flows.ts';
import { BROWSERS, newUser, pasteLinks, scratchFile } from './support.ts';

describe.each(BROWSERS)('%s', (browser) => {
  test('a text with files outlives the popup, and arrives as what it was', async () => {
    const user = await newUser(browser);
    const page = await user.open();
    let popup = await user.clickIcon(page);
    const picture = randomBytes(5000);
    await popup.fill('Message', 'See these');
    await popup.chooseFiles([scratchFile('bild ü.png', picture), scratchFile('unwanted', 'x')]);
    await popup.click('Remove unwanted');
    await popup.run(() => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File(['dropped text'], 'note.txt'));
      document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
    });
    await popup.waitForText('note.txt');
    await popup.close();
    await user.stopWorker();

    popup = await user.clickIcon(page);
    await popup.waitForText('About 2 links');
    const passphrase = await shownPassphrase(popup);
    await popup.click('Encrypt');
    await pasteLinks(popup, (await copyAllLinks(popup)).join('\n'));
    expect(await openWithPassphrase(popup, passphrase)).toBe('See these');
    await popup.waitForText(/bild ü\.png\s+4\.9 KiB\s+Save\s+note\.txt\s+12 bytes\s+Save\s+dropped text/);
    expect(user.downloads()).toEqual([]);
    await popup.run(() => document.querySelector('.card .button').focus());
    await popup.press('Enter');
    expect((await user.downloaded(/^bild/)).equals(picture)).toBe(true);
  });
});

test("firefox: the popup's file button leads to the full tab, with the draft", async () => {
  const user = await newUser('firefox');
  const popup = await user.popupOver();
  await popup.fill('Message', 'with a file');
  await popup.run(() => void setTimeout(() => document.querySelector('.composer .button').click()));
  await user.tab.waitFor(() => document.visibilityState === 'visible');
  expect(await user.tab.valueOf('Message')).toBe('with a file');
});
