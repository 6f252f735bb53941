import { describe, expect, test } from 'vitest';
import { openWithPassphrase } from '../../scripts/browser/flows.ts';
import { asAnchors } from '../../scripts/browser/site.ts';
import { BROWSERS, makeMessage, newUser, PASSPHRASE } from './support.ts';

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
