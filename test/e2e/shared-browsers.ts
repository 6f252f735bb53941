// Starting a browser takes longer than most tests, so each worker keeps its browsers and lends them out,
// to one user at a time. Nothing carries over: each loan is a new install with a new id and origin, and between
// loans the browser loses its tabs and its site data. `shared-browsers.test.ts` holds it to that.
import { randomUUID } from 'node:crypto';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { installInChromium } from '../../scripts/browser/chromium.ts';
import type { Extension } from '../../scripts/browser/extension.ts';
import { inFirefoxWindow, installInFirefox } from '../../scripts/browser/firefox.ts';
import { builtExtension, GECKO_ID, launch } from '../../scripts/browser/launch.ts';

const idle = { chromium: [], firefox: [] };

const chromium = {
  async install(browser, { downloads, folder }) {
    await browser.defaultBrowserContext().setDownloadBehavior({ policy: 'allow', downloadPath: downloads });
    // Chromium derives the extension's origin from its folder.
    cpSync(builtExtension('chrome'), folder, { recursive: true });
    return installInChromium(browser, { folder });
  },
  async wipe(browser) {
    // No test is given the tab that the browser started with.
    const [blank, ...used] = await browser.pages();
    expect(blank.url()).toBe('about:blank');
    await Promise.all(used.map((page) => page.isClosed() || page.close()));
    const session = await blank.createCDPSession();
    await session.send('Storage.clearDataForOrigin', { origin: '*', storageTypes: 'all' });
    await session.send('Network.clearBrowserCookies');
    await session.send('Network.clearBrowserCache');
    await session.detach();
  },
};

const firefox = {
  async install(browser, { downloads, folder }) {
    await inFirefoxWindow(
      browser,
      `Services.prefs.setStringPref('browser.download.dir', ${JSON.stringify(downloads)});`,
    );
    // Under an id that it has seen before, Firefox may hand a click on the icon to the install that is gone.
    cpSync(builtExtension('firefox'), folder, { recursive: true });
    const manifest = JSON.parse(readFileSync(join(folder, 'manifest.json'), 'utf8'));
    manifest.browser_specific_settings.gecko.id = `${randomUUID()}.${GECKO_ID}`;
    writeFileSync(join(folder, 'manifest.json'), JSON.stringify(manifest));
    return installInFirefox(browser, { folder });
  },
  wipe: (browser) =>
    inFirefoxWindow(
      browser,
      `for (const other of Services.wm.getEnumerator('navigator:browser')) if (other !== window) other.close();
      const used = [...gBrowser.tabs];
      gBrowser.selectedTab = gBrowser.addTrustedTab('about:blank');
      for (const tab of used) gBrowser.removeTab(tab, { skipPermitUnload: true, skipSessionStore: true });
      Services.prefs.clearUserPref('ui.systemUsesDarkTheme');
      const { CLEAR_COOKIES, CLEAR_ALL_CACHES, CLEAR_DOM_STORAGES } = Ci.nsIClearDataService;
      await new Promise((done) => Services.clearData.deleteData(CLEAR_COOKIES | CLEAR_ALL_CACHES | CLEAR_DOM_STORAGES, done));`,
    ),
};

/** Installs the extension in a browser that nobody else is using, until `quit` or the end of the test. */
export async function inSharedBrowser(name, scratch) {
  const { install, wipe } = { chromium, firefox }[name];
  const browser = idle[name].pop() ?? (await launch(name, { downloads: scratch.downloads }));
  let extension: Extension;
  let isLent = true;

  async function quit() {
    if (!isLent) return;
    await extension.uninstall();
    await wipe(browser);
    isLent = false;
    idle[name].push(browser);
  }

  onTestFinished(async ({ task }) => {
    try {
      if (task.result.state === 'pass' && browser.connected) await quit();
    } finally {
      // After a failure a browser may be in any state, so it is not lent again.
      if (isLent) await browser.close();
    }
  });
  extension = await install(browser, scratch);
  return { extension, quit };
}

/** Vitest tells only a fixture that a worker is about to end. */
// biome-ignore lint/correctness/noEmptyPattern: Vitest reads from the pattern which fixtures this one needs
export const usingBrowsers = test.extend('idleBrowsers', { scope: 'worker' }, ({}, { onCleanup }) => {
  onCleanup(() =>
    Promise.all(
      Object.values(idle)
        .flat()
        .map((browser) => browser.close()),
    ),
  );
  return idle;
});
