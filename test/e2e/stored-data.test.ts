// `stored/schema-N.json` is what version N of the schema held on disk. Never change one: add the next.
import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { openWithPassphrase } from '../../scripts/browser/flows.ts';
import { until } from '../../scripts/browser/view.ts';
import { split } from '../../src/send/index.ts';
import { inDatabase, replaceDatabase } from './database.ts';
import { BROWSERS, joinLinks, newUser, pasteLinks, textIn, vector } from './support.ts';

const FOLDER = new URL('./stored/', import.meta.url);
const samples = readdirSync(FOLDER).map((name) => JSON.parse(readFileSync(new URL(name, FOLDER), 'utf8')));
const MESSAGE = new Uint8Array(vector('message.pgp'));

async function userWith(browser, sample) {
  const user = await newUser(browser);
  // Else the clean-up that follows the install would meet messages that have long expired.
  await until(() => user.inWorker(`chrome.storage.session.get('started').then(({ started }) => started)`));
  await replaceDatabase(user.tab, sample);
  await user.stopWorker();
  return user;
}

describe.each(BROWSERS)('%s', (browser) => {
  test.each(samples)('what schema $version stored opens whole', async (sample) => {
    const user = await userWith(browser, sample);
    const popup = await user.popupOver();
    expect(await popup.valueOf('Where will the links go?')).toBe('chat');
    await popup.waitForText('Advanced: Receiver');

    await popup.click('Sent');
    await popup.waitForText('still encrypted');
    await popup.run(() => document.querySelector('.item').click());
    await popup.waitForText('Copied');
    await popup.click('One more spare');
    await popup.waitForText(/Any (\d+) of these/);
    const [{ id }] = await popup.ask('listSent', {});
    const sent = await joinLinks(await popup.ask('getLinks', { id, first: 2, count: 100 }));
    expect(await textIn(sent, 'test')).toMatch(/^A sent message/);

    await popup.click('Keys');
    await popup.waitForText(/Sample Contact <contact@example\.org>[\s\w]+Verified/);

    const links = await split(MESSAGE, { maxLength: 900, spares: 0 });
    await pasteLinks(popup, links.slice(2).join('\n'));
    expect(await openWithPassphrase(popup, 'test')).toBe(vector('message.txt').toString());
    await popup.click('Back');
    await popup.click('Pasted1 of 1…');
    expect(await openWithPassphrase(popup, 'test')).toBe('A short stored message');
  });

  test('data from a newer version is left untouched, with a message', async () => {
    const user = await userWith(browser, { ...samples.at(-1), version: samples.length + 1 });
    const popup = await user.popupOver((await split(MESSAGE)).join(' '));
    await popup.waitForText('stored by a newer version of Chunklink, and has been left untouched');
    expect(await inDatabase(popup, 'inbox', 'count')).toBe(2);
    expect(await popup.run(() => indexedDB.databases())).toEqual([
      { name: 'chunklink', version: samples.length + 1 },
    ]);
  });
});

test("there is a sample of today's schema", async () => {
  const { tab } = await newUser('chromium');
  expect(await tab.run(() => indexedDB.databases())).toEqual([
    { name: 'chunklink', version: samples.at(-1).version },
  ]);
});
