import { describe, expect, test } from 'vitest';
import { visit } from '../../../scripts/browser/flows.ts';
import { asAnchors } from '../../../scripts/browser/site.ts';
import { mailBody, webmail } from '../pages.ts';
import { BROWSERS, makeMessage, newSite, newUser, patternOf, scratchFolder } from '../support.ts';

describe.each(BROWSERS)('%s', (browser) => {
  test.each(['Settings', 'the browser'])(
    'a watched site is read without a click, until it is withdrawn in %s',
    async (where) => {
      const user = await newUser(browser);
      const pattern = patternOf(browser, user.site.origin);
      const { links } = await makeMessage(4);
      await user.willAllow(pattern);
      const popup = await user.popupOver();
      await popup.click('Inbox');
      await popup.click('Watch this site');
      await popup.waitForText('Watched');
      await popup.close();

      await visit(user, (await newSite('localhost')).add(asAnchors(links)));
      expect(await user.hasContentScript()).toBe(false);
      await user.stopWorker();
      const page = await user.open(asAnchors(links.slice(0, 3)));
      await expect.poll(user.badge).toBe('3/4');

      await user.showTab();
      await user.tab.click('Settings');
      await user.tab.waitForText('http://127.0.0.1');
      if (where === 'Settings') await user.tab.click('Stop watching…');
      else await user.withdraw(pattern);
      await user.tab.waitFor(() => !document.body.textContent.includes('http://127.0.0.1'));
      await expect
        .poll(() => user.inWorker('chrome.permissions.getAll()'))
        .toMatchObject({ origins: ['https://chunklink.invalid/*'] });
      await page.bringToFront();
      await expect.poll(user.hasContentScript).toBe(false);
      await user.open(asAnchors(links));
      expect(await user.hasContentScript()).toBe(false);
      expect((await user.inbox())[0].present).toEqual([1, 2, 3]);
    },
  );

  test('all sites can be watched, and given up again', async () => {
    const user = await newUser(browser);
    const { links } = await makeMessage(2);
    await user.willAllow('*://*/*');
    await user.tab.click('Settings');
    await user.tab.click('Watch all sites');
    await user.tab.waitForText('All sites');
    await visit(
      user,
      (await newSite('localhost')).add(webmail(`sandbox src="${user.site.add(mailBody(links))}"`)),
    );
    await expect.poll(user.badge).toBe('✓');
    await user.showTab();
    await user.tab.click('Stop watching All sites');
    await user.tab.waitForText('Watch all sites');
    if (browser === 'chromium') {
      // It takes the host of default links away too, and the prompt to have it back cannot be driven.
      await user.tab.waitForText('Clicked links cannot open in Chunklink');
      await user.willAllow('https://chunklink.invalid/*');
      await user.tab.waitFor(() => !document.body.textContent.includes('Clicked links cannot'));
    }
    await expect
      .poll(() => user.inWorker('chrome.permissions.getAll()'))
      .toMatchObject({ origins: ['https://chunklink.invalid/*'] });
  });

  test('watching lasts over a restart', async () => {
    const profile = scratchFolder();
    const before = await newUser(browser, { profile, isPermanent: true });
    await before.willAllow(patternOf(browser, before.site.origin));
    const popup = await before.popupOver();
    await popup.click('Inbox');
    await popup.click('Watch this site');
    await popup.waitForText('Watched');
    await before.quit();

    const after = await newUser(browser, { profile, isPermanent: true, isNew: false });
    await expect.poll(() => after.inWorker('chrome.scripting.getRegisteredContentScripts()')).toHaveLength(1);
    await visit(after, before.site.add(asAnchors((await makeMessage(3)).links.slice(1))));
    await expect.poll(after.badge).toBe('2/3');
  });
});
