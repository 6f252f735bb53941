import { describe, expect, test } from 'vitest';
import { openWithPassphrase } from '../../scripts/browser/flows.ts';
import { asAnchors } from '../../scripts/browser/site.ts';
import { split } from '../../src/send/index.ts';
import { forge } from './forgeries.ts';
import { inspector } from './inspector.ts';
import { BROWSERS, makeMessage, newSite, newUser, PASSPHRASE, patternOf } from './support.ts';

describe.each(BROWSERS)('%s: no accessibility fault and nothing too wide', (browser) => {
  test('on the screens that depend on the page', async () => {
    const user = await newUser(browser);
    const elsewhere = await newSite('localhost');
    await user.willAllow(patternOf(browser, user.site.origin));
    const flood = await Promise.all(Array.from({ length: 51 }, (_, index) => split(Uint8Array.of(index))));
    const popup = await user.popupOver(
      `${asAnchors(flood.flat())}<iframe src="${elsewhere.add('Mail')}"></iframe>`,
    );
    await popup.click('Back');
    await popup.waitForText('has reached its quota');
    const stop = inspector(user, popup, `${browser}-popup`);
    await stop('inbox-page');
    await popup.click('Keys');
    await popup.waitForText(/This page holds a message.*No keys yet/s);
    await stop('page-banner');
    await popup.click('Inbox');

    const { links } = await makeMessage(3);
    await popup.paste(
      'Text with links in it',
      [forge(links[0], 1), forge(links[0], 2), ...links.slice(1)].join(' '),
    );
    await popup.waitForText('do not add up');
    await stop('message-conflict');

    const templates = [{ name: 'Local', template: `${user.site.origin}/{chunk}` }];
    await popup.ask('changeSettings', { changes: { templates, templateName: 'Local' } });
    await popup.click('Send');
    await popup.waitForText('Advanced: Local');
    await popup.fill('Message', 'Hi');
    await popup.click('Encrypt');
    await popup.click('Send as GET requests');
    await popup.waitForText('did not arrive');
    await stop('links-undelivered');
    const [{ id }] = await popup.ask('listSent', {});
    await user.inWorker(
      `chrome.storage.session.set({ 'job:deliver': { state: 'running', subject: '${id}', fraction: 0.4 } })`,
    );
    await popup.waitForText('Sending to');
    await stop('links-delivering');
  });
});

describe.each(BROWSERS)('%s', (browser) => {
  test('the welcome page says how to pin the icon, and opens a sample', async () => {
    const { tab } = await newUser(browser);
    await tab.waitForText('Pin the icon');
    await tab.click('Open the sample');
    expect(await openWithPassphrase(tab, 'hello')).toMatch(/^It works!/);
  });

  test('a message can be sent and read with the keyboard alone, and the focus shows', async () => {
    const user = await newUser(browser);
    const tabTo = async (view, name) => {
      const focused = () =>
        view.run(() => document.activeElement.ariaLabel ?? document.activeElement.textContent);
      for (let presses = 0; presses < 25 && (await focused()) !== name; presses++) await view.press('Tab');
      expect(await focused()).toBe(name);
      expect(await view.run(() => getComputedStyle(document.activeElement).outlineStyle)).toBe('solid');
    };
    const sending = await user.popupOver();
    await sending.waitForFocus('Message');
    await sending.type('Hi');
    await tabTo(sending, 'Encrypt');
    await sending.press('Enter');
    await sending.waitForFocus('Copy next');
    await sending.press('Enter');
    await sending.waitFor(() =>
      [...document.querySelectorAll('[role=status]')].some((each) => each.textContent === 'Link 1 copied'),
    );
    await sending.close();

    const { links, text } = await makeMessage(2);
    const reading = await user.popupOver(asAnchors(links));
    await openWithPassphrase(reading, PASSPHRASE);
    await tabTo(reading, 'Copy text');
    await reading.press('Enter');
    await reading.waitForText('Copied');
    expect(await reading.clipboard()).toBe(text);
  });
});
