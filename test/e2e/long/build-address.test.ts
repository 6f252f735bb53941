import { join } from 'node:path';
import { expect, test } from 'vitest';
import { sendText } from '../../../scripts/browser/flows.ts';
import { installedCheckout, run } from '../../release/checkout.ts';
import { newUser } from '../support.ts';

test("CHUNKLINK_PAGE_ADDRESS is the default of that build's extension, and not of its library", async () => {
  const checkout = installedCheckout();
  const build = (address) =>
    run(checkout, 'npm', ['run', 'build'], { env: { CHUNKLINK_PAGE_ADDRESS: address } });
  expect(() => build('http://example.org/')).toThrow(/CHUNKLINK_PAGE_ADDRESS must be an https address/);
  build('https://example.org/read/');
  expect(run(checkout, process.execPath, ['dist/lib/cli/main.js', 'split', '--raw'], { input: 'a' })).toMatch(
    /^https:\/\/chunklink\.invalid\/#/,
  );

  const user = await newUser('chromium', { folder: join(checkout, 'dist/chrome') });
  await user.tab.click('Send');
  expect((await sendText(user.tab, 'a')).links[0]).toMatch(/^https:\/\/example\.org\/read\/#CLNK1/);
  await user.tab.waitForText('The reader needs only a browser.');
  expect((await user.inWorker('chrome.permissions.getAll()')).origins).toEqual([
    'https://chunklink.invalid/*',
  ]);
});
