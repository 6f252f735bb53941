import { randomBytes } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { shownPassphrase } from '../../../scripts/browser/flows.ts';
import { BROWSERS, newUser, scratchFile } from '../support.ts';

const MIB = 2 ** 20;

describe.each(BROWSERS)('%s', (browser) => {
  test('25 MiB: cancelled once, finished with the popup closed, saved as links and read back', {
    timeout: 400_000,
  }, async () => {
    const user = await newUser(browser);
    const { tab } = user;
    const file = randomBytes(25 * MIB);
    await tab.click('Send');
    await tab.chooseFiles([scratchFile('too-large.bin', Buffer.concat([file, Buffer.of(0)]))]);
    await tab.waitForText('A message can carry up to 25 MiB');
    await tab.chooseFiles([scratchFile('large.bin', file)]);
    await tab.waitForText('About 8,750 links');
    await tab.waitForText('save them as one text file');
    const passphrase = await shownPassphrase(tab);
    // In the page, so that the cancel comes with the first sign of progress however slow the test is.
    await tab.run(() => {
      new MutationObserver((_, observer) => {
        const cancel = document.querySelector('.working:has(progress[value]) button');
        if (!cancel) return;
        observer.disconnect();
        cancel.click();
        document.body.dataset.cancelled = 'yes';
      }).observe(document.body, { subtree: true, childList: true });
    });
    await tab.click('Encrypt');
    await tab.waitFor(() => document.body.dataset.cancelled && !document.querySelector('.working'));
    expect(await tab.ask('listSent', {})).toEqual([]);

    const page = await user.open();
    let popup = await user.clickIcon(page);
    await popup.waitForText('large.bin');
    await popup.click('Encrypt');
    await popup.close();
    await expect.poll(() => tab.ask('listSent', {})).toHaveLength(1);
    popup = await user.clickIcon(page);
    await popup.waitForText('Any 8,750 of these 8,782 will do.');
    await popup.run(() => document.querySelector('.link-list').scrollTo(0, 1e9));
    await popup.waitFor(() =>
      /^8,782https:/.test(document.querySelector('.link-list li:last-child').textContent),
    );
    expect(await popup.run(() => document.querySelectorAll('.link-list li').length)).toBeLessThan(50);
    await popup.click('Save');
    const links = (await user.downloaded(/^chunklink-.*\.txt$/)).toString().split('\n');
    await popup.close();

    await user.showTab();
    await tab.click('Inbox');
    await tab.waitForText('No messages yet');
    await tab.chooseFiles([scratchFile('links.txt', links.slice(5).join('\r\n'))]);
    await tab.waitForText('Links 1–5 were rebuilt');
    await tab.fill('Passphrase', passphrase);
    await tab.press('Enter');
    await tab.waitForText(/large\.bin\s+25 MiB/);
    await tab.click('Save');
    expect((await user.downloaded(/^large/)).equals(file)).toBe(true);
  });
});
