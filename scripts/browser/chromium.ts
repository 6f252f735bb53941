import type { Browser, KeyInput, Page, Target } from 'puppeteer-core';
import type { Extension } from './extension.ts';
import { createView, until, type View } from './view.ts';

const pagesOfViews = new WeakMap<View, Page>();

function viewOf(page: Page): View {
  const view = createView({
    evaluate: (expression) => page.evaluate(expression),
    clickAt: (x, y) => page.mouse.click(x, y),
    async press(key, withControl) {
      if (withControl) await page.keyboard.down('Control');
      if ([...key].length === 1 && !withControl) await page.keyboard.type(key);
      else await page.keyboard.press(key as KeyInput);
      if (withControl) await page.keyboard.up('Control');
    },
    chooseFiles: async (paths) => (await page.waitForSelector('input[type=file]'))?.uploadFile(...paths),
    screenshot: () => page.screenshot({ captureBeyondViewport: false }),
    close: () => page.close(),
  });
  pagesOfViews.set(view, page);
  return view;
}

export async function driveChromium(browser: Browser, id: string): Promise<Extension> {
  const targets = (file: string): Target[] =>
    browser.targets().filter((target) => target.url().startsWith(`chrome-extension://${id}/${file}`));
  const worker = () => until(async () => targets('background.js')[0]?.worker());

  async function popup(): Promise<View> {
    const view = viewOf(await (await until(() => targets('popup.html')[0])).asPage());
    await view.waitFor(() => document.querySelector('main') !== null);
    const closePage = view.close;
    view.close = async () => {
      await closePage();
      await until(() => targets('popup.html').length === 0);
    };
    return view;
  }

  async function onExtensionsPage(call: string, pattern: string): Promise<void> {
    const page = await browser.newPage({ background: true });
    await page.goto('chrome://extensions');
    await page.evaluate(`chrome.developerPrivate.${call}(${JSON.stringify(id)}, ${JSON.stringify(pattern)})`);
    await page.close();
  }

  await worker();
  return {
    browser,
    popup,
    async clickIcon(page) {
      await page.bringToFront();
      await (await browser.extensions()).get(id)?.triggerAction(page);
      return popup();
    },
    tabs: () =>
      Promise.all(
        targets('app.html').map(async (target) => viewOf((await target.page()) ?? (await target.asPage()))),
      ),
    inWorker: async (expression) => (await worker()).evaluate(expression),
    async stopWorker() {
      const [running] = targets('background.js');
      await (await worker()).close();
      await until(() => !targets('background.js').some((target) => target === running));
    },
    willAllow: (pattern) => onExtensionsPage('addHostPermission', pattern),
    withdraw: (pattern) => onExtensionsPage('removeHostPermission', pattern),
    setDarkMode: async (view, isDark) =>
      pagesOfViews
        .get(view)
        ?.emulateMediaFeatures([{ name: 'prefers-color-scheme', value: isDark ? 'dark' : 'light' }]),
  };
}
