import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { inFirefoxWindow } from '../../../scripts/browser/firefox.ts';
import { sendText } from '../../../scripts/browser/flows.ts';
import { builtExtension } from '../../../scripts/browser/launch.ts';
import { until } from '../../../scripts/browser/view.ts';
import { zipFolder } from '../../../scripts/zip.ts';
import { newUser, scratchFile, scratchFolder } from '../support.ts';

async function sendAndDelete(tab, whileKept) {
  await sendText(tab, 'A draft');
  await tab.ask('lock', {});
  await whileKept();
  const [{ id }] = await tab.ask('listSent', {});
  // Not awaited: the answer may go with the extension.
  await tab.run((payload) => void chrome.runtime.sendMessage({ type: 'deleteSent', payload }), { id });
}

test('firefox holds a real update back for a draft and for a passphrase, also if the worker was asleep', async () => {
  const user = await newUser('firefox', { isPermanent: true, isNew: false });
  const folder = scratchFolder();
  cpSync(builtExtension('firefox'), folder, { recursive: true });
  const manifest = join(folder, 'manifest.json');
  writeFileSync(manifest, JSON.stringify({ ...JSON.parse(readFileSync(manifest, 'utf8')), version: '99.0' }));
  const inWindow = (statements) => inFirefoxWindow(user.browser, statements);
  const isUpdated = () => inWindow(`return extension?.version === '99.0';`);

  await user.tab.click('Send');
  await user.tab.fill('Message', 'A draft');
  await user.stopWorker();
  const outcome = await inWindow(`
    const file = await IOUtils.getFile(${JSON.stringify(scratchFile('newer.xpi', zipFolder(folder)))});
    const install = await AddonManager.getInstallForFile(file);
    return new Promise((resolve) => {
      install.addListener({ onInstallPostponed: () => resolve('put off'), onInstallEnded: () => resolve('installed') });
      install.install();
    });`);
  expect(outcome).toBe('put off');
  await sendAndDelete(user.tab, async () => {
    await user.tab.waitForText('It is not kept once the browser closes.');
    expect([await isUpdated(), await user.tab.ask('listSent', {})]).toMatchObject([
      false,
      [{ kind: 'message' }],
    ]);
  });
  await until(isUpdated);
});

test('chromium is told to update only when neither is held', async () => {
  const user = await newUser('chromium');
  await user.tab.click('Send');
  await user.tab.fill('Message', 'A draft');
  // An unpacked extension gets no real update, so the event is raised here.
  await user.inWorker(`
    globalThis.heldAtReload = [];
    chrome.runtime.reload = async () => heldAtReload.push(Object.keys(await chrome.storage.session.get(null)));
    chrome.runtime.onUpdateAvailable.dispatch({ version: '99.0' });`);
  await sendAndDelete(user.tab, async () => expect(await user.inWorker('heldAtReload')).toEqual([]));
  await expect.poll(() => user.inWorker('heldAtReload.length')).toBeGreaterThan(0);
  expect(String(await user.inWorker('heldAtReload'))).not.toMatch(/sent-passphrase|draft-text/);
});
