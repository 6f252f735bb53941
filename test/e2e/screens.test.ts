// Set CHUNKLINK_SCREENSHOTS to a folder to keep a picture of every stop.
import { mkdirSync, writeFileSync } from 'node:fs';
import axe from 'axe-core';
import { describe, expect, test } from 'vitest';
import { openWithPassphrase } from '../../scripts/browser/flows.ts';
import { asAnchors } from '../../scripts/browser/site.ts';
import { split } from '../../src/send/index.ts';
import { forge } from './forgeries.ts';
import { BROWSERS, makeMessage, newSite, newUser, PASSPHRASE, patternOf } from './support.ts';
import { tour } from './tour.ts';

const folder = process.env.CHUNKLINK_SCREENSHOTS;

/** Checks the screen as it stands, in light and in dark. */
function inspector(user, view, prefix) {
  return async (name) => {
    if (!(await view.run(() => 'axe' in window))) await view.evaluate(`(() => { ${axe.source} })()`);
    for (const isDark of [false, true]) {
      await user.setDarkMode(view, isDark);
      const where = `${prefix}-${name}-${isDark ? 'dark' : 'light'}`;
      if (folder) {
        mkdirSync(folder, { recursive: true });
        writeFileSync(`${folder}/${where}.png`, await view.screenshot());
      }
      const faults = await view.run(async () => {
        const { violations } = await window.axe.run({ preload: false });
        const { scrollWidth, clientWidth } = document.documentElement;
        const overflows =
          scrollWidth > clientWidth ? [`${scrollWidth} px wide in a window of ${clientWidth}`] : [];
        const isPopup = document.documentElement.dataset.surface === 'popup';
        if (isPopup && Math.abs(innerWidth - 400) > 20) overflows.push(`a popup of ${innerWidth} px`);
        const unworded = /\{(?!chunk)\w+\}/.exec(document.body.textContent) ?? [];
        return [
          ...violations.map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`),
          ...overflows,
          ...unworded,
        ];
      });
      expect.soft(faults, where).toEqual([]);
    }
  };
}

describe.each(BROWSERS)('%s: no accessibility fault and nothing too wide', (browser) => {
  test('on any screen of the popup', { timeout: 400_000 }, async () => {
    const user = await newUser(browser);
    const popup = await user.popupOver();
    await tour(popup, inspector(user, popup, `${browser}-popup`));
  });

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

describe('chromium: the full tab', () => {
  test.each([
    ['wide', 1100, 800],
    // A window of 640 pixels at 200% zoom.
    ['narrow', 320, 360],
  ])('is sound when %s', { timeout: 400_000 }, async (size, width, height) => {
    const user = await newUser('chromium');
    const page = (await user.browser.pages()).find((each) => each.url().endsWith('app.html'));
    await page.setViewport({ width, height });
    const stop = inspector(user, user.tab, `tab-${size}`);
    await stop('welcome');
    await user.tab.click('Settings');
    await user.tab.waitForText('Alt+Shift');
    await stop('settings');
    await tour(user.tab, stop);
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
